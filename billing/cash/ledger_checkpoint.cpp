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

}  // namespace

/// An event never changes, so its position stands for all that it says.
InputDigest Ledger::input_digest(const std::vector<Step>& steps, Moment until) const {
  InputDigest all{};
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
      const auto said = static_cast<std::int64_t>(XXH3_64bits(value.data(), value.size()));
      if (from <= until.date()) ground(all, {static_cast<std::int64_t>(parameter), from.days, said});
    }
  }
  // A later holiday can move a due time that is already in the ledger.
  for (const auto& holiday : rules_.calendar.holidays()) ground(all, {0, 0, 0, 0, holiday.first.days});
  return all;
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
