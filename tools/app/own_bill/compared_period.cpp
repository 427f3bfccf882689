#include "tools/app/own_bill/compared_period.hpp"

#include <filesystem>

#include "billing/statements/bill.hpp"
#include "domain/platform/threads.hpp"
#include "domain/text.hpp"
#include "tools/app/billing/previews.hpp"
#include "tools/app/own_bill/own_allocations.hpp"
#include "tools/io/stated/exported_statement.hpp"

namespace tuos {
namespace {

std::string some_of(const std::set<std::string>& names) {
  constexpr std::size_t most_named = 5;
  const std::vector<std::string> first(
      names.begin(), std::next(names.begin(), static_cast<std::ptrdiff_t>(std::min(names.size(), most_named))));
  return printable(joined(first)) +
         (names.size() > most_named ? fmt::format(" and {} more", names.size() - most_named) : "");
}

Money total_stated(const StatedLine& line) {
  Exact sum;
  for (const StatedCell& cell : line.cells) sum += cell.theirs.amount;
  return line.total.value_or(round_to_centavo(sum));
}

bool is_published(const LogView& view, Period period) {
  return !view.source()
              .read({.days = period.range(), .types = {name_of(EventType::shared_amounts)}, .without_blocks = true})
              .empty();
}

}  // namespace

ComparedPeriod::ComparedPeriod(const LogView& view, const ReconcileRequest& request)
    : comparison(request.tolerance, request.own), now_(view), request_(request) {
  if (!std::filesystem::exists(request.path)) throw Refusal("{} does not exist", printable(request.path));
  settle_ours();
  if (std::filesystem::is_directory(request.path)) {
    compare_export();
  } else {
    compare_file();
  }
  std::set<std::string> accounts;
  for (const auto& entry : ours_) accounts.insert(entry.first.account);
  if (std::ranges::none_of(stated_accounts_, [&](const std::string& each) { return accounts.contains(each); })) {
    others_.merge(stated_accounts_);
    throw Refusal("nothing was compared: the stated figures are for {}, and ours for {}", some_of(others_),
                  some_of(accounts));
  }
  compare_unstated_accounts();
  if (!others_.empty())
    warnings.emplace_back("not compared, as they are not among the accounts asked about: " + some_of(others_));
  std::set<std::string> names;
  for (const Charge charge : unstated_charges_) names.insert(name_of(charge));
  if (!names.empty()) warnings.emplace_back("not compared, as the stated figures never name them: " + joined(names));
}

void ComparedPeriod::settle_ours() {
  const OwnRequest& scope = request_.scope;
  if (request_.own) {
    OwnRequest asked = scope;
    std::vector<std::string> allocations = request_.allocations;
    if (std::filesystem::is_directory(request_.path) && !scope.day && is_published(now_, scope.period))
      allocations.push_back(request_.path);
    warnings = add_allocations(now_, allocations, asked);
    ours_ = own.emplace(now_, asked).lines;
    warnings.insert(warnings.end(), own->cautions.begin(), own->cautions.end());
    warnings.insert(warnings.end(), own->tax_findings.begin(), own->tax_findings.end());
    for (const DayResult& day : own->settled.days) days_.push_back(day.day);
    return;
  }
  const PeriodResult settled = settle_preview(now_, {scope.period, scope.day, scope.quantities});
  ours_ = by_account(scope.day ? close_lines(settled.amounts(), now_.market())
                               : now_.billing(scope.period).bill_of(settled).lines);
  std::erase_if(ours_, [&](const auto& entry) {
    return !scope.accounts.empty() && !scope.accounts.contains(entry.first.account);
  });
  std::ranges::copy(settled.cautions(), std::back_inserter(warnings));
  if (!settled.whole_market_cautions().empty())
    warnings.emplace_back(
        "the log seems to hold only some members' data, so the surplus and the tax mean nothing; add " + input("own"));
  for (const DayResult& day : settled.days) {
    if (day.traded) days_.push_back(day.day);
  }
}

bool ComparedPeriod::can_compute(const std::string& account, Charge charge) const {
  return charge != Charge::interest && (!own || own->works_out(account, charge)) &&
         !(request_.scope.day && is_tax(charge));
}

bool ComparedPeriod::covers_total() const {
  const auto is_worked_out = [&](const std::string& account) {
    return std::ranges::all_of(all_charges,
                               [&](Charge each) { return each == Charge::interest || can_compute(account, each); });
  };
  return set_aside.empty() && unstated_charges_.empty() && (!own || own->is_whole) &&
         std::ranges::all_of(stated_accounts_, is_worked_out);
}

void ComparedPeriod::check_total(const ExportedStatement& statement) {
  const Money sum = Statement{.lines = statement.lines}.total();
  if (sum != statement.total && !request_.scope.day)
    wrong_totals.emplace_back(statement.account, sum - statement.total);
}

void ComparedPeriod::compare_file() {
  const std::set<std::string>& accounts = own ? own->accounts : request_.scope.accounts;
  const StatedScope scope{request_.scope.period, request_.scope.day, accounts.size() == 1 ? *accounts.begin() : ""};
  StatedFigures stated;
  std::ranges::copy(read_stated_file(request_.path, request_.mapping, scope, request_.options, stated),
                    std::back_inserter(warnings));
  caution_layout(stated);
  compare(stated);
}

/// A few accounts at a time, since a national month has tens of millions of rows.
void ComparedPeriod::compare_export() {
  constexpr std::size_t rows_at_a_time = 2'000'000;
  if (!request_.mapping.entries.empty()) throw UsageError("an export needs no mapping");
  const std::vector<ExportedStatement> statements = read_export(request_.path);
  exported.emplace(statements.front().run, statements.front().issued);
  for (const ExportedStatement& each : statements) {
    if (each.run.period != request_.scope.period)
      throw Refusal("{} is from {}, not from {}", printable(each.folder), each.run.text(),
                    request_.scope.period.text());
    if (each.run.market != now_.market())
      throw Refusal("{} is from {}; give {}", printable(each.folder), each.run.text(),
                    input("market", name_of(each.run.market)));
    if (each.run != exported->first)
      throw Refusal("{} holds statements of both {} and {}; export each run to its own folder",
                    printable(request_.path), exported->first.text(), each.run.text());
  }
  const std::set<std::string>& asked = own ? own->accounts : request_.scope.accounts;
  for (auto next = statements.begin(); next != statements.end();) {
    StatedFigures stated;
    for (; next != statements.end() && (stated.rows < rows_at_a_time || stated.lines.contains(next->account)); ++next) {
      if (!asked.empty() && !asked.contains(next->account)) {
        others_.insert(next->account);
      } else {
        add_stated(*next, {request_.scope.period, request_.scope.day}, stated);
        check_total(*next);
      }
    }
    compare(stated);
  }
}

void ComparedPeriod::caution_layout(const StatedFigures& stated) {
  std::set<Date> days;
  std::set<std::string> mixed;
  for (const auto& [account, charges] : stated.lines) {
    for (const auto& [charge, line] : charges) {
      std::set<bool> timed;
      for (const StatedCell& cell : line.cells) {
        timed.insert(cell.time.span != StatedTime::Span::whole);
        if (cell.time.span != StatedTime::Span::whole) days.insert(cell.time.end.day);
      }
      if (timed.size() > 1) mixed.insert(account + " " + name_of(charge));
    }
  }
  if (!mixed.empty())
    warnings.emplace_back("rows with a time and rows with none were added up, so a subtotal counts twice: " +
                          some_of(mixed));
  if (!days.empty() && days.size() < days_.size())
    warnings.push_back(compose("the stated rows cover {} of our {}; to compare one day, add {}", days.size(),
                               counted(days_.size(), "day"), input("day")));
}

void ComparedPeriod::choose_lines(StatedFigures& stated) {
  const std::set<std::string>& asked = own ? own->accounts : request_.scope.accounts;
  std::erase_if(stated.lines, [&](const auto& entry) {
    const bool wanted = asked.empty() || asked.contains(entry.first);
    (wanted ? stated_accounts_ : others_).insert(entry.first);
    return !wanted;
  });
  for (auto& entry : stated.lines) {
    std::erase_if(entry.second, [&](const auto& line) {
      stated_charges_.insert(line.first);
      if (can_compute(entry.first, line.first)) return false;
      const Line* estimate = find_in(ours_, LineKey{{entry.first, ""}, line.first});
      set_aside.add({entry.first, name_of(line.first), total_stated(line.second).text(),
                     estimate != nullptr ? estimate->amount.text() : ""});
      return true;
    });
  }
  for (const auto& [key, line] : ours_) {
    if (!stated.lines.contains(key.account) || !can_compute(key.account, key.charge)) continue;
    // Only an own settlement gives every contract a line rental.
    const bool expected =
        is_memo(key.charge) ? false : stated.complete || stated_charges_.contains(stated.heading_of(key.charge));
    if (expected) stated.line(key.account, key.charge);
    if (!expected && !is_memo(key.charge)) unstated_charges_.insert(key.charge);
  }
}

void ComparedPeriod::compare(StatedFigures& stated) {
  choose_lines(stated);
  stated.sort();
  const bool has_detail = std::ranges::any_of(stated.lines, [](const auto& entry) {
    return std::ranges::any_of(entry.second, [](const auto& line) { return line.second.has_detail(); });
  });
  const auto match = [&](std::size_t i) {
    stated.match(*(own ? own->settle_day(days_[i]) : now_.settle_day(days_[i], request_.scope.quantities)));
  };
  if (has_detail) in_order(days_.size(), now_.threads(), match, nullptr);
  comparison.add(stated, ours_);
}

/// Figures for most of a market are taken to be for all of it. An adjustment has only the accounts that changed.
void ComparedPeriod::compare_unstated_accounts() {
  std::set<std::string> unstated;
  for (const auto& entry : ours_) {
    const std::string& account = entry.first.account;
    if (!stated_accounts_.contains(account) && account != operator_account) unstated.insert(account);
  }
  if (unstated.empty()) return;
  if (unstated.size() >= stated_accounts_.size() || (exported && exported->first.kind == RunKind::adjustment)) {
    warnings.emplace_back("not compared, as nothing is stated for them: " + some_of(unstated));
    return;
  }
  StatedFigures nothing;
  nothing.complete = exported.has_value();
  nothing.nets_contracts = request_.mapping.nets_contracts();
  for (const std::string& account : unstated) nothing.lines[account];
  compare(nothing);
  warnings.push_back("nothing is stated for " + some_of(unstated) + "; to compare only some accounts, add " +
                     input("account"));
}

}  // namespace tuos
