#include "projections/own_period.hpp"

#include "billing/statements/bill.hpp"
#include "billing/statements/hold_tax.hpp"
#include "domain/platform/threads.hpp"
#include "domain/text.hpp"
#include "events/in_force.hpp"
#include "events/json.hpp"
#include "settlement/own_day.hpp"
#include "settlement/releases.hpp"

namespace tuos {
namespace {

/// "2026-06-01 to 2026-06-03, 2026-06-09"
std::string day_spans(const std::vector<Date>& days) {
  std::vector<std::string> spans;
  for (std::size_t first = 0, last = 0; first < days.size(); first = ++last) {
    while (last + 1 < days.size() && days[last + 1] == days[last] + 1) ++last;
    spans.push_back(days[first].text() + (last > first ? " to " + days[last].text() : ""));
  }
  return joined(spans);
}

}  // namespace

std::set<std::string> accounts_with_data(const LogView& now, Period period) {
  using enum EventType;
  const Register& parties = now.reference().parties;
  const std::vector<Event> events =
      now.source().read({.days = period.range(),
                         .types = type_names(std::array{readings, shared_meter, contract, declaration, voiding}),
                         .without_blocks = true});
  std::set<std::string> metered;
  ByName<std::size_t> contracted;
  std::size_t contracts = 0;
  for_each_in_force(events, [&](EventType type, const Event& event) {
    const Date day = event.trading_day.value();
    if (type == contract || type == declaration) {
      const Json body = Json::parse(event.body);
      for (const char* side : {"seller", "buyer"}) ++contracted[body[side].text()];
      ++contracts;
    } else if (type == shared_meter) {
      for (const Node& each : parties.nodes_on_meter(event.subject, day)) metered.insert(each.account);
    } else if (const auto read = parties.node(event.subject, day)) {
      metered.insert(read->account);
    }
  });
  std::erase_if(contracted, [&](const auto& entry) { return entry.second < contracts; });
  return metered.empty() && contracted.size() == 1 ? std::set{contracted.begin()->first} : metered;
}

struct OwnPeriod::OwnDay {
  OwnDay() = default;
  explicit OwnDay(const SettledDay& day) : result(day.result()) {
    const MarketDay& market = day.market();
    has_prices = !market.published.curves().empty();
    has_own_data = !market.contracts.empty() || (market.setup.quantities == Quantities::schedule && has_prices);
    whole_schedules = has_whole_schedules(market) && market.setup.reference.rules.choice<RulebookName>(
                                                         Parameter::rulebook, market.day) == RulebookName::five_minute;
    is_published = market.is_published();
    for (const SharedAmount& each : market.inputs.shared_amounts) {
      if (each.basis == ShareBasis::line && each.market == market.setup.market) rounding = each;
    }
    for (const NodeDay& at : market.nodes) {
      if (at.stands_in) continue;
      has_node = true;
      has_own_data |= at.reading->slots.any();
      const bool unread = !at.node.unmetered && !at.reading->slots.all();
      const bool administered = std::ranges::any_of(at.derivations, [&](const auto& entry) {
        return at.prices->flag[entry.first] == PriceFlag::administered &&
               at.published->flag[entry.first] != PriceFlag::administered;
      });
      if (unread || administered) estimated.insert(at.node.account);
    }
  }

