// Beginning from a ledger that was drawn up before.

#include <xxhash.h>

#include "billing/cash/ledger.hpp"

namespace tuos {
namespace {

/// Adds a list of numbers to a digest, in which the order of the lists does not matter.
void ground(InputDigest& input_digest, std::initializer_list<std::int64_t> numbers) {
  const XXH128_hash_t hash = XXH3_128bits(std::data(numbers), numbers.size() * sizeof(std::int64_t));
  input_digest[0] += hash.low64;
  input_digest[1] += hash.high64;
}

std::int64_t digest_of(std::string_view text) {
  return static_cast<std::int64_t>(XXH3_64bits(text.data(), text.size()));
}

}  // namespace

/// An event never changes, so its position stands for all that it says.
InputDigest Ledger::input_digest(const std::vector<Step>& steps, Moment until) const {
  InputDigest all{};
  ground(all, {books_.ledger_formulas.since});
  for (const auto& entry : books_.cash.notices) {
    for (const Timed<Notice>& each : entry.second) {
      if (each.kind == NoticeKind::suspension && !each.discretionary && each.at <= until) digest_grounds(each, all);
    }
  }
  for (const Step& step : steps) {
    if (step.at <= until)
      ground(all, {step.at.microseconds, static_cast<std::int64_t>(step.turn), step.event, step.detail});
  }
  for (const RunBills& run : books_.runs) {
    if (run.issued <= until || run.given) ground(all, {run.event});
  }
  for (const Timed<SecurityMove>& move : books_.cash.moves) {
    const Timed<Security>* held = find_in(books_.cash.securities, move.security);
    if (move.at <= until && held != nullptr) ground(all, {move.event, static_cast<std::int64_t>(held->form)});
  }
  for (const auto& [parameter, values] : rules_.settings()) {
    for (const auto& [from, value] : values) {
      if (from <= until.date()) ground(all, {static_cast<std::int64_t>(parameter), from.days, digest_of(value)});
    }
  }
  // A later holiday can move a due time that is already in the ledger.
  for (const auto& holiday : rules_.calendar.holidays()) ground(all, {0, 0, 0, 0, holiday.first.days});
  return all;
}

/// All that decides whether a suspension had its grounds, and is no step of the ledger's before it.
void Ledger::digest_grounds(const Timed<Notice>& suspension, InputDigest& all) const {
  const CashRecords& cash = books_.cash;
  const std::string& member = suspension.member;
  const auto note = [&](std::int64_t a, std::int64_t b = 0) { ground(all, {suspension.event, a, b}); };
  const auto note_own = [&](const auto& records) {
    for (const auto& each : records) {
      if (each.member == member) note(each.event);
    }
  };
  for (const auto& entry : cash.security_entries) note_own(entry.second);
  note_own(cash.extensions);
  note_own(value_in(cash.rulings, member));
  note_own(value_in(cash.memberships, member));
  for (const EnteredReceipt* each : cash.receipts_of(member)) {
    if (each->reversal) note(each->reversal->event);
  }
  for (const Timed<Notice>& each : cash.notices.at(member)) {
    if (each.at > suspension.at) continue;
    note(each.event, books_.known_until(each.at, each.event).microseconds);
    note(each.event, value_in(cash.received_late, each.event).days);
  }
  for (const auto& [id, event] : cash.force_majeure)
    note(digest_of(id + " " + event.member), digest_of(event.intervals.text()));
  for (const auto& entry : books_.disputes) {
    for (const DisputeStep& step : entry.second.steps) {
      if (step.at <= suspension.at)
        note(step.at.microseconds, digest_of(step.run.text() + name_of(step.step) + step.account + " " + step.member));
    }
  }
}

void Ledger::resume(std::vector<Step>& steps) {
  const LedgerCheckpoint* from = books_.checkpoint.get();
  if (from == nullptr || from->at > horizon_ || input_digest(steps, from->at) != from->input_digest) return;
  state() = from->state();
  std::erase_if(steps, [&](const Step& step) { return step.at <= from->at; });
  resumed_ = true;
}

LedgerCheckpoint Ledger::checkpoint(const Books& books, Moment at) {
  Ledger ledger(books, {at});
  Hindsight hindsight{.horizon = at};
  std::vector<Step> steps = ledger.list_steps();
  ledger.list_receipts(steps, hindsight);
  const auto take = [](auto&... parts) { return std::make_shared<const LedgerState>(std::move(parts)...); };
  return {.at = at, .input_digest = ledger.input_digest(steps, at), .state = [held = std::apply(take, ledger.state())] {
            return *held;
          }};
}

}  // namespace tuos
