#include "tools/app/own_bill/export_check.hpp"

#include "billing/statements/interest.hpp"
#include "billing/tax/allocation.hpp"
#include "domain/platform/threads.hpp"
#include "projections/calculations/calculation.hpp"
#include "tools/io/documents/allocation_tables.hpp"
#include "tools/io/stated/exported_statement.hpp"
#include "tools/io/stated/formula.hpp"
#include "tools/io/stated/table_file.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

constexpr Wide centavo = Exact::one / Money::one;

class StatementCheck {
 public:
  explicit StatementCheck(const ExportedStatement& statement) : statement_(statement) {
    for (const Rule* rule : statement.rules()) check_terms(*rule);
    check_allocation();
    check_interest();
    problems_.refuse_if_any("the export cannot be read", "try again, or ask for the export again");
    check_lines();
  }

  std::vector<std::vector<std::string>> differences;  ///< Account, file, line, item, stated and computed.
  std::size_t rows = 0;
  std::set<std::string> rates;  ///< As the pairs show them.

 private:
  void compare(std::string_view file, long line, const std::string& item, Exact stated, Exact computed,
               Wide allowed = 0) {
    if (magnitude((stated - computed).units) <= allowed) return;
    const bool whole = stated.units % centavo == 0 && computed.units % centavo == 0;
    const auto text = [&](Exact value) { return whole ? round_to_centavo(value).text() : value.text(); };
    differences.push_back({statement_.account, std::string(file), line > 0 ? std::to_string(line) : "", item,
                           text(stated), text(computed)});
  }

  void compare(std::string_view file, const std::string& item, Money stated, Money computed, int centavos = 0) {
    compare(file, 0, item, exactly(stated), exactly(computed), centavos * centavo);
  }

  bool adjusts() const { return statement_.run.kind == RunKind::adjustment; }
  Money amount_of(Charge charge) const { return value_in(statement_.lines, charge).amount; }
  Money sum_of(bool (*counts)(Charge)) const { return interest_base({.lines = statement_.lines}, counts); }

  /// A share of an interval is kept to a billionth of a peso, and one of a claim goes by largest remainder.
  void check_terms(const Rule& rule) {
    const std::string file = std::string(rule.name) + ".csv";
    const Wide allowed = rule.charge == Charge::compensation_recovery ? centavo : Exact::one / 1'000'000'000;
    const bool has_mwh = has_quantity(rule.charge) && std::ranges::count(rule.figures, "mwh") > 0;
    read_supporting_data(statement_, rule, problems_, [&](Row& row, Interval interval) {
      const Exact amount = row.exact("amount");
      const auto computed = evaluate(rule.formula, [&](std::string_view name) {
        return row.exact(static_cast<int>(1 + std::ssize(rule.labels) +
                                          (std::ranges::find(rule.figures, name) - rule.figures.begin())));
      });
      if (!computed && row.ok()) row.fail("amount", "its formula divides by zero");
      sums_[rule.charge] += {has_mwh ? row.number("mwh", Energy{INT64_MAX / 1000}) : Energy{}, amount};
      ++terms_[rule.charge];
      ++rows;
      if (row.ok() && computed && magnitude((amount - *computed).units) > allowed)
        compare(file, row.line(), rule.timeless ? interval.day.text() : interval.text(), amount, *computed);
    });
  }

  struct TaxedPair {
    long line = 0;
    std::string party;
    Money base;
    Money tax;
  };

