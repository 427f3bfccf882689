#include "tools/dev/history/invented_quarter.hpp"

#include "billing/bank/cash_items.hpp"
#include "billing/cash/ledger.hpp"
#include "events/memory_log.hpp"
#include "projections/treasury.hpp"
#include "projections/withholding.hpp"
#include "tools/app/billing/issuing.hpp"
#include "tools/app/cash/payouts.hpp"
#include "tools/app/import/defaults.hpp"
#include "tools/app/import/import.hpp"
#include "tools/dev/generator/input_text.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos {
namespace {

constexpr const char* accounts_header = "account,name,category,withholding_agent,zero_rated,from\n";
constexpr const char* charges_header = "charge,account,day,amount,reason,counterparty\n";
constexpr const char* payments_header = "payment,member,amount,received\n";

Moment at_hour(Date day, int hour) { return Moment::of(day, hour * 3600); }

/// Every other account is a buyer, and buys from the one before it.
const Account& buyer_numbered(const InventedMarket& market, std::size_t number) {
  return market.accounts.at((2 * number + 1) % market.accounts.size());
}

/// One buyer turns out to be zero-rated from a period's first day, or no longer so. Another's name was always misspelt.
std::string corrected_accounts(const InventedMarket& market, Period first, Period period) {
  const auto quarter = static_cast<std::size_t>(period.number() - first.number()) / 3;
  const Account& taxed = buyer_numbered(market, quarter);
  const Account& named = buyer_numbered(market, quarter + 1);
  const bool is_zero_rated = quarter / (market.accounts.size() / 2) % 2 == 0;
  std::string text = accounts_header;
  put_row(text, {taxed.id, taxed.name, "customer", "yes", yes_no(is_zero_rated), period.first_day().text()});
  put_row(text, {named.id, fmt::format("{} ({})", named.name, period.year), "customer", "yes", "no", ""});
  return text;
}

class QuarterRehearsal {
 public:
  QuarterRehearsal(const InventedMarket& market, Period first, Period from) : market_(market), first_(first) {
    session_.settings.at = Moment::of(first.first_day());
    load_missing_defaults(session_);
    std::vector<Attachment> opening;
    for (const auto& [name, text] : opening_work(market, first).files) opening.push_back({name, text});
    import_files(session_, {.attachments = opening});
    for (Period each = first.plus(2); each < from; each = each.plus(3))
      try_import(session_.settings.at, corrected_accounts(market, first, each));
  }

