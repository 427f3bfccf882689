#include "tools/app/trading/declaration_replies.hpp"

#include "events/trading_events.hpp"
#include "projections/declarations.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {
namespace {

Table declaration_table() {
  return {{"day"}, {"seller"}, {"buyer"}, {"batch", Cells::count}, {"submitted"}, {"state"}};
}

void add_row(Table& table, Date day, const ContractParties& parties, const Declaration& declaration,
             const std::string& state) {
  table.add({day.text(), parties.seller, parties.buyer, std::to_string(declaration.batch), declaration.submitted.text(),
             state});
}

}  // namespace

Report reply_to_declaration(const Session& session, EventType reply, const ContractParties& parties, Date day,
                            const std::string& reason) {
  UnitOfWork work(session, reason);
  const auto all = declarations_on(work.before, day);
  const auto* submitted = find_in(all, parties);
  if (submitted == nullptr) {
    throw Refusal("{} has declared nothing to {} for {}; {} shows what was declared", printable(parties.seller),
                  printable(parties.buyer), day.text(),
                  advice(Op::declaration_list, {{"period", Period::containing(day).text()}}));
  }
  const Declaration& latest = submitted->back();
  const Agreement outcome = reply == EventType::confirmation ? Agreement::confirmed : Agreement::nullified;
  if (latest.agreement != outcome) {
    require_answerable(latest, day, session.settings.at.date(), !reason.empty(), work.before.reference().rules);
    work.append(reply_event(reply, parties, day, latest.batch));
    work.commit();
  }
  Table table = declaration_table();
  add_row(table, day, parties, latest, name_of(outcome));
  Report report(std::move(table));
  if (latest.agreement == outcome) report.announce("It was already " + name_of(outcome) + "; nothing was recorded.");
  return report;
}

Report list_declarations(const LogView& view, const std::vector<Date>& days) {
  Table table = declaration_table();
  for (const Date day : days) {
    for (const auto& [parties, submitted] : declarations_on(view, day)) {
      for (auto each = submitted.begin(); each != submitted.end(); ++each) {
        const bool replaced =
            std::any_of(each + 1, submitted.end(), [](const Declaration& later) { return later.counts(); });
        add_row(table, day, parties, *each,
                replaced && each->agreement != Agreement::nullified ? "replaced" : name_of(each->agreement));
      }
    }
  }
  return listing(std::move(table), "Nothing was declared. Contracts that the operator loads need no reply.");
}

}  // namespace tuos
