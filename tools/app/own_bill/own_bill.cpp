#include "tools/app/own_bill/own_bill.hpp"

#include "tools/app/gate/answers.hpp"
#include "tools/io/documents/supporting_data.hpp"
#include "tools/io/documents/workbook_writer.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

/// One account's charges over some time.
class OwnSums {
 public:
  static Table columns() {
    std::vector<TableColumn> all{{"account"}, {"when"}};
    for (const char* name : {"metered_mwh", "contract_mwh", "spot_mwh", "energy", "contracts", "line_rental", "fees",
                             "other", "surplus_estimate", "total", "average_price", "effective_price", "tax"})
      all.push_back({name, Cells::decimal});
    return Table(std::move(all));
  }

  void add(Charge charge, const Billed<Exact>& billed) { sums_[charge] += billed; }

  std::vector<std::string> row(const std::string& account, const std::string& when,
                               const std::vector<Charge>& left_out) const {
    enum Heading : std::uint8_t { energy, contracts, rental, fees, other, surplus, tax };
    std::map<Heading, Money> amounts{{energy, {}}, {contracts, {}}};
    Money total;
    for (const auto& [charge, sum] : sums_) {
      if (std::ranges::count(left_out, charge) > 0) continue;
      const Heading heading = charge == Charge::energy                                              ? energy
                              : charge == Charge::contracts                                         ? contracts
                              : charge == Charge::line_rental_memo || charge == Charge::line_rental ? rental
                              : charge == Charge::surplus                                           ? surplus
                              : is_trading(charge)                                                  ? other
                              : is_tax(charge) && needs_whole_market(charge)                        ? tax
                                                                                                    : fees;
      amounts[heading] += round_to_centavo(sum.amount);
      if (!is_memo(charge)) total += round_to_centavo(sum.amount);
    }
    const Billed<Exact>& metered = value_in(sums_, Charge::energy);
    Billed<Exact> spot = value_in(sums_, Charge::contracts);
    spot += metered;
    std::vector<std::string> cells{account, when, metered.mwh.text(), (spot.mwh - metered.mwh).text(), spot.mwh.text()};
    for (const Heading heading : {energy, contracts, rental, fees, other, surplus})
      cells.push_back(amounts.contains(heading) ? amounts.at(heading).text() : "");
    cells.insert(cells.end(), {total.text(), price_of(metered), price_of(spot),
                               amounts.contains(tax) ? amounts.at(tax).text() : ""});
    return cells;
  }

 private:
  static std::string price_of(const Billed<Exact>& billed) {
    return billed.mwh.zero() ? ""
                             : format_decimal(divide_half_even(billed.amount.units, billed.mwh.units), Price::decimals);
  }

  std::map<Charge, Billed<Exact>> sums_;
};

Table own_lines(const OwnPeriod& own, const OwnProjection* projection = nullptr) {
  Table table{{"account"}, {"charge"}, {"mwh", Cells::decimal}, {"amount", Cells::decimal}, {"note"}};
  for (const auto& [key, line] : projection != nullptr ? projection->lines : own.lines) {
    const std::string note = own.is_estimate(key) ? "estimate" : memo_text(key.charge);
    table.add({key.account, name_of(key.charge), quantity_text(key.charge, line.mwh), line.amount.text(),
               projection != nullptr && !is_memo(key.charge) ? "projection" : note});
  }
  return table;
}

Table by_month(const OwnPeriod& own) {
  ByName<OwnSums> sums;
  for (const auto& [key, line] : own.lines) sums[key.account].add(key.charge, {line.mwh, exactly(line.amount)});
  Table table = OwnSums::columns();
  for (const auto& [account, each] : sums)
    table.add(each.row(account, own.only_day ? own.scope() : own.period.text(), {}));
  return table;
}

Table by_day(const OwnPeriod& own) {
  Table table = OwnSums::columns();
  for (const DayResult& day : own.settled.days) {
    ByName<OwnSums> sums;
    for (const auto& [key, sum] : day.amounts)
      sums[key.account].add(key.charge, {sum.mwh, in_pesos(key.charge, sum.amount)});
    for (const auto& [account, each] : sums) table.add(each.row(account, day.day.text(), own.left_out()));
  }
  return table;
}

/// `book` gets the supporting data on the way, if it is not null.
Table by_interval(const OwnPeriod& own, WorkbookWriter* book) {
  Table table = OwnSums::columns();
  const std::vector<Charge> left_out = own.left_out();
  for (const DayResult& result : own.settled.days) {
    const auto day = own.settle_day(result.day);
    Curve<std::string> ends;
    for (int slot = 0; slot < slots_per_day; ++slot) ends[slot] = Interval{result.day, slot}.text();
    for (const std::string& account : own.accounts) {
      std::map<int, OwnSums> sums;
      for (const Posting& posting : day->postings(account)) {
        const Rule& rule = *posting.rule;
        if (std::ranges::count(left_out, rule.charge) > 0) continue;
        if (book != nullptr) book->add(std::string(rule.name), supporting_table(posting, ends));
        if (!rule.timeless)
          for_each_slot(posting.slots, [&](int slot) { sums[slot].add(rule.charge, posting.term(slot)); });
      }
      for (const auto& [slot, each] : sums) table.add(each.row(account, ends[slot], left_out));
    }
  }
  return table;
}

