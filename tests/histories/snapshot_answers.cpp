#include "tests/histories/snapshot_answers.hpp"

#include "billing/cash/ledger.hpp"
#include "billing/cash/payout.hpp"
#include "events/cash_events.hpp"
#include "projections/cache/snapshot_bytes.hpp"
#include "projections/cache/snapshot_taking.hpp"
#include "projections/treasury.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

std::vector<std::string> answers_from(const LogView& view, Moment at) {
  const Books books = books_of(view);
  std::vector<std::string> all{joined(books.members(at.date()))};
  try {
    all.push_back(packed(Ledger::checkpoint(books, at).state()));
    const NoticeRequest request{.at = at, .unbilled = [](const std::string& /*member*/) { return Money{}; }};
    for (const Timed<Notice>& each : notices_due(books, request)) all.push_back(to_event(each).body);
    if (books.runs.empty()) return all;
    for (const PlannedPayout& plan : plan_payout(books, books.runs.back().id, at))
      all.push_back(to_event(plan.payout).body);
  } catch (const Refusal& refusal) {
    all.emplace_back(refusal.what());
  }
  return all;
}

}  // namespace

int expect_same_with_snapshots(const LogView& whole, Moment first, Moment last, Random& random) {
  // A snapshot is taken only where a batch ends.
  std::vector<Position> ends{whole.position()};
  for (const Event& event : whole.undated_events()) {
    if (event.batch > 1 && event.batch == event.position) ends.push_back(event.batch - 1);
  }
  std::ranges::sort(ends);
  const auto time_from = [&](Moment earliest) {
    return Moment{random.between(earliest.microseconds, last.microseconds)};
  };
  int resumed = 0;
  for (int trial = 0; trial < 4; ++trial) {
    const std::int64_t taken_at = random.between(0, std::ssize(ends) - 1);
    const Moment time = time_from(first);
    const auto snapshot =
        std::make_shared<const Snapshot>(unpacked_snapshot(packed(snapshot_of(whole.at(ends[taken_at]), time))));
    const Position asked =
        ends[std::clamp<std::int64_t>(taken_at + random.between(-3, trial == 0 ? 40 : 6), 0, std::ssize(ends) - 1)];
    const LogView quick(whole.source(), asked, 1, snapshot);
    const Moment at = time_from(random.one_in(5) ? first : time);
    EXPECT_EQ(answers_from(quick, at), answers_from(whole.at(asked), at))
        << "taken at " << snapshot->position << " and " << time.text() << ", asked at " << asked << " and "
        << at.text();
    const Books books = books_of(quick);
    resumed += Ledger(books, {at}).resumed() ? 1 : 0;
  }
  return resumed;
}

}  // namespace tuos::testing
