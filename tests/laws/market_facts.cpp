#include "tests/laws/market_facts.hpp"

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

const std::vector<std::string> trading_accounts{"G1", "G2", "B1", "B2", "P"};

bool is_seller(const std::string& account) { return account.starts_with('G'); }

std::string thousandths(std::int64_t value) {
  return fmt::format("{}{}.{:03}", value < 0 ? "-" : "", std::abs(value) / 1000, std::abs(value) % 1000);
}

std::string noon(Date day) { return day.text() + " 12:00"; }

}  // namespace

std::pair<std::string, std::string> claimed_intervals() {
  const std::string day = trading_day(traded_periods.front()).text();
  return {day + " 10:05", day + " 11:00"};
}

MarketFacts::MarketFacts(Random& random, const Features& features) : random_(random), features_(features) {
  for (const char* account : {"G1", "G2", "B1", "B2", "P", "SO"}) {
    for (int tag = 0; tag < 4; ++tag)
      tags_[account] += features.has(Feature::tax_tags) && random.one_in(tag == 0 ? 2 : 4) ? ",yes" : ",no";
  }
}

const std::string& MarketFacts::any_of(const std::vector<std::string>& some) const {
  return some.at(random_.between(0, std::ssize(some) - 1));
}

std::string MarketFacts::parameters() const {
  std::string csv = "parameter,value,from\n";
  const auto set = [&](bool wanted, const std::string& rows) { csv += wanted ? rows : ""; };
  set(features_.has(Feature::no_interest), "interest_rate,0,\ndefault_interest_margin,0,\n");
  set(!features_.has(Feature::no_interest), "interest_rate,6.25,\n");
  set(features_.has(Feature::reserve_market),
      "reserve_billing,separate,\nreserve_final_days,14,\nreserve_payment_day,28,\n");
  set(features_.has(Feature::receipts_by_kind), "receipt_order,kind,\nmarket_fee_per_mwh,3.17,\n");
  set(features_.has(Feature::vat_outside_default), "vat_in_default,no,\n");
  set(features_.has(Feature::payout_pays_debts), "payout_set_off,all,\n");
  set(features_.has(Feature::small_amounts), "least_bill,2500,\nleast_notice_amount,500,\n");
  return csv;
}

std::string MarketFacts::accounts(bool corrected) const {
  std::string csv = "account,name,category,member,from,withholding_agent,tax_holiday,non_vatable,zero_rated\n";
  for (const std::string& each : trading_accounts) {
    csv += fmt::format("{0},{0},{1},{2},{3}\n", each, is_seller(each) ? "generator" : "customer",
                       corrected && each == "B1" ? "RIGHT" : each, tags_.at(each));
  }
  if (features_.has(Feature::change_of_member)) csv += "B2,B2,customer,N,2026-06-26" + tags_.at("B2") + "\n";
  return csv + "SO,SO,system-operator,P," + tags_.at("SO") + "\n";
}

std::string MarketFacts::nodes() const {
  std::string csv = "node,account,kind,region,from,to\n";
  for (const Period period : traded_periods) {
    for (const std::string& each : trading_accounts) {
      csv += fmt::format("N-{0},{0},{1},LUZON,{2},{2}\n", each, is_seller(each) ? "generator" : "customer",
                         trading_day(period).text());
    }
  }
  return csv;
}

std::string MarketFacts::day_rows(Date day,
                                  const std::function<std::string(const std::string&, std::size_t)>& row) const {
  std::string rows;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const int hour = slot / 12 - 8;
    rows += row(Interval{day, slot}.text(), hour >= 1 && hour <= 4 ? hour : 0);
  }
  return rows;
}