void write_own_workbook(const OwnPeriod& own, const Report& report, const std::string& path) {
  WorkbookWriter book;
  book.add("lines", own_lines(own));
  Table notes{{"note"}};
  notes.add({"The own settlement of " + own.scope() + ". A positive amount is paid to the member."});
  notes.add({report.notice.text()});
  for (const std::string& each : report.warning_texts()) notes.add({each});
  book.add("notes", notes);
  book.add("by month", by_month(own));
  book.add("by day", by_day(own));
  book.add("by interval", OwnSums::columns());
  book.add("by interval", by_interval(own, &book));
  write_file(path, book.bytes());
}

/// Tells scripts and people what an own settlement estimates and what it leaves out.
void say_limits(const OwnPeriod& own, Report& report) {
  std::vector<std::string> names;
  for (const Charge charge : own.left_out()) names.push_back(name_of(charge));
  if (own.is_published) {
    report.announce("The shared amounts follow from the operator's publication.");
  } else if (std::ranges::count(own.left_out(), Charge::surplus) == 0) {
    report.announce("The surplus is an estimate from the public schedules.");
  }
  report.announce((own.is_published ? "Left out: " : "Left out, as they need the whole market: ") + joined(names) +
                  ".");
  if (!own.is_published) {
    report.advise(compose("With the operator's publication the shared amounts are exact; {} takes its folder.",
                          advice(Op::import, {{"path"}})));
  } else if (own.is_whole && std::ranges::count(own.left_out(), Charge::vat) > 0) {
    report.advise(compose("With your allocation the tax is worked out too; add {}.", input_for("allocation", "FILE")));
  }
  report.warn(own.cautions);
  report.warn(own.tax_findings);
  const Reference& reference = own.now.reference();
  const Date last = own.settled.days.back().day;
  const auto pays_fee = [&](const Node& node) {
    return node.kind == NodeKind::generator && own.accounts.contains(node.account);
  };
  if (reference.rules.number<Price>(Parameter::market_fee_per_mwh, last).zero() &&
      std::ranges::any_of(reference.parties.nodes(last), pays_fee))
    report.warnings.emplace_back("there is no market fee, since market_fee_per_mwh is 0; set it in a Parameters file");
}

}  // namespace

Report own_bill(const OwnPeriod& own, std::optional<Grain> by, const std::string& workbook) {
  Report report = answer_at(own.today.text());
  if (by) {
    report.add(by == Grain::month ? by_month(own) : by == Grain::day ? by_day(own) : by_interval(own, nullptr));
  } else {
    report.add(own_lines(own));
    report.show(by_month(own).view({"account", "spot_mwh", "total", "average_price", "effective_price"}));
  }
  report.say(fmt::format("The own settlement of {} at log position {}. A positive amount is paid to the member.",
                         own.scope(), own.now.position()));
  say_limits(own, report);
  if (workbook.empty()) return report;
  write_own_workbook(own, report, workbook);
  report.say("Wrote " + workbook + ".");
  return report;
}

Report projected_bill(const OwnPeriod& own, const StatedChange& supposed, Moment at) {
  const OwnProjection projection(own, supposed);
  Report report = answer_at(own.today.text());
  report.add(own_lines(own, &projection));
  Table exposures{{"member"}, {"day"}, {"projected_exposure", Cells::decimal}, {"trading_limit", Cells::decimal}};
  for (const auto& [member, further] : projection.further_payable) {
    const ProjectedExposure exposure(own, projection, member, at);
    const Money limit = exposure.standing.trading_limit;
    exposures.add({member, own.period.last_day().text(), exposure.total().text(), limit.zero() ? "" : limit.text()});
  }
  Table totals{{"account"}, {"so_far", Cells::decimal}, {"projected", Cells::decimal}};
  const auto is_billed = [](Charge charge) { return !is_memo(charge); };
  const ByParty<Money> so_far = totals_of(own.lines, is_billed);
  for (const auto& [party, total] : totals_of(projection.lines, is_billed))
    totals.add({party.account, value_in(so_far, party).text(), total.text()});
  report.show(std::move(totals));
  report.show(std::move(exposures));
  report.announce("This is " + projection.text(own, supposed) + " A positive amount is paid to the member.");
  say_limits(own, report);
  return report;
}

}  // namespace tuos
