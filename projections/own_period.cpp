#include "projections/own_period.hpp"

#include "billing/statements/bill.hpp"
#include "domain/platform/threads.hpp"
#include "domain/text.hpp"
#include "events/in_force.hpp"
#include "events/json.hpp"
#include "settlement/own_day.hpp"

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
  std::set<std::string> estimated;  ///< Accounts whose energy rests on a schedule, their own or others'.
};

OwnPeriod::OwnPeriod(LogView view, const OwnRequest& request)
    : now(std::move(view)),
      period(request.period),
      only_day(request.day),
      quantities(request.quantities),
      today(request.today),
      accounts(request.accounts) {
  const std::vector<Date> dates = days_of(period, only_day);
  for (const std::string& account : accounts) {
    if (!now.reference().parties.knows_account(account))
      throw Refusal("unknown account '{}'; {} lists them", printable(account), advice(Op::register_accounts));
  }
  if (accounts.empty()) accounts = accounts_with_data(now, period);
  if (accounts.empty())
    throw Refusal("no readings are loaded for {}, so it is not clear whose bill this is; import them, or add {}",
                  period.text(), input_for("account", "ID"));
  auto days = parallel_map(dates.size(), now.threads(), [&](std::size_t i) { return OwnDay(*settle_day(dates[i])); });
  choose_days(days);
  for (OwnDay& day : days) {
    estimates_surplus_ &= day.whole_schedules;
    estimated_energy_.merge(day.estimated);
    settled.days.push_back(std::move(day.result));
  }
  refuse_gaps(settled.gaps(), true, "settle " + scope());
  std::ranges::copy(settled.cautions(), std::back_inserter(cautions));
  close();
}

void OwnPeriod::choose_days(std::vector<OwnDay>& days) {
  const auto is_ready = [&](const OwnDay& day) {
    return day.has_own_data && (today > period.last_day() ? day.result.settled() : day.result.gaps.empty());
  };
  const auto last = std::ranges::find_if(days.rbegin(), days.rend(), is_ready);
  const Date until = last == days.rend() ? eternity : last->result.day;
  std::vector<Date> omitted;
  std::erase_if(days, [&](const OwnDay& day) {
    if (!day.has_node && !day.has_own_data && day.result.amounts.empty()) return true;
    if (day.result.day <= until && (day.has_prices || day.has_own_data)) return false;
    omitted.push_back(day.result.day);
    return true;
  });
  if (days.empty()) {
    throw Refusal("there is nothing to settle for {} in {}; import its nodes, readings and the price files",
                  joined(accounts), only_day ? only_day->text() : period.text());
  }
  if (omitted.empty()) return;
  cautions.push_back(fmt::format("this is the bill so far: {} left out for lack of prices or readings ({})",
                                 counted(omitted.size(), "day"), day_spans(omitted)));
}

void OwnPeriod::close() {
  Amounts amounts;
  for (const auto& [key, sum] : settled.amounts()) {
    if (key.charge != Charge::surplus || estimates_surplus_) add_line(amounts, {{key.account, ""}, key.charge}, sum);
  }
  for (const auto& [key, sum] : amounts) add_line(lines, key, {sum.mwh, rounded_line(key.charge, sum.amount)});
  Lines taxes = fee_vat(lines, now.reference().rules.number<Percent>(Parameter::vat_rate, period.last_day()));
  taxes.erase({operator_party(), Charge::market_fee_vat});
  add_lines(lines, taxes);
}

std::unique_ptr<const SettledDay> OwnPeriod::settle_day(Date day) const {
  const Setup setup{.reference = now.reference(),
                    .formulas = own_day_formulas,
                    .quantities = quantities,
                    .inputs_of = [this](Date each) { return now.day_inputs(each); },
                    .own = &accounts,
                    .market = now.market()};
  return std::make_unique<const SettledDay>(day, setup);
}

bool OwnPeriod::is_estimate(const LineKey& key) const {
  const bool on_quantities =
      key.charge == Charge::energy || key.charge == Charge::market_fee || key.charge == Charge::market_fee_vat;
  return key.charge == Charge::surplus || (on_quantities && estimated_energy_.contains(key.account));
}

std::vector<Charge> OwnPeriod::left_out() const {
  std::vector<Charge> charges;
  for (const Charge charge : all_charges) {
    if (needs_whole_market(charge) && (charge != Charge::surplus || !estimates_surplus_)) charges.push_back(charge);
  }
  return charges;
}

std::string OwnPeriod::scope() const {
  if (only_day) return only_day->text();
  if (settled.days.size() == period.days().size()) return period.text();
  return fmt::format("{} ({} of its {} days, up to {})", period.text(), settled.days.size(), period.days().size(),
                     settled.days.back().day.text());
}

}  // namespace tuos
