#include "tools/app/billing/changed_terms.hpp"

#include "tools/app/billing/runs.hpp"
#include "tools/io/documents/supporting_data.hpp"

namespace tuos {
namespace {

struct ShownTerm {
  std::string working;
  Exact amount;
};
using DayTerms = std::map<std::tuple<int, Charge, std::string>, ShownTerm>;

DayTerms terms_of(const LogView& at, Date date, const Party& party) {
  DayTerms terms;
  const auto day = at.settle_day(date);
  for (const Posting& posting : party.member.empty() ? day->postings(party.account) : at.postings(*day, party)) {
    for_each_slot(posting.slots, [&](int slot) {
      const Working working = posting.working(slot);
      const Rule& rule = *posting.rule;
      ShownTerm& term = terms[{slot, rule.charge, rule.labels.empty() ? "" : working.values.front()}];
      term.working += (term.working.empty() ? "" : " + ") + worked_formula(rule, working);
      term.amount += posting.term(slot).amount;
    });
  }
  return terms;
}

}  // namespace

std::vector<ChangedTerm> changed_terms(const LogView& from, const LogView& to, Period period, const Party& party) {
  std::vector<ChangedTerm> changed;
  for (const Date date : period.days()) {
    DayTerms old_terms = terms_of(from, date, party);
    DayTerms new_terms = terms_of(to, date, party);
    for (const auto& entry : old_terms) new_terms[entry.first];
    for (const auto& [key, term] : new_terms) {
      const ShownTerm& was = old_terms[key];
      const auto& [slot, charge, item] = key;
      if (term.amount != was.amount)
        changed.push_back({{date, slot}, charge, item, was.working, term.working, term.amount - was.amount});
    }
  }
  return changed;
}

Table term_table(const std::vector<ChangedTerm>& terms) {
  Table table{{"interval_end"}, {"charge"}, {"item"}, {"before"}, {"after"}, {"change", Cells::decimal}};
  for (const ChangedTerm& each : terms)
    table.add({each.interval.text(), name_of(each.charge), each.item, each.before, each.after,
               round_to_centavo(each.change).text()});
  return table;
}

Report adjusted_intervals(const LogView& view, const RunId& adjustment, const Party& wanted, std::optional<Date> day) {
  if (adjustment.kind != RunKind::adjustment) throw UsageError("{} is not an adjustment", adjustment.text());
  if (day && !adjustment.period.range().contains(*day))
    throw UsageError("{} is not in the period {}", day->text(), adjustment.period.text());
  const Run run = view.run(view.run_header(adjustment));
  const Party party = statement_of(run, wanted).party();
  const LogView then = view.as_for(run.order);
  const RunOrder earlier = then.runs(adjustment.cycle()).back().order;
  Report report;
  note_voiding(view, adjustment, report);
  if (earlier.given) {
    report.add(term_table({}));
    report.announce(earlier.id.text() + " is opening history, whose intervals are not known, so none can be compared.");
    return report;
  }
  std::vector<ChangedTerm> terms = changed_terms(view.as_for(earlier), then, adjustment.period, party);
  std::map<std::pair<Date, Charge>, std::pair<SlotSet, Exact>> days;
  for (const ChangedTerm& each : terms) {
    auto& [slots, change] = days[{each.interval.day, each.charge}];
    slots.set(each.interval.slot);
    change += each.change;
  }
  Table summary{{"day"}, {"charge"}, {"intervals", Cells::count}, {"change", Cells::decimal}};
  for (const auto& [key, sum] : days)
    summary.add({key.first.text(), name_of(key.second), std::to_string(sum.first.count()),
                 round_to_centavo(sum.second).text()});
  std::erase_if(terms, [&](const ChangedTerm& each) { return day && each.interval.day != *day; });
  report.say(
      fmt::format("{} changed {} of {}{} since {}. Tax and interest are not by interval, and each change is rounded.",
                  adjustment.text(), counted(terms.size(), "term"), party.account, day ? " on " + day->text() : "",
                  earlier.id.text()));
  report.show(std::move(summary), "By day");
  report.data = term_table(terms);
  report.show(report.data, "By interval");
  return report;
}

}  // namespace tuos