std::vector<std::string> MarketFacts::trading(Period period) const {
  const Date day = trading_day(period);
  const auto by_hour = [&](std::int64_t least, std::int64_t most, std::int64_t otherwise = 0) {
    std::vector<std::string> values{thousandths(otherwise)};
    for (int hour = 0; hour < 4; ++hour) values.push_back(thousandths(random_.between(least, most)));
    return values;
  };
  std::string prices = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
  std::string readings = "node,interval_end,mwh\n";
  for (const std::string& each : trading_accounts) {
    const auto price = by_hour(3'000'000, 3'600'000, 3'000'000);
    const auto mwh = is_seller(each) ? by_hour(2500, 3500) : by_hour(-2500, -1500);
    const std::string node = "N-" + each;
    prices += day_rows(
        day, [&](auto& end, auto hour) { return end + ",LUZON," + node + "," + price[hour] + "," + mwh[hour] + "\n"; });
    readings += day_rows(day, [&](auto& end, auto hour) { return node + "," + end + "," + mwh[hour] + "\n"; });
  }
  // The contract can pass G1's output in its hour, which then counts as purchases.
  return {prices,
          readings,
          fmt::format("seller,buyer,reference_node,interval_end,mwh\nG1,B1,N-G1,{},{}\n", noon(day),
                      thousandths(random_.between(1, 60'000))),
          fmt::format("TIME_INTERVAL,REGION_NAME,COMMODITY_TYPE,PRICE\n{},LUZON,Fr,{}\n", noon(day),
                      thousandths(random_.between(1'000'000, 9'000'000))),
          fmt::format("node,reserve,interval_end,scheduled_mw\nN-{},Fr,{},{}\n", any_of({"G1", "G2", "B1"}), noon(day),
                      thousandths(random_.between(100'000, 900'000))),
          fmt::format("charge,account,day,amount,reason,counterparty\nC-{0},G2,{0},{1},Wheeling,{2}\n", day.text(),
                      Money{random_.between(1, 3'000'000)}.text(), any_of({"B1", "B2", "OPERATOR"}))};
}

std::string MarketFacts::corrected_reading(Period period) const {
  const std::string account = any_of(trading_accounts);
  const std::int64_t size = random_.between(0, random_.one_in(3) ? 3000 : 90'000);
  return fmt::format("node,interval_end,mwh\nN-{},{},{}\n", account, noon(trading_day(period)),
                     thousandths(is_seller(account) ? size : -size));
}

std::string MarketFacts::ordered_prices() const {
  std::string csv = "node,first_interval_end,last_interval_end,ordered_price\n";
  const auto [first, last] = claimed_intervals();
  const std::string price = thousandths(random_.between(1'000'000, 2'900'000));
  for (const std::string& each : trading_accounts) csv += fmt::format("N-{},{},{},{}\n", each, first, last, price);
  return csv;
}

std::string MarketFacts::exemption() const {
  const auto [first, last] = claimed_intervals();
  return fmt::format("order,action,first_interval_end,last_interval_end,account,borne_by\nX-1,exempt,{},{},G2,{}\n",
                     first, last, any_of({"customers", "OPERATOR"}));
}

std::pair<std::string, std::string> MarketFacts::hold_and_releases(const std::string& id, Period held) const {
  const bool reserve = features_.has(Feature::reserve_market) && random_.one_in(3);
  const std::string day = trading_day(held).text();
  const std::string hold = fmt::format(
      "order,action,first_interval_end,last_interval_end,market,charge,percent,account,borne_by\n"
      "{0},hold,{1} 00:05,{1} {2}:00,{3},{4},{5},{6},{7}\n",
      id, day, random_.between(12, 23), reserve ? "reserve" : "energy", reserve ? "all" : any_of({"all", "energy"}),
      random_.between(1, 100), reserve ? "" : any_of({"", "", "G1", "B1", "B2"}),
      reserve ? "" : any_of({"surplus", "sellers", "customers", "OPERATOR"}));
  const int periods = traded_periods.back().number() - held.number();
  const std::int64_t first = random_.between(1, 99);
  return {hold, fmt::format("release,order,action,period,percent,instalments\n{0}-1,{0},release,{1},{2},{3}\n"
                            "{0}-2,{0},release,{4},{5},\n",
                            id, held.plus(1).text(), first, random_.between(1, periods), traded_periods.back().text(),
                            100 - first)};
}

}  // namespace tuos::testing