  /// The export does not print its rates, so the largest pair gives each. A row can hold several rounded pairs.
  std::optional<Percent> check_rate(Charge charge, const std::vector<TaxedPair>& pairs) {
    const auto largest =
        std::ranges::max_element(pairs, {}, [](const TaxedPair& each) { return magnitude(each.base.units); });
    constexpr Money least_telling{1'000'000};
    if (largest == pairs.end() || magnitude(largest->base.units) < least_telling.units) return std::nullopt;
    const Wide hundredths = scale_half_even(largest->tax.units, 10'000, largest->base.units);
    const Percent rate{narrow(hundredths * Percent::one / 100)};
    // A release adds the pairs of another period, at that period's rates.
    if (statement_.has_releases) return rate;
    rates.insert(fmt::format("{} {}%", name_of(charge), format_decimal(magnitude(hundredths), 2)));
    const int own_pairs = terms_[Charge::other] * (terms_[Charge::held] > 0 ? 2 : 1);
    const Wide allowed = centavo * (own_pairs + (adjusts() ? 1 + own_pairs : 0));
    for (const TaxedPair& each : pairs) {
      // Members can have their own rates of withholding, which are taken to be whole twentieths of a percent.
      const Wide twentieths = each.base.zero() ? 0 : scale_half_even(each.tax.units, 2'000, each.base.units);
      if (charge == Charge::withholding_tax && percent_of(each.base, rate) != each.tax &&
          magnitude(twentieths) <= 2'000 &&
          percent_of(each.base, {narrow(twentieths * Percent::one / 20)}) == each.tax) {
        rates.insert(fmt::format("{} {}%", name_of(charge), format_decimal(magnitude(twentieths) * 5, 2)));
        continue;
      }
      compare("allocation.csv", each.line, name_of(charge) + " with " + each.party, exactly(each.tax),
              exactly(percent_of(each.base, rate)), allowed);
    }
    return rate;
  }

  void check_allocation() {
    std::vector<std::string> names{"account"};
    std::ranges::move(allocation_amount_names(), std::back_inserter(names));
    std::map<Charge, std::vector<TaxedPair>> pairs;
    Money traded;
    read_columns(statement_.file("allocation.csv"), {names.begin(), names.end()}, problems_, [&](Row& row) {
      ++rows;
      for (const int first : {1, 6}) {
        const auto money = [&](int offset) { return row.number(first + offset, largest_amount); };
        const Money whole = money(0) + money(1) + money(2);
        traded += whole;
        taxes_[Charge::vat] += money(3);
        taxes_[Charge::withholding_tax] += money(4);
        const std::string party(row.cell(0));
        if (party == opening_counterparty) continue;
        pairs[Charge::vat].push_back({row.line(), party, money(0), money(3)});
        if (!money(4).zero() && !adjusts())
          pairs[Charge::withholding_tax].push_back({row.line(), party, whole, money(4)});
      }
    });
    compare("allocation.csv", "sales and purchases against the trading lines", traded, sum_of(is_trading));
    vat_rate_ = check_rate(Charge::vat, pairs[Charge::vat]);
    check_rate(Charge::withholding_tax, pairs[Charge::withholding_tax]);
  }

  /// It is shared by largest remainder.
  void check_interest() {
    if (!statement_.lines.contains(Charge::interest)) return;
    Exact computed;
    int centavos = 0;
    const auto read = [&](const char* file, bool is_own) {
      read_columns(statement_.file(file), {"base", "rate_percent", "days", "year_days"}, problems_, [&](Row& row) {
        ++rows;
        centavos += is_own ? 1 : 2;
        const Money base = sum_of(calculation(statement_.calculation).bill.in_interest_base);
        if (is_own) compare(file, row.line(), "base", row.exact("base"), exactly(base));
        computed += evaluate("{base} x {rate_percent} / 100 x {days} / {year_days}", [&](std::string_view name) {
                      return row.exact(std::string(name).c_str());
                    }).value_or(Exact{});
      });
    };
    const bool corrects = path_exists(statement_.file("interest-corrected.csv"));
    if (corrects) read("interest-corrected.csv", false);
    if (!corrects || path_exists(statement_.file("interest.csv"))) read("interest.csv", true);
    compare("statement.csv", "interest", amount_of(Charge::interest), round_to_centavo(computed), centavos);
  }

  void check_line(Charge charge) {
    constexpr const char* file = "reconciliation.csv";
    const std::string name = name_of(charge);
    const Reconciled& stated = value_in(statement_.reconciliation, charge);
    const Billed<Exact>& sum = sums_[charge];
    if (!is_tax(charge))
      compare(file, 0, name + ", exact sum", stated.exact, sum.amount, Wide{terms_[charge]} * (divisor_of(charge) - 1));
    if (charge == Charge::vat || charge == Charge::withholding_tax)
      compare("statement.csv", name + " against its pairs", amount_of(charge), taxes_[charge]);
    const bool is_operator = statement_.account == operator_account;
    if (charge == Charge::market_fee_vat && !is_operator) {
      const Money fee = value_in(statement_.reconciliation, Charge::market_fee).now();
      const Percent usual{narrow(12 * Percent::one)};
      compare(file, name, stated.rounded, percent_of(fee, vat_rate_.value_or(usual)));
    }
    compare(file, 0, name + ", rounded", exactly(stated.rounded), stated.exact, centavo / 2);
    // The operator's fees are the members', and the whole market's rounding is a few pesos at the very most.
    constexpr int most_closing = 1000;
    if (!is_operator || charge != Charge::market_fee)
      compare(file, name + ", closing", stated.closing, {},
              charge == (statement_.run.market == Market::reserve ? Charge::reserve_recovery : Charge::surplus)
                  ? most_closing
                  : 0);
    if (!adjusts()) compare(file, name + ", billed before", stated.billed_before, {});
    compare(file, name, stated.line.amount, stated.now() - stated.billed_before);
    compare("statement.csv", name, amount_of(charge), stated.now() - stated.billed_before);
    const Energy mwh = value_in(statement_.lines, charge).mwh;
    if (!adjusts() && !is_operator && mwh != sum.mwh)
      differences.push_back({statement_.account, "statement.csv", "", name + ", MWh", mwh.text(), sum.mwh.text()});
  }

  void check_lines() {
    Money total;
    for (const Charge charge : all_charges) {
      if (charge != Charge::interest) check_line(charge);
      if (!is_memo(charge)) total += amount_of(charge);
    }
    compare("statement.csv", "total", statement_.total, total);
    const Money payable = std::max(total, -total);
    if (!total.zero() &&
        read_file(statement_.file("statement.txt"))
                .find((total.negative() ? " pay " : " are paid ") + pesos(payable) + " ") == std::string::npos)
      differences.push_back({statement_.account, "statement.txt", "", "the amount payable", "", total.text()});
  }

  const ExportedStatement& statement_;
  Problems problems_;
  std::map<Charge, Billed<Exact>> sums_;
  std::map<Charge, int> terms_;
  std::map<Charge, Money> taxes_;
  std::optional<Percent> vat_rate_;
};

}  // namespace

Report check_export(const std::string& folder, unsigned threads) {
  constexpr std::size_t most_shown = 30;
  const std::vector<ExportedStatement> statements = read_export(folder);
  const auto checks = parallel_map(statements.size(), threads,
                                   [&](std::size_t i) { return std::make_unique<StatementCheck>(statements[i]); });
  Report report;
  report.data = Table{{"account"},
                      {"file"},
                      {"line", Cells::count},
                      {"item"},
                      {"stated", Cells::decimal},
                      {"computed", Cells::decimal}};
  std::size_t rows = 0;
  std::size_t lines = 0;
  std::set<std::string> rates;
  for (std::size_t i = 0; i < checks.size(); ++i) {
    for (const auto& each : checks[i]->differences) report.data.add(each);
    rows += checks[i]->rows;
    lines += statements[i].lines.size();
    rates.merge(checks[i]->rates);
  }
  const std::size_t count = report.data.rows().size();
  report.show(report.data.slice(0, most_shown));
  report.say(fmt::format("Recomputed {} of {} from {} of supporting data: {}.", counted(lines, "line"),
                         counted(statements.size(), "statement"), counted(rows, "row"),
                         count == 0 ? "all agree" : counted(count, "difference")));
  if (count > most_shown) report.advise(input("format", "csv") + " gives them all.");
  if (!rates.empty()) report.say("The pairs show these rates: " + joined(rates) + ".");
  report.say("Prices, readings, the market's totals and what was billed before are taken as the export gives them.");
  report.advise(advice(Op::reconcile, {{"period"}, {"file"}, {"own"}}) +
                " compares it with the public prices and your own meter.");
  report.found_difference = count > 0;
  return report;
}

}  // namespace tuos