  void bill(Period period) {
    const std::string name = period.text();
    const Date end = period.last_day();
    const int place = (period.number() - first_.number()) % 3;
    Random random{market_.seed, static_cast<std::uint64_t>(end.days)};
    std::string charges = charges_header;
    std::set<std::string> late{buyer_numbered(market_, random.next() % market_.accounts.size()).id};
    for (std::size_t i = 0; i + 1 < market_.accounts.size(); i += 2) {
      const std::string& payer = market_.accounts[i + 1].id;
      put_row(charges, {fmt::format("C-{}-{}", name, payer), payer, end.text(),
                        std::to_string(-random.between(10'000, 5'000'000)), "Invented", market_.accounts[i].id});
      if (random.one_in(100)) late.insert(payer);
    }
    import(at_hour(end + 1, 9), name + "-charges.csv", charges);
    if (place < 2) follow_order(period, place == 0);
    work.steps.push_back({at_hour(end + 7, 10), "issue preliminary " + name});
    issue(at_hour(end + 18, 10), {period, RunKind::final});
    const Date paid = collect({period, RunKind::final}, name, late);
    if (place == 2) adjust(period, paid);
    certify(period, period.plus(2).last_day() - 13);
  }

  OfficeWork work;

 private:
  void try_import(Moment at, const std::string& text) {
    session_.settings.at = at;
    import_files(session_, {.attachments = {{"given.csv", text}}});
  }

  void import(Moment at, const std::string& name, const std::string& text) {
    try_import(at, text);
    work.files[name] = text;
    work.steps.push_back({at, "import " + name});
  }

  void issue(Moment at, const IssueRequest& request) {
    session_.settings.at = at;
    issue_run(session_, request);
    work.steps.push_back({at, fmt::format("issue {} {}{}", name_of(request.kind), request.period.text(),
                                          request.reason.empty() ? "" : " --reason " + request.reason)});
  }

  void follow_order(Period period, bool holds) {
    const Moment at = at_hour(period.last_day() + 1, 10);
    if (!holds) {
      return import(at, period.text() + "-release.csv",
                    fmt::format("release,order,action,period\nR-{0},ERC-{1},release,{0}\n", period.text(),
                                period.plus(-1).text()));
    }
    const auto seller = 2 * static_cast<std::size_t>(period.number()) % market_.accounts.size();
    import(at, period.text() + "-order.csv",
           fmt::format("order,action,first_interval_end,last_interval_end,percent,account,borne_by\n"
                       "ERC-{},hold,{},{},30,{},{}\n",
                       period.text(), Interval{period.first_day(), 0}.text(),
                       Interval{period.last_day(), slots_per_day - 1}.text(), market_.accounts[seller].id,
                       market_.accounts[seller + 1].id));
  }

  /// What each member must pay at a time to owe nothing.
  ByName<Money> owing(Moment at) const {
    const LogView now = session_.view();
    const Books books = books_of(now);
    const Ledger ledger = Ledger::as_known(books, at);
    ByName<Money> all;
    for (const std::string& member : books.members(eternity)) {
      for (const Debt& debt : ledger.debts(member))
        all[member] += debt.unpaid() + debt.running_interest(at, now.reference().rules).value_or(Money{});
    }
    return all;
  }

  /// A Payments file of all that is owed at a time, which the bank books too.
  std::string payments(const std::string& name, Moment at, const std::set<std::string>& left_out) {
    std::string text = payments_header;
    for (const auto& [member, amount] : owing(at)) {
      if (left_out.contains(member)) continue;
      const std::string reference = fmt::format("B-{}-{}", name, member);
      put_row(text, {reference, member, amount.text(), at.text()});
      work.movements.push_back({at, amount, reference, "Payment " + payment_reference(member)});
    }
    return text;
  }

  void pay(const RunId& run, Moment at) {
    const std::size_t earlier = session_.view().cash().payouts.size();
    session_.settings.at = at;
    pay_out(session_, run, "");
    const LogView now = session_.view();
    Money sent;
    for (const Payout& each : std::span(now.cash().payouts).subspan(earlier)) sent += each.sent();
    work.steps.push_back({at, "payout " + run.text()});
    if (sent.zero()) return;
    work.movements.push_back(
        {at_hour(at.date(), 14), -sent, fmt::format("P-{}-{}", run.text(), at.date().text()), "Payout " + run.text()});
  }

  /// Those who pay on time are keyed in. The late are known only from the bank's statement. Returns the last day.
  Date collect(const RunId& run, const std::string& name, const std::set<std::string>& late) {
    const LogView now = session_.view();
    const Run issued = now.run_header(run).run;
    const Date day = issued.due.date() - 3;
    import(at_hour(day, 16), name + "-payments.csv", payments(name, at_hour(day, 11), late));
    pay(run, at_hour(issued.payout, 10));
    if (late.empty()) return issued.payout;
    work.steps.push_back({at_hour(issued.payout, 11), "notices --issue"});
    const Moment received = at_hour(issued.payout + 1, 11);
    try_import(received, payments(name, received, {}));
    work.statement_days.push_back(received.date());
    pay(run, at_hour(received.date() + 1, 10));
    return received.date() + 1;
  }

  void adjust(Period period, Date day) {
    const RunId run{period, RunKind::adjustment};
    import(at_hour(day, 15), period.text() + "-accounts.csv", corrected_accounts(market_, first_, period));
    issue(at_hour(day, 16), {.period = period, .kind = run.kind, .reason = "Zero-rating"});
    collect(run, run.text(), {});
  }

  void certify(Period period, Date day) {
    std::string text = "certificate,period,buyer,seller,amount\n";
    for (const auto& [pair, amount] : withheld_in(session_.view(), {period}).pairs) {
      const auto& [buyer, seller] = pair;
      if (buyer != seller && amount.positive())
        put_row(text,
                {fmt::format("{}-{}-{}", period.text(), buyer, seller), period.text(), buyer, seller, amount.text()});
    }
    work.files[period.text() + "-certificates.csv"] = text;
    work.steps.push_back({at_hour(day, 9), fmt::format("import {}-certificates.csv", period.text())});
  }

  const InventedMarket& market_;
  Period first_;
  Session session_{{.keep_after = 0}, std::make_shared<MemoryLog>()};
};

}  // namespace

OfficeWork opening_work(const InventedMarket& market, Period first) {
  const std::string start = first.first_day().text();
  OfficeWork work;
  std::string& accounts = work.files["accounts.csv"] = accounts_header;
  std::string& securities = work.files["securities.csv"] = "security,member,form,amount,from\n";
  std::string& banks = work.files["bank-accounts.csv"] = "bank_account,holder,bank,name\n";
  put_row(banks, {invented_bank_account, operator_account, "EXBKPHMM", "The Market Operator"});
  std::size_t number = 0;
  for (const Account& each : market.accounts) {
    const bool buys = each.category == Category::customer;
    put_row(accounts, {each.id, each.name, name_of(each.category), yes_no(buys), "no", ""});
    put_row(banks, {fmt::format("5550-{:06}", ++number), each.id, "EXBKPHMM", each.id});
    if (buys) put_row(securities, {"S-" + each.id, each.id, "cash", invented_deposit.text(), start});
  }
  work.files["parameters.csv"] = "parameter,value,from\ninterest_rate,6.5," + start + "\n";
  work.steps = {{Moment::of(first.first_day()), "init"},
                {Moment::of(first.first_day()), "import accounts.csv parameters.csv securities.csv bank-accounts.csv"}};
  return work;
}

OfficeWork quarter_of(const InventedMarket& market, Period first, const std::vector<Period>& periods) {
  QuarterRehearsal rehearsal(market, first, periods.front());
  for (const Period period : periods) rehearsal.bill(period);
  return std::move(rehearsal.work);
}

}  // namespace tuos