  DayResult result;
  bool has_prices = false;
  bool has_node = false;
  bool has_own_data = false;
  bool whole_schedules = false;
  bool is_published = false;
  std::optional<SharedAmount> rounding;
  std::set<std::string> estimated;  ///< Accounts whose energy rests on a schedule, their own or others'.
};

OwnPeriod::OwnPeriod(LogView view, const OwnRequest& request)
    : now(std::move(view)),
      period(request.period),
      only_day(request.day),
      quantities(request.quantities),
      today(request.today),
      accounts(request.accounts),
      releases_(request.releases) {
  const std::vector<Date> dates = days_of(period, only_day);
  for (const std::string& account : accounts) {
    if (!now.reference().parties.knows_account(account))
      throw Refusal("unknown account '{}'; {} lists them", printable(account), advice(Op::register_accounts));
  }
  if (accounts.empty()) accounts = accounts_with_data(now, period);
  if (accounts.empty())
    throw Refusal("no readings are loaded for {}, so it is not clear whose bill this is; import them, or add {}",
                  period.text(), input_for("account", "ID"));
  if (releases_ && dates.front() == period.first_day()) recall_holds();
  auto days = parallel_map(dates.size(), now.threads(), [&](std::size_t i) { return OwnDay(*settle_day(dates[i])); });
  for (const OwnDay& day : days) rounding_ = day.rounding ? day.rounding : rounding_;
  choose_days(days);
  std::vector<Date> unpublished;
  for (OwnDay& day : days) {
    estimates_surplus_ &= day.whole_schedules || day.is_published;
    is_published &= day.is_published;
    if (!day.is_published) unpublished.push_back(day.result.day);
    unknown_.merge(day.result.unknown);
    // Most accounts have nothing on hold.
    day.result.empty_releases.clear();
    estimated_energy_.merge(day.estimated);
    settled.days.push_back(std::move(day.result));
  }
  refuse_gaps(settled.gaps(), true, "settle " + scope());
  std::ranges::copy(settled.cautions(), std::back_inserter(cautions));
  if (!is_published && unpublished.size() < days.size())
    cautions.push_back("the shared amounts are not exact, since no publication is loaded for " +
                       day_spans(unpublished));
  if (unknown_.contains(Charge::compensation_recovery) || unknown_.contains(Charge::compensation)) {
    if (!settled.held().empty()) unknown_.try_emplace(Charge::held, "it may take a part of that");
  }
  if (!is_published) unknown_.clear();
  for (const auto& [charge, why] : unknown_)
    cautions.push_back(fmt::format("{} is left out: {}", name_of(charge), why));
  close();
  for (const auto& [account, allocated] : request.allocations) {
    if (accounts.contains(account)) add_tax(account, allocated);
  }
}

void OwnPeriod::recall_holds() {
  for (const Period held : periods_released_in({period, now.market()}, now.reference().orders)) {
    try {
      const OwnPeriod then(now, {.period = held, .accounts = accounts, .today = today, .releases = false});
      if (!then.is_whole || !then.works_out("", Charge::held)) throw Refusal("what it held cannot be worked out");
      held_[held] = held_period_of(then.settled, {}, {}, held);
    } catch (const Refusal&) {
      unknown_[Charge::released] =
          "it needs what was held in " + held.text() + "; settle that period first, to see what it lacks";
      held_[held] = {.period = held};
    }
  }
}

void OwnPeriod::choose_days(std::vector<OwnDay>& days) {
  const auto is_ready = [&](const OwnDay& day) {
    return day.has_own_data && (today > period.last_day() ? day.result.settled() : day.result.gaps.empty());
  };
  const auto last = std::ranges::find_if(days.rbegin(), days.rend(), is_ready);
  const Date until = last == days.rend() ? eternity : last->result.day;
  std::vector<Date> omitted;
  std::erase_if(days, [&](const OwnDay& day) {
    if (!day.has_node && !day.has_own_data && day.result.amounts.empty() && day.result.unknown.empty()) return true;
    if (day.result.day <= until && (day.has_prices || day.is_published || day.has_own_data)) return false;
    omitted.push_back(day.result.day);
    return true;
  });
  if (days.empty() && !unknown_.empty())
    throw Refusal("{} cannot be worked out: {}", name_of(unknown_.begin()->first), unknown_.begin()->second);
  if (days.empty()) {
    throw Refusal("there is nothing to settle for {} in {}; import its nodes, readings and the price files",
                  joined(accounts), only_day ? only_day->text() : period.text());
  }
  is_whole = omitted.empty() && !only_day;
  if (omitted.empty()) return;
  cautions.push_back(fmt::format("this is the bill so far: {} left out for lack of prices or readings ({})",
                                 counted(omitted.size(), "day"), day_spans(omitted)));
}

void OwnPeriod::close() {
  Amounts amounts = settled.amounts();
  const std::vector<Charge> dropped = left_out();
  std::erase_if(amounts, [&](const auto& entry) { return std::ranges::count(dropped, entry.first.charge) > 0; });
  lines = rounded_lines(amounts);
  for (auto& [key, line] : lines) {
    if (rounding_ && is_published && is_whole && key.charge == rounding_->charge)
      line.amount += round_to_centavo(rounding_->part_for(exactly(std::max(line.amount, -line.amount))));
  }
  Lines taxes = fee_vat(lines, now.reference().rules.number<Percent>(Parameter::vat_rate, period.last_day()));
  taxes.erase({operator_party(), Charge::market_fee_vat});
  add_lines(lines, taxes);
  lines = by_account(lines);
}

void OwnPeriod::add_tax(const std::string& account, const OwnRequest::Allocated& allocated) {
  const auto is_known = [&](Charge charge) { return !is_trading(charge) || works_out(account, charge); };
  if (!is_whole || !std::ranges::all_of(all_charges, is_known)) {
    cautions.push_back("the tax of " + account + " is left out, since it rests on every trading line of the period");
    return;
  }
  const Reference& reference = now.reference();
  const Party whole{account, ""};
  OwnTrading traded{.total = value_in(totals_of(lines, is_trading), whole), .further_in_all = allocated.runs - 1};
  Money sales;
  for (const auto& [party, net] : settled.nets()) {
    if (party.account != account) continue;
    sales += net.sales();
    traded.further_in_all += party == reference.parties.holder(account, period.last_day()) ? 0 : 1;
  }
  sales = std::max(sales, value_in(totals_of(lines, is_pooled), whole));
  for (const Trading::Pair& pair : with_other_charges({}, period.days(), now.billing(period)).pairs) {
    if (pair.seller.account == account) sales += pair.amount;
    if (pair.seller.account == account) ++traded.further_pairs[pair.buyer.account];
    if (pair.buyer.account == account) ++traded.further_pairs[pair.seller.account];
  }
  // A hold moves amounts between the sides, and a release adds two rounded pairs for each period that it is from.
  if (settled.held().empty() && held_.empty()) traded.sales = sales;
  traded.further_in_all += static_cast<int>(2 * held_.size() + settled.held().size());

  const OwnTax tax(reference.parties.account(account, period.last_day()).value_or(Account{.id = account}), traded,
                   allocated.pairs, period, reference);
  add_line(lines, {whole, Charge::vat}, {{}, tax.vat});
  add_line(lines, {whole, Charge::withholding_tax}, {{}, tax.withholding_tax});
  for (const std::string& each : tax.findings) tax_findings.push_back("in the allocation of " + account + ", " + each);
  taxed_.insert(account);
}

std::unique_ptr<const SettledDay> OwnPeriod::settle_day(Date day) const {
  const Setup setup{.reference = now.reference(),
                    .formulas = own_day_formulas,
                    .quantities = quantities,
                    .inputs_of = [this](Date each) { return now.day_inputs(each); },
                    .own = &accounts,
                    .market = now.market(),
                    .releases = releases_,
                    .held_in = [this](Cycle cycle) { return held_.at(cycle.period); }};
  return std::make_unique<const SettledDay>(day, setup);
}

bool OwnPeriod::is_estimate(const LineKey& key) const {
  const bool on_quantities = key.charge == Charge::energy || is_shared(key.charge) ||
                             key.charge == Charge::market_fee || key.charge == Charge::market_fee_vat;
  return (key.charge == Charge::surplus && !is_published) || (on_quantities && estimated_energy_.contains(key.account));
}

std::vector<Charge> OwnPeriod::left_out() const {
  std::vector<Charge> charges;
  for (const Charge charge : all_charges) {
    const bool is_estimated = charge == Charge::surplus && estimates_surplus_;
    if (!is_estimated && std::ranges::none_of(accounts, [&](auto& each) { return works_out(each, charge); }))
      charges.push_back(charge);
  }
  return charges;
}

bool OwnPeriod::works_out(const std::string& account, Charge charge) const {
  if (!needs_whole_market(charge)) return true;
  return is_tax(charge) ? taxed_.contains(account) : is_trading(charge) && is_published && !unknown_.contains(charge);
}

std::string OwnPeriod::scope() const {
  if (only_day) return only_day->text();
  if (settled.days.size() == period.days().size()) return period.text();
  return fmt::format("{} ({} of its {} days, up to {})", period.text(), settled.days.size(), period.days().size(),
                     settled.days.back().day.text());
}

}  // namespace tuos
