#include "tools/app/trading/declaration_replies.hpp"

#include "events/bytes.hpp"
#include "events/in_force.hpp"
#include "events/trading_events.hpp"
#include "projections/declarations.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/history.hpp"
#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {
namespace {

std::vector<TableColumn> declaration_columns(std::initializer_list<TableColumn> more) {
  std::vector<TableColumn> columns{
      {"day"}, {"seller"}, {"buyer"}, {"batch", Cells::count}, {"submitted"}, {"state"}, {"mwh", Cells::decimal}};
  columns.insert(columns.end(), more);
  return columns;
}

std::vector<std::string> declaration_row(const DeclarationId& id, const Declaration& declaration,
                                         const std::string& state, const Series<Energy>& declared,
                                         std::initializer_list<std::string> more) {
  std::vector row{id.day.text(),
                  id.parties.seller,
                  id.parties.buyer,
                  std::to_string(declaration.batch),
                  declaration.submitted.text(),
                  state,
                  total_of(declared).text()};
  row.insert(row.end(), more);
  return row;
}

Table by_interval(const Series<Energy>& declared, Date day) {
  Table table{{"interval_end"}, {"mwh", Cells::decimal}};
  for_each_slot(declared.slots,
                [&](int slot) { table.add({Interval{day, slot}.text(), declared.value[slot].text()}); });
  return table;
}

void show_hours(const Series<Energy>& declared, Date day, Report& report) {
  Table table{{"hour_ending"}, {"mwh", Cells::decimal}};
  for_each_slot(hour_ends(declared.slots), [&](int last) {
    Energy sum;
    for (int slot = last - slots_per_hour + 1; slot <= last; ++slot) sum += declared.value[slot];
    table.add({Interval{day, last}.text(), sum.text()});
  });
  report.draw(chart_of(table, "MWh by hour", "hour_ending", {"mwh"}, Energy::decimals));
  report.show(std::move(table));
}

/// "184.8 MWh"
std::string mwh_text(const Series<Energy>& declared) {
  std::string text = total_of(declared).text();
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return group_thousands(text) + " MWh";
}

std::string state_among(const std::vector<Declaration>& submitted, const Declaration& one) {
  const bool replaced =
      std::ranges::any_of(submitted, [&](const Declaration& each) { return each.event > one.event && each.counts(); });
  return replaced && one.agreement != Agreement::nullified ? "replaced" : name_of(one.agreement);
}

bool may_reply(const Viewer& viewer, const DeclarationId& id, const std::vector<Declaration>& submitted, Date today,
               const Rulebook& rules) {
  return submitted.back().event == id.number && submitted.back().agreement != Agreement::nullified &&
         viewer.sees_account(id.parties.buyer, id.day) &&
         (viewer.is_operator() || today <= last_reply_day(id.day, rules));
}

/// The days' declarations, each read once.
class DeclarationDays {
 public:
  explicit DeclarationDays(const LogView& view) : view_(view) {}

  /// Refuses one that is not the latest.
  const Declaration& latest(const DeclarationId& id) {
    if (!submitted_.contains(id.day)) {
      submitted_[id.day] = declarations_on(view_, id.day);
      declared_[id.day] = declared_on(view_, id.day);
    }
    const Message list = advice(Op::declaration_list, {{"period", Period::containing(id.day).text()}});
    const auto* submitted = find_in(submitted_[id.day], id.parties);
    if (submitted == nullptr) {
      throw Refusal("{} has declared nothing to {} for {}; {} shows what was declared", printable(id.parties.seller),
                    printable(id.parties.buyer), id.day.text(), list);
    }
    if (id.number != 0 && id.number != submitted->back().event) {
      throw Refusal(
          "nothing was recorded, because declaration {} no longer stands: {} now declares {} to {} for {}; {} shows it",
          id.number, id.parties.seller, mwh_text(figures(id, submitted->back())), id.parties.buyer, id.day.text(),
          list);
    }
    return submitted->back();
  }

