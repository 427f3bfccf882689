#include "tests/histories/history_log.hpp"

#include <algorithm>

#include "events/memory_log.hpp"
#include "projections/dependents.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

std::string default_rules() { return read_file(source_path("tools/app/defaults/parameters.csv")); }

/// The defaults that the books read. Every step folds them again, so invented bills do without the rest.
const std::string& rules_of_the_books() {
  static const std::string rows = [] {
    std::string text = "parameter,value,from\n";
    for (const Record& row : parse_csv(default_rules())) {
      const Parameter parameter = named<Parameter>(row.at("parameter")).value();
      const bool of_time = parameter == Parameter::interest_year_days || parameter == Parameter::payment_hour ||
                           parameter == Parameter::payout_working_days;
      if (of_time || parameter >= Parameter::default_interest_margin)
        text += fmt::format("{},{},\n", row.at("parameter"), row.at("value"));
    }
    return text;
  }();
  return rows;
}

}  // namespace

HistoryLog::HistoryLog(const std::vector<std::string>& members, Bills bills, bool snapshots)
    : bills_(bills), session_({.keep_after = snapshots ? 1 : Settings{}.keep_after}, std::make_shared<MemoryLog>()) {
  import_text(session_, (bills == Bills::settled ? default_rules() : rules_of_the_books()) + "interest_rate,6.25,\n");
  if (bills == Bills::with_options) {
    import_text(session_,
                "parameter,value,from\nreceipt_order,kind,\nvat_in_default,no,\npayout_set_off,all,\n"
                "exposure_notice_days,30,\n");
  }
  std::string accounts = "account,name,category\n";
  for (const std::string& member : members) {
    if (member != operator_account) accounts += fmt::format("{0},{0},customer\n", member);
  }
  enter_file(accounts, {});
}

void HistoryLog::enter_file(const std::string& csv, Moment at) {
  session_.settings.at = at;
  import_text(session_, csv);
  read_again();
}

void HistoryLog::read_again() {
  books_.reset();
  now_ = session_.view();
  books_.emplace(books_with_journal(now()));
}

bool HistoryLog::gave(std::size_t number, Position event) const {
  return holds(number) && std::ranges::count(entered_.at(number), event) > 0;
}

const RunBills* HistoryLog::run_of(std::size_t number) const {
  const auto run = std::ranges::find_if(books().runs, [&](const RunBills& each) { return gave(number, each.event); });
  return run == books().runs.end() ? nullptr : &*run;
}

ByName<Payout> HistoryLog::payouts_of(std::size_t number) const {
  ByName<Payout> payouts;
  for (const Timed<Payout>& each : books().cash.payouts) {
    if (gave(number, each.event)) payouts[each.member] = static_cast<const Payout&>(each);
  }
  return payouts;
}

std::optional<Entry> HistoryLog::resolved(Entry entry) const {
  using enum Entry::Kind;
  if (entry.kind == payout_return) {
    for (const Timed<Payout>& each : books().cash.payouts) {
      if (!gave(entry.about, each.event) || each.member != entry.member) continue;
      entry.reference = fmt::format("{}-{}", each.run.text(), each.event);
      return entry;
    }
    return std::nullopt;
  }
  if (std::ranges::count(std::array{funds, deferral, waiver, write_off, payout}, entry.kind) == 0) return entry;
  const RunBills* billed = run_of(entry.about);
  if (billed == nullptr) return std::nullopt;
  entry.run = billed->id;
  return entry;
}

bool HistoryLog::enter(std::size_t number, const Entry& entry) {
  const std::optional<Entry> whole = resolved(entry);
  if (!whole) return false;
  session_.settings.at = entry.at;
  bool refused = false;
  try {
    perform(session_, *whole, bills_);
  } catch (const Refusal&) {
    refused = true;
  }
  std::vector<Position> added;
  for (const Event& event : session_.log().read({.after = now().position(), .undated = true}))
    added.push_back(event.position);
  if (added.empty()) return false;
  // The charges of a run that was then refused.
  if (refused) perform_voiding(session_, added);
  if (!refused) entered_[number] = added;
  read_again();
  return !refused;
}

void HistoryLog::withdraw(std::size_t number) {
  if (!holds(number)) return;
  std::set<std::size_t> going{number};
  std::vector<Position> positions;
  for (std::size_t known = 0; std::exchange(known, going.size()) != going.size();) {
    positions.clear();
    for (const std::size_t each : going) std::ranges::copy(entered_.at(each), std::back_inserter(positions));
    std::vector<Event> targets;
    targets.reserve(positions.size());
    for (const Position position : positions) targets.push_back(session_.log().at(position));
    for (const Dependent& dependent : dependents_of(now(), targets)) {
      for (const auto& other : entered_) {
        if (gave(other.first, dependent.event)) going.insert(other.first);
      }
    }
  }
  perform_voiding(session_, positions);
  for (const std::size_t each : going) entered_.erase(each);
  read_again();
}

}  // namespace tuos::testing
