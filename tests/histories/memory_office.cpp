#include "tests/histories/memory_office.hpp"

#include <algorithm>

#include "events/cash_events.hpp"
#include "events/reference_events.hpp"
#include "projections/acts.hpp"
#include "projections/dependents.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

/// The default rulebook, from the first parameter that the books read.
const std::vector<Event>& books_rulebook() {
  static const std::vector<Event> events = [] {
    std::vector<Event> all{to_event(Setting{Parameter::interest_rate, "6.25"})};
    for (const Record& row : parse_csv(read_file(source_path("tools/app/defaults/parameters.csv")))) {
      const Parameter parameter = named<Parameter>(row.at("parameter")).value();
      const bool of_time = parameter == Parameter::interest_year_days || parameter == Parameter::payout_working_days;
      if (of_time || parameter >= Parameter::default_interest_margin)
        all.push_back(to_event(Setting{parameter, row.at("value")}));
    }
    return all;
  }();
  return events;
}

}  // namespace

std::vector<Event> MemoryOffice::Log::read(const Selection& selection) const {
  std::vector<Event> found;
  for (Position last = selection.after; last < std::min<Position>(selection.up_to, std::ssize(events)); ++last) {
    if (selection.matches(events[last])) found.push_back(events[last]);
  }
  return found;
}

MemoryOffice::MemoryOffice(const std::vector<std::string>& members, bool options) : options_(options) {
  std::vector<Event> events = books_rulebook();
  for (const auto& [parameter, value] : {std::pair(Parameter::receipt_order, "kind"),
                                         {Parameter::vat_in_default, "no"},
                                         {Parameter::payout_set_off, "all"},
                                         {Parameter::exposure_notice_days, "30"}}) {
    if (options) events.push_back(to_event(Setting{parameter, value}));
  }
  for (const std::string& member : members) {
    if (member != operator_account) events.push_back(to_event(Account{.id = member, .member = member}));
  }
  stamp(events, {});
  append(events);
}

void MemoryOffice::stamp(std::vector<Event>& events, Moment at) const {
  Position position = std::ssize(log_.events);
  for (Event& event : events) {
    event.position = ++position;
    event.batch = std::ssize(log_.events) + 1;
    event.business_time = at;
    if (!event.key.empty()) event.key = now_.value().unused_key(event.key);
  }
}

void MemoryOffice::append(const std::vector<Event>& events) {
  log_.events.insert(log_.events.end(), events.begin(), events.end());
  books_.reset();
  now_.emplace(log_, std::ssize(log_.events), 1);
  books_.emplace(books_of(*now_));
}

const std::vector<Position>& MemoryOffice::events_under(std::size_t number) const {
  if (!holds(number)) throw Refusal("what it is about is not in force");
  return entered_.at(number);
}

RunId MemoryOffice::run_of(const Entry& entry) const {
  return RunId::parse(log_.events.at(events_under(entry.about).at(0) - 1).subject).value();
}

std::vector<Event> MemoryOffice::run_events(const Entry& entry) const {
  const Period period = entry.run.period;
  const LogView market = now_->in(entry.run.market);
  Run run{.order = {.id = market.next_run(period, entry.run.kind, entry.at, market.runs(period)),
                    .calculation = current_calculation},
          .due = entry.dues.at(0),
          .payout = entry.dues.at(0).date() + 1};
  for (const auto& [member, net] : entry.bills) {
    run.statements.push_back({.account = member,
                              .member = member,
                              .lines = {{Charge::energy, {{}, net}}},
                              .in_mindanao = member >= entry.member && !entry.member.empty()});
    if (!options_) continue;
    auto& lines = run.statements.back().lines;
    const Money ordered{member == "B" ? 12'345 : member == "C" ? -12'345 : 0};
    for (const auto& [charge, part] : {std::pair(Charge::vat, Money{net.units / 9}),
                                       {Charge::market_fee, Money{-std::abs(net.units) / 50}},
                                       {entry.run.kind == RunKind::final ? Charge::held : Charge::released,
                                        entry.run.kind == RunKind::final ? ordered : -ordered}}) {
      lines[charge].amount = part;
      lines[Charge::energy].amount -= part;
    }
  }
  return to_events(run);
}

std::vector<Event> MemoryOffice::notice_events(const Entry& entry) const {
  const NoticeRequest request{.at = entry.at, .unbilled = [](const std::string& /*member*/) { return Money{}; }};
  if (entry.kind != Entry::Kind::notices) {
    const NoticeKind kind = entry.kind == Entry::Kind::suspension ? NoticeKind::suspension : NoticeKind::revocation;
    return {to_event(decided_notice(*books_, entry.member, kind, "Decided", request))};
  }
  std::vector<Event> events;
  // A member is named only by a slip, which may also suspend it.
  for (const Timed<Notice>& each : notices_due(*books_, request)) {
    if (each.event == 0 && (each.kind < NoticeKind::suspension || each.member == entry.member))
      events.push_back(to_event(each));
  }
  return events;
}