  const Series<Energy>& figures(const DeclarationId& id, const Declaration& one) const {
    return declared_.at(id.day).at({id.parties, one.batch});
  }

 private:
  const LogView& view_;
  std::map<Date, std::map<ContractParties, std::vector<Declaration>>> submitted_;
  std::map<Date, Declared> declared_;
};

}  // namespace

DeclarationId declaration_numbered(const LogView& now, const Viewer& viewer, Position number) {
  const std::vector<Event> found = now.source().read({.after = number - 1, .up_to = number, .without_blocks = true});
  if (found.empty() || type_of(found.front()) != EventType::declaration || !viewer.sees(found.front()))
    throw NotFound("there is no such declaration for you to see");
  return {parties_of(found.front()), found.front().trading_day.value(), number};
}

Report reply_to_declarations(const Session& session, EventType reply, const std::vector<DeclarationId>& declarations,
                             const std::string& reason) {
  UnitOfWork work(session, reason);
  const Agreement outcome = reply == EventType::confirmation ? Agreement::confirmed : Agreement::nullified;
  DeclarationDays days(work.before);
  Table shown(declaration_columns({}));
  for (const DeclarationId& id : declarations) {
    const Declaration& latest = days.latest(id);
    shown.add(declaration_row(id, latest, name_of(outcome), days.figures(id, latest), {}));
    if (latest.agreement == outcome) continue;
    require_answerable(latest, id.day, session.settings.at.date(), !reason.empty(), work.before.reference().rules);
    work.append(reply_event(reply, id.parties, id.day, latest.batch));
  }
  work.preview.say(fmt::format("{} would be {}.", declarations.size() == 1 ? "This declaration" : "These declarations",
                               name_of(outcome)));
  work.preview.show(shown.view({"day", "seller", "buyer", "submitted", "mwh"}));
  if (const DeclarationId& only = declarations.front(); declarations.size() == 1)
    show_hours(days.figures(only, days.latest(only)), only.day, work.preview);
  work.commit();

  Report report;
  report.data = Table(declaration_columns({{"sha256"}, {"received"}, {"actor"}, {"position", Cells::count}, {"root"}}));
  for (const DeclarationId& id : declarations) {
    const Declaration& latest = days.latest(id);
    const Series<Energy>& declared = days.figures(id, latest);
    report.data.add(
        declaration_row(id, latest, name_of(outcome), declared,
                        {to_hex(sha256({by_interval(declared, id.day).csv()})), work.stamp.business_time.precise_text(),
                         work.stamp.actor, std::to_string(work.head().position), to_hex(work.head().root)}));
  }
  report.show(shown.view({"day", "seller", "buyer", "submitted", "mwh", "state"}));
  if (!work.appended()) report.announce("It was already " + name_of(outcome) + "; nothing was recorded.");
  return report;
}

Reply list_declarations(const LogView& view, const Viewer& viewer, const std::vector<Date>& days, Date today) {
  const Rulebook& rules = view.reference().rules;
  Reply reply;
  reply.report.data = Table(declaration_columns({{"declaration", Cells::count}, {"reply_by"}}));
  Reply::Picking picking{.column = "declaration",
                         .steps = {{"Confirm those ticked", "/declarations/reply", {{"reply", "confirm"}}},
                                   {"Nullify those ticked", "/declarations/reply", {{"reply", "nullify"}}}}};
  Reply::Link all{"", "/declarations/reply", {{"reply", "confirm"}}};
  for (const Date day : days) {
    const auto submissions = declarations_on(view, day);
    const Declared declared = submissions.empty() ? Declared() : declared_on(view, day);
    for (const auto& [parties, submitted] : submissions) {
      if (!viewer.sees_account(parties.seller, day) && !viewer.sees_account(parties.buyer, day)) continue;
      for (const Declaration& each : submitted) {
        const DeclarationId id{parties, day, each.event};
        const bool is_open = may_reply(viewer, id, submitted, today, rules) && today <= last_reply_day(day, rules);
        reply.report.data.add(
            declaration_row(id, each, state_among(submitted, each), declared.at({parties, each.batch}),
                            {std::to_string(each.event), is_open ? last_reply_day(day, rules).text() : ""}));
        if (is_open) picking.open.insert(std::to_string(each.event));
        if (is_open && each.agreement != Agreement::confirmed) all.inputs.emplace_back("declaration", each.event);
      }
    }
  }
  if (reply.report.data.empty())
    reply.report.say("Nothing was declared for " + days_text(days) +
                     ". Contracts that the operator loads need no reply.");
  reply.report.show(
      reply.report.data.view({"declaration", "day", "seller", "buyer", "mwh", "state", "reply_by", "submitted"}));
  if (!picking.open.empty()) reply.picking = picking;
  constexpr std::size_t most_in_an_address = 500;
  all.text = fmt::format("Confirm all {} that await a reply", all.inputs.size() - 1);
  if (!viewer.is_staff() && all.inputs.size() > 2 && all.inputs.size() <= most_in_an_address)
    reply.links.push_back(all);
  return reply;
}

