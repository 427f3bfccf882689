#include "tools/app/accounts/tax_papers.hpp"

#include "projections/run_allocation.hpp"
#include "tools/app/gate/recording.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

/// What one member traded with another, with the signs of its own statements.
struct TaxedPair {
  Trades trades;
  /// The purchases that tax was withheld on, in each month of the quarter, as positive amounts.
  std::array<Money, 3> bases{};
};

class TaxPapers {
 public:
  TaxPapers(const LogView& view, const TaxRequest& request) : view_(view), member_(request.member) {
    for (const RunHeader& header : view.run_headers()) {
      const RunOrder& order = header.run.order;
      if (order.id.kind != RunKind::preliminary && !order.given && request.days.contains(order.issued.date()))
        add(view.run(header));
    }
  }

  Table paper(TaxPaper which) const {
    if (which == TaxPaper::vat) return vat();
    if (which == TaxPaper::form_2307) return forms();
    return which == TaxPaper::withholding ? withholding() : counterparties(which == TaxPaper::sales);
  }

  std::vector<std::string> runs;
  std::vector<std::string> untied;  ///< The statements whose tax lines the papers do not give.

 private:
  void add(const Run& run) {
    runs.push_back(run.order.id.text());
    const RunAllocation allocation(view_, run.order.id);
    for (const Statement& statement : run.statements) {
      const auto line = [&](Charge charge) { return value_in(statement.lines, charge).amount; };
      if (const Trade fee{.vatable = line(Charge::market_fee), .vat = line(Charge::market_fee_vat)};
          statement.member != operator_account && fee != Trade{}) {
        if (concerns(statement.member)) pairs_[{statement.member, operator_account}].trades.purchases.add(fee, 1);
        if (concerns(operator_account)) pairs_[{operator_account, statement.member}].trades.sales.add(fee, -1);
      }
      if (!concerns(statement.member)) continue;
      const ByParty<Trades> trades = allocation.trades_of(statement.party());
      for (const auto& [other, each] : trades) {
        TaxedPair& pair = pairs_[{statement.member, other.member.empty() ? other.account : other.member}];
        pair.trades.add(each, 1);
        if (!each.purchases.withholding_tax.zero())
          pair.bases.at((run.order.issued.date().month() - 1) % 3) -=
              each.purchases.vatable + each.purchases.free_of_vat();
      }
      const auto [sales, purchases] = total_of(trades);
      if (sales.vat + purchases.vat != line(Charge::vat) ||
          sales.withholding_tax + purchases.withholding_tax != line(Charge::withholding_tax))
        untied.push_back(statement.number);
    }
  }

  bool concerns(const std::string& member) const { return member_.empty() || member == member_; }
  const Details& details(const std::string& member) const {
    return value_in(view_.reference().tax.details, member).value;
  }
  std::string name(const std::string& member) const {
    return details(member).name.empty() ? value_in(names_, member) : details(member).name;
  }

  /// Sales and purchases are both shown as positive amounts, as a return has them.
  static std::vector<std::string> with_classes(std::vector<std::string> row, const Trades& trades, bool sells) {
    Trade shown;
    shown.add(sells ? trades.sales : trades.purchases, sells ? 1 : -1);
    for (const Money each : {shown.vatable, shown.zero_rated, shown.ecozone, shown.vat, -shown.withholding_tax})
      row.push_back(each.text());
    return row;
  }

  static Table class_table(std::vector<TableColumn> columns) {
    for (const char* each : {"vatable", "zero_rated", "zero_rated_ecozone", "vat", "withholding_tax"})
      columns.push_back({each, Cells::decimal});
    return Table(columns);
  }

  Table vat() const {
    ByName<Trades> totals;
    for (const auto& [key, pair] : pairs_) totals[key.first].add(pair.trades, 1);
    Table table = class_table({{"member"}, {"tax_number"}, {"side"}});
    for (const auto& [member, trades] : totals) {
      if (trades.sales != Trade{}) table.add(with_classes({member, details(member).tax_number, "sales"}, trades, true));
      if (trades.purchases != Trade{})
        table.add(with_classes({member, details(member).tax_number, "purchases"}, trades, false));
    }
    return table;
  }