std::vector<Event> MemoryOffice::events_of(const Entry& entry) const {
  using enum Entry::Kind;
  const auto& [kind, at, member, reference, amount, time, id, bills, dues, about] = entry;
  const CashRecords& cash = books_->cash;
  const EnteredReceipt* held = cash.receipt(reference);
  switch (kind) {
    case receipt: return {to_event(Receipt{reference, member, amount, time})};
    case security: return {to_event(Security{"S-" + member, member, SecurityForm::cash, amount, {time.date()}})};
    case rate: return {to_event(Setting{Parameter::interest_rate, amount.text(), time.date()})};
    case holiday: return {to_event(Holiday{time.date(), "Proclaimed"})};
    case projection: return {to_event(MemberRuling{member, Ruling::projected, amount})};
    case run: return run_events(entry);
    case reversal:
      if (held == nullptr || held->reversal) throw Refusal("there is no such payment");
      return {to_event(Reversal{reference}, held->member)};
    case funds: return {to_event(Funding{reference, run_of(entry), amount})};
    case drawdown:
    case restoration:
      return {
          to_event(SecurityMove{reference, "S-" + member, member, kind == drawdown ? Move::drawdown : Move::restoration,
                                amount, options_ && kind == drawdown && amount.units % 2 == 0})};
    case refund: return {to_event(Refund{reference, member, amount})};
    case deferral: return {to_event(Deferral{run_of(entry), member, dues, amount.units % 2 == 0})};
    case hold:
    case release: return {to_event(Hold{member, kind == hold})};
    case waiver:
    case write_off:
      return {to_event(Relief{reference, run_of(entry), member, amount},
                       kind == waiver ? EventType::waiver : EventType::write_off)};
    case payout: {
      std::vector<Event> events;
      for (const PlannedPayout& plan : plan_payout(*books_, run_of(entry), at)) {
        if (plan.payout.total().positive()) events.push_back(to_event(plan.payout));
      }
      return events;
    }
    case payout_return:
      for (const Timed<Payout>& each : cash.payouts) {
        const bool returned = std::ranges::count(cash.returns, each.event, &PayoutReturn::payout) > 0;
        if (each.batch == events_under(about).at(0) && each.member == member && !returned)
          return {to_event(PayoutReturn{each.event, each.run, member, each.sent()})};
      }
      return {};
    default: return notice_events(entry);
  }
}

bool MemoryOffice::enter(std::size_t number, const Entry& entry) {
  std::vector<Event> events;
  try {
    events = events_of(entry);
    stamp(events, entry.at);
    if (events.size() == 1 && is_cash_event(type_of(events[0]))) require_allowed(*books_, events[0]);
  } catch (const Refusal&) {
    return false;
  }
  if (events.empty()) return false;
  for (const Event& event : events) {
    if (type_of(event) != EventType::statement) entered_[number].push_back(event.position);
  }
  append(events);
  return true;
}

void MemoryOffice::withdraw(std::size_t number) {
  std::set<std::size_t> going{number};
  std::vector<Event> targets;
  for (std::size_t known = 0; holds(number) && std::exchange(known, going.size()) != going.size();) {
    targets.clear();
    for (const std::size_t each : going) {
      for (const Position position : entered_.at(each)) targets.push_back(log_.events.at(position - 1));
    }
    for (const Dependent& dependent : dependents_of(*now_, targets)) {
      for (const auto& [other, positions] : entered_) {
        if (std::ranges::count(positions, dependent.event) > 0) going.insert(other);
      }
    }
  }
  if (targets.empty()) return;
  for (const std::size_t each : going) entered_.erase(each);
  for (Event& event : targets) event = voiding_of(event);
  stamp(targets, {});
  append(targets);
}

ByName<Money> MemoryOffice::paid_by(std::size_t number) const {
  ByName<Money> paid;
  for (const Timed<Payout>& each : books_->cash.payouts) {
    if (holds(number) && each.batch == entered_.at(number).at(0)) paid[each.member] = each.total();
  }
  return paid;
}

ByName<std::pair<Money, Money>> MemoryOffice::parts_paid_by(std::size_t number) const {
  ByName<std::pair<Money, Money>> parts;
  for (const Timed<Payout>& each : books_->cash.payouts) {
    if (holds(number) && each.batch == entered_.at(number).at(0)) parts[each.member] = {each.interest, each.applied};
  }
  return parts;
}

}  // namespace tuos::testing