Reply show_declaration(const LogView& view, const Viewer& viewer, Position number, Date today) {
  const DeclarationId id = declaration_numbered(view, viewer, number);
  const Event event = event_in(view, number);
  const std::vector<Declaration> submitted = value_in(declarations_on(view, id.day), id.parties);
  const auto own = std::ranges::find(submitted, event.batch, &Declaration::batch);
  const Declared declared = declared_on(view, id.day);
  const Series<Energy>& figures = declared.at({id.parties, event.batch});
  const Date last_day = last_reply_day(id.day, view.reference().rules);

  Reply reply;
  reply.title = fmt::format("Declaration of {} to {} for {}", id.parties.seller, id.parties.buyer, id.day.text());
  const std::string state = own == submitted.end() ? "withdrawn" : state_among(submitted, *own);
  const bool counts = own != submitted.end() && own->counts() && state != "replaced";
  reply.headline = {heading_for(state), mwh_text(figures),
                    counts ? "it counts in settlement" : "it does not count in settlement"};
  reply.facts = {{"Submitted", event.business_time.text()}, {"Last day to reply", last_day.text()}};
  reply.report.data = by_interval(figures, id.day);
  show_hours(figures, id.day, reply.report);

  History history;
  const Selection pair{.days = DateRange{id.day, id.day}, .subject = event.subject, .without_blocks = true};
  std::set<Position> batches;
  for (const Event& each : view.source().read(pair)) {
    const EventType type = type_of(each);
    if (!viewer.sees(each) || !batches.insert(each.batch).second) continue;
    if (type == EventType::declaration) {
      history.add(each, fmt::format("Declared {}{}", mwh_text(value_in(declared, std::pair(id.parties, each.batch))),
                                    each.batch == event.batch ? " (this one)" : ""));
    } else if (type == EventType::confirmation || type == EventType::nullification) {
      history.add(each, fmt::format("{} {}", type == EventType::confirmation ? "Confirmed" : "Nullified",
                                    mwh_text(value_in(declared, std::pair(id.parties, replied_batch(each))))));
    } else if (type == EventType::voiding) {
      history.add(each, "An entry was withdrawn");
    }
  }
  history.show_in(reply.report);

  if (own != submitted.end() &&
      may_reply(viewer, {id.parties, id.day, own->event}, submitted, today, view.reference().rules)) {
    if (own->agreement != Agreement::confirmed)
      reply.links.push_back({"Confirm it", "/declarations/reply", {{"declaration", own->event}, {"reply", "confirm"}}});
    reply.links.push_back({"Nullify it", "/declarations/reply", {{"declaration", own->event}, {"reply", "nullify"}}});
  }
  if (!submitted.empty() && submitted.back().batch != event.batch)
    reply.links.push_back({"The latest declaration", "/declaration", {{"declaration", submitted.back().event}}});
  reply.links.push_back(
      {"That period's declarations", "/declarations", {{"period", Period::containing(id.day).text()}}});
  return reply;
}

}  // namespace tuos