  Table counterparties(bool sells) const {
    Table table = class_table({{"member"}, {"counterparty"}, {"name"}, {"tax_number"}, {"address"}});
    for (const auto& [key, pair] : pairs_) {
      const auto& [member, other] = key;
      if ((sells ? pair.trades.sales : pair.trades.purchases) != Trade{})
        table.add(with_classes({member, other, name(other), details(other).tax_number, details(other).address},
                               pair.trades, sells));
    }
    return table;
  }

  Table withholding() const {
    Table table{{"member"},
                {"counterparty"},
                {"name"},
                {"tax_number"},
                {"withheld_by_member", Cells::decimal},
                {"withheld_from_member", Cells::decimal}};
    for (const auto& [key, pair] : pairs_) {
      const auto& [sales, purchases] = pair.trades;
      if (!sales.withholding_tax.zero() || !purchases.withholding_tax.zero())
        table.add({key.first, key.second, name(key.second), details(key.second).tax_number,
                   purchases.withholding_tax.text(), (-sales.withholding_tax).text()});
    }
    return table;
  }

  /// A member gives itself no certificate.
  Table forms() const {
    std::vector<TableColumn> columns{{"payor"},      {"payor_tax_number"}, {"payee"},
                                     {"payee_name"}, {"payee_tax_number"}, {"payee_address"}};
    for (const char* each : {"first_month", "second_month", "third_month", "total", "tax_withheld"})
      columns.push_back({each, Cells::decimal});
    Table table(columns);
    for (const auto& [key, pair] : pairs_) {
      const auto& [payor, payee] = key;
      const auto& [first, second, third] = pair.bases;
      if (payor != payee && !pair.trades.purchases.withholding_tax.zero())
        table.add({payor, details(payor).tax_number, payee, name(payee), details(payee).tax_number,
                   details(payee).address, first.text(), second.text(), third.text(), (first + second + third).text(),
                   pair.trades.purchases.withholding_tax.text()});
    }
    return table;
  }

  const LogView& view_;
  const std::string& member_;
  ByName<std::string> names_ = view_.reference().parties.member_names();
  std::map<std::pair<std::string, std::string>, TaxedPair> pairs_;  ///< By member and counterparty.
};

}  // namespace

std::optional<DateRange> tax_days(std::string_view text) {
  if (const auto month = Period::parse(text)) return calendar_days(*month);
  const bool is_quarter = text.size() == 7 && same_letters(text.substr(4, 2), "-Q") && text[6] >= '1' && text[6] <= '4';
  const auto last =
      is_quarter ? Period::parse(fmt::format("{}-{:02}", text.substr(0, 4), 3 * (text[6] - '0'))) : std::nullopt;
  return last ? std::optional(DateRange{calendar_days(last->plus(-2)).from, calendar_days(*last).to}) : std::nullopt;
}

Report tax_papers(const LogView& view, const TaxRequest& request) {
  if (!request.member.empty()) require_member(view, request.member);
  const TaxPapers papers(view, request);
  const std::string days = request.days.from.text() + " to " + request.days.to.text();
  Report report(papers.paper(request.paper));
  if (papers.runs.empty()) {
    report.announce("No final or adjustment was issued from " + days + ".");
    return report;
  }
  const std::string caveat = fmt::format(
      "These are working papers, and not the tax bureau's own formats. They cover what was issued from {}: {}.", days,
      joined(papers.runs));
  report.announce(caveat);
  report.found_difference = !papers.untied.empty();
  report.announce(report.found_difference ? "They do not give the tax lines of " + joined(papers.untied) + "."
                                          : "They add up to the tax lines of those statements.");
  if (request.folder.empty()) return report;
  make_folder(request.folder);
  save_file(request.folder + "/README.txt", caveat + "\n");
  for (const std::string_view each : all_names<TaxPaper>)
    save_file(fmt::format("{}/{}.csv", request.folder, each), papers.paper(named<TaxPaper>(each).value()).csv());
  report.say("Wrote every paper to " + request.folder + ".");
  return report;
}

}  // namespace tuos
