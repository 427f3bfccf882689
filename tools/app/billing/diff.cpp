#include "tools/app/billing/diff.hpp"

#include <set>

#include "billing/statements/bill.hpp"
#include "projections/attribution.hpp"
#include "tools/app/billing/changed_terms.hpp"
#include "tools/io/documents/supporting_data.hpp"

namespace tuos {
namespace {

struct Side {
  std::string name;
  Period period;
  LogView then;  ///< At its position, under its calculation.
  Lines lines;
  bool given = false;

  Money amount(const LineKey& key) const { return lines.contains(key) ? lines.at(key).amount : Money{}; }
};

Side side_of(const LogView& view, const RunId& id) {
  const RunHeader& header = view.run_header(id);
  const LogView then = view.as_for(header.run.order);
  return {id.text(), id.period, then,
          then.billing(id.period).billed_by(view.at(header.last_position()).runs(id.cycle())).lines,
          header.run.order.given};
}

Side present(const LogView& view, Period period, Report& report) {
  const PeriodResult settled = view.settle(period.days());
  refuse_gaps(settled.gaps(), true, "settle " + period.text() + " as it stands");
  report.warn(settled.cautions());
  return {"the present", period, view, view.billing(period).bill_of(settled).lines};
}

/// What the later side's formulas make of the earlier side's inputs, if they are other formulas.
std::vector<Attributed> mended_formulas(const Side& earlier, const Side& later) {
  const int was = earlier.then.formulas().version;
  const int is = later.then.formulas().version;
  if (was == is) return {};
  const LogView mended = earlier.then.under(is);
  const Lines lines = mended.billing(earlier.period).bill_of(mended.settle(earlier.period.days())).lines;
  return {{.change = difference(lines, earlier.lines), .cause = fmt::format("calculation {} in place of {}", is, was)}};
}

std::vector<Attributed> effects_between(const Side& from, const Side& to, bool backwards) {
  if (from.period != to.period) return {{.change = difference(to.lines, from.lines), .cause = "another period"}};
  if (from.given || to.given)
    return {{.change = difference(to.lines, from.lines), .cause = "opening history, which was not computed here"}};
  const Side& earlier = backwards ? to : from;
  const Side& later = backwards ? from : to;
  std::vector<Attributed> effects = mended_formulas(earlier, later);
  for (Attributed& each : attribute_changes(later.then, from.period, earlier.then.position()))
    effects.push_back(std::move(each));
  Lines unexplained = difference(to.lines, from.lines);
  for (Attributed& effect : effects) {
    if (backwards) effect = {effect.events, difference({}, effect.change), -effect.surplus_change, effect.cause};
    unexplained = difference(unexplained, effect.change);
  }
  if (!unexplained.empty())
    throw Discrepancy("the events do not account for the whole change; run {}", advice(Op::replay));
  return effects;
}

/// The member, if the account has lines under more than one.
std::string member_if_several(const LineKey& key, const Side& from, const Side& to) {
  for (const Side* side : {&from, &to}) {
    for (auto each = side->lines.lower_bound({{key.account, ""}});
         each != side->lines.end() && each->first.account == key.account; ++each) {
      if (each->first.member != key.member) return key.member;
    }
  }
  return "";
}

/// The columns events, cause, source and reason.
std::vector<std::string> describe(const Attributed& effect) {
  const std::vector<Event>& events = effect.events;
  if (events.empty()) return {"", effect.cause, "", ""};
  std::set<std::string> types;
  std::set<std::string> sources;
  std::set<std::string> reasons;
  for (const Event& event : events) {
    types.insert(event.type);
    if (!event.source.name.empty()) sources.insert(event.source.name);
    if (!event.reason.empty()) reasons.insert(event.reason);
  }
  const Event& first = events.front();
  const std::string source = sources.size() > 3 ? counted(sources.size(), "file") : joined(sources);
  if (events.size() == 1) {
    const std::string day = first.trading_day ? " on " + first.trading_day->text() : "";
    return {std::to_string(first.position), first.type + " of " + first.subject + day, source, first.reason};
  }
  return {fmt::format("{}-{}", first.position, events.back().position),
          counted(events.size(), "event") + ": " + joined(types), source, joined(reasons, "; ")};
}

/// Says why an account whose own trading did not change has another share of the surplus.
std::string how(const LineKey& key, const Attributed& effect) {
  if (is_tax(key.charge) && !effect.events.empty()) return "the tax was worked out again";
  if (key.charge != Charge::surplus || effect.events.empty()) return "";
  const bool party = std::any_of(effect.change.begin(), effect.change.end(), [&](const auto& line) {
    return line.first.account == key.account && line.first.charge != Charge::surplus && !is_tax(line.first.charge);
  });
  return fmt::format("{}the market's surplus changed by {} and was shared again",
                     party ? "" : "bystander: ", pesos(effect.surplus_change));
}

/// The account's terms that changed most, with their real numbers before and after.
void show_changed_terms(const Side& from, const Side& to, const std::string& account, Report& report) {
  constexpr std::size_t most_shown = 12;
  std::vector<ChangedTerm> terms = changed_terms(from.then, to.then, from.period, {account});
  const std::size_t count = terms.size();
  std::ranges::stable_sort(terms, std::greater(), [](const ChangedTerm& each) { return magnitude(each.change.units); });
  terms.resize(std::min(count, most_shown));
  Table table = term_table(terms);
  report.show(std::move(table), fmt::format("The largest of {} that changed (a surplus term is the market's part x the "
                                            "account's basis / the market's basis)",
                                            counted(count, "term")));
}

}  // namespace

Report diff_report(const LogView& view, const DiffRequest& request) {
  if (request.to && request.to->market != request.from.market)
    throw Refusal("{} and {} are runs of different markets", request.from.text(), request.to->text());
  Report report;
  Side from = side_of(view, request.from);
  Side to = request.to ? side_of(view, *request.to) : present(view.in(request.from.market), from.period, report);
  const bool backwards = from.then.position() > to.then.position();
  Side& earlier = backwards ? to : from;
  const Side& later = backwards ? from : to;
  earlier.lines = later.then.billing(later.period).addressed(earlier.lines);
  const std::string& account = request.account;
  const auto has_account = [&](const auto& line) { return line.first.account == account; };
  if (!account.empty() && std::none_of(from.lines.begin(), from.lines.end(), has_account) &&
      std::none_of(to.lines.begin(), to.lines.end(), has_account)) {
    throw Refusal("neither {} nor {} has a line for {}", from.name, to.name, printable(account));
  }

  Table lines{{"account"},
              {"member"},
              {"charge"},
              {"before", Cells::decimal},
              {"after", Cells::decimal},
              {"change", Cells::decimal}};
  for (const auto& [key, line] : difference(to.lines, from.lines)) {
    if (!account.empty() && key.account != account) continue;
    lines.add({key.account, member_if_several(key, from, to), name_of(key.charge), from.amount(key).text(),
               to.amount(key).text(), line.amount.text()});
  }
  report.say(fmt::format("From {} (position {}) to {} (position {}), {} changed.", from.name, from.then.position(),
                         to.name, to.then.position(), counted(lines.rows().size(), "line")));
  const bool changed = !lines.empty();
  report.show(std::move(lines));

  report.data = Table{
      {"account"}, {"charge"}, {"mwh", Cells::decimal}, {"amount", Cells::decimal}, {"events"}, {"cause"}, {"source"},
      {"reason"},  {"how"}};
  for (const Attributed& effect : effects_between(from, to, backwards)) {
    const std::vector<std::string> cause = describe(effect);
    for (const auto& [key, line] : effect.change) {
      if (!account.empty() && key.account != account) continue;
      const std::string member = member_if_several(key, from, to);
      report.data.add({key.account, name_of(key.charge), quantity_text(key.charge, line.mwh), line.amount.text(),
                       cause[0], cause[1], cause[2], cause[3],
                       member.empty() ? how(key, effect) : "billed to " + member});
    }
    if (from.period != to.period) continue;
    std::string title =
        effect.events.empty()
            ? "Caused by " + effect.cause
            : fmt::format("Caused by {} {}, {}", effect.events.size() == 1 ? "event" : "events", cause[0], cause[1]);
    if (!cause[2].empty()) title += ", from " + cause[2];
    if (!cause[3].empty()) title += ": " + cause[3];
    report.show(report.data.view({"account", "charge", "mwh", "amount", "how"}, "events", cause[0]), title);
  }
  if (!changed || from.period != to.period || from.given || to.given) return report;
  if (account.empty()) {
    report.advise(compose("Add {} to see the intervals behind one account's change.", input_for("account", "ID")));
  } else {
    show_changed_terms(from, to, account, report);
  }
  return report;
}

}  // namespace tuos
