// Beginning from a ledger that was drawn up before.

#include "billing/cash/ledger.hpp"

namespace tuos {
namespace {

/// Adds a list of numbers to a digest, in which the order of the lists does not matter. The mixing is SplitMix64's.
void ground(InputDigest& input_digest, std::initializer_list<std::int64_t> numbers) {
  for (std::size_t lane = 0; lane < input_digest.size(); ++lane) {
    std::uint64_t mixed = lane;
    for (const std::int64_t number : numbers) {
      mixed += static_cast<std::uint64_t>(number) + 0x9E37'79B9'7F4A'7C15;
      mixed = (mixed ^ mixed >> 30) * 0xBF58'476D'1CE4'E5B9;
      mixed = (mixed ^ mixed >> 27) * 0x94D0'49BB'1331'11EB;
      mixed ^= mixed >> 31;
    }
    input_digest.at(lane) += mixed;
  }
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
      const auto said = static_cast<std::int64_t>(std::hash<std::string>()(value));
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
