#include "tools/app/status/survey.hpp"

#include "domain/platform/threads.hpp"
#include "projections/treasury.hpp"
#include "tools/app/status/work_sources.hpp"

namespace tuos {
namespace {

/// Those with trading, a run, or a release that has fallen due.
std::set<Period> known_periods(const LogView& now, const UnchangedPeriods& unchanged, Date today) {
  std::set<Period> periods = unchanged.traded_periods();
  for (const RunHeader& header : now.run_headers()) periods.insert(header.run.order.id.period);
  for (const auto& entry : now.reference().orders.releases) {
    const Release& release = entry.second.value;
    for (Period each = release.period; release.falls_in(each) && each.first_day() < today; each = each.plus(1))
      periods.insert(each);
  }
  return periods;
}

/// The first period after those billed in which a node was registered, and of which nothing is loaded.
void add_missing_period(const LogView& now, const std::set<Period>& known, Date today, Work& work) {
  Period last = *known.begin();
  for (const RunHeader& header : now.run_headers()) last = std::max(last, header.run.order.id.period);
  for (Date day = last.last_day() + 1; day < today; ++day) {
    const Period period = Period::containing(day);
    if (known.contains(period) || now.reference().parties.nodes(day).empty()) continue;
    work.push_back({.kind = WorkKind::data,
                    .subject = period.text(),
                    .due = end_of(timetable(period, now.reference().rules).preliminary),
                    .what = "none of its data is loaded",
                    .step = advice(Op::import, {{"path"}}),
                    .cycle = Cycle{period}});
    return;
  }
}

bool is_proposed(const WorkItem& item, const Request& request) {
  const Message::Piece& step = item.step.pieces().front();
  return step.operation != Op::import && name_of(step.operation.value()) == request.operation &&
         std::ranges::all_of(step.inputs,
                             [&](const Input& each) {
                               return each.value.empty() || each.name == "amount" ||
                                      std::ranges::count(request.inputs, each.name + "=" + each.value) > 0;
                             }) &&
         (std::ranges::count(step.inputs, "market", &Input::name) > 0 ||
          std::ranges::count(request.inputs, "market=reserve") == 0);
}

/// A proposal takes the place of the item that it answers, and is due no later than that.
void add_proposals(const LogView& now, Date today, const Obstacle& obstacle, Work& work) {
  for (const HeldProposal& each : proposals_in(now, obstacle)) {
    if (!each.is_open()) continue;
    WorkItem answered;
    if (const auto item =
            std::ranges::find_if(work, [&](const WorkItem& one) { return is_proposed(one, each.request); });
        item != work.end()) {
      answered = *item;
      work.erase(item);
    }
    const Input number("proposal", each.event);
    const bool waits = each.state == ProposalState::waiting;
    const bool is_held = !each.request.operation.empty();
    work.push_back({.kind = WorkKind::proposal,
                    .subject = each.step,
                    .amount = answered.amount,
                    .due = std::min(answered.due, end_of(today)),
                    .what = waits ? compose("waits for a second person; read {} first", advice(Op::proposals, {number}))
                            : is_held ? "approved, and not carried out"
                                      : "approved; give its command again",
                    .step = advice(waits     ? Op::approve
                                   : is_held ? Op::proposals_carry_out
                                             : Op::proposals,
                                   {number})});
  }
}

void add_work_of_books(const WorkScope& scope, const Books& books, const Ledger& ledger, Work& work) {
  add_cash_work(scope, books, ledger, work);
  add_security_work(scope, books, ledger, work);
  if (scope.is_operators()) add_bank_work(scope, books, ledger, work);
}

void sort_by_urgency(Work& work) {
  std::ranges::stable_sort(work, {}, [](const WorkItem& each) { return std::pair(each.due, each.kind); });
}

}  // namespace

Survey::Survey(const LogView& now, Moment at, std::optional<Period> only, const Obstacle& obstacle) {
  const WorkScope scope{now, at};
  Work of_books;
  const BackgroundWork surveying(now.threads() > 1, [&] {
    try {
      const Books books = books_of(now);
      const Ledger ledger = Ledger::as_known(books, at);
      cash = cash_status(books, ledger, at, only);
      if (!only) std::ranges::copy(mended_books(now, at), std::back_inserter(cash));
      add_work_of_books(scope, books, ledger, of_books);
    } catch (const Refusal& refusal) {
      of_books.push_back({.subject = "ledger",
                          .due = end_of(at.date()),
                          .what = refusal.message(),
                          .step = advice(Op::import, {{"path"}})});
      cash.push_back({StatusTopic::cash, "ledger", "", refusal.message()});
    }
  });
  const UnchangedPeriods unchanged(now);
  const std::set<Period> all = only ? std::set{*only} : known_periods(now, unchanged, at.date());
  bool is_own = false;
  for (const Period period : all) {
    const std::size_t listed = periods.size();
    for (const PeriodStatus& each : period_status(now, unchanged, period, at.date())) {
      is_own |= each.is_own;
      if (!each.needs_work && period != *all.rbegin()) continue;
      warnings.insert(each.warnings.begin(), each.warnings.end());
      work.insert(work.end(), each.work.begin(), each.work.end());
      periods.push_back(each);
    }
    quiet += periods.size() == listed ? 1 : 0;
  }
  if (all.empty()) work.push_back({.what = "no market data is loaded yet", .step = advice(Op::import, {{"path"}})});
  if (!all.empty() && !only && !is_own) add_missing_period(now, all, at.date(), work);
  add_case_work(scope, work);
  add_mail_work(scope, work);
  add_publishing_work(scope, work);
  surveying.finish();
  if (!is_own) work.insert(work.end(), of_books.begin(), of_books.end());
  if (only) std::erase_if(work, [&](const WorkItem& each) { return !each.cycle || each.cycle->period != *only; });
  if (now.reference().rules.needs_two_persons()) add_proposals(now, at.date(), obstacle, work);
  sort_by_urgency(work);
}

Work member_work(const LogView& now, Moment at, const std::string& member) {
  const WorkScope scope{now, at, member};
  const Books books = books_of(now);
  Work work;
  add_case_work(scope, work);
  add_work_of_books(scope, books, Ledger::as_known(books, at), work);
  for (WorkItem& each : work) {
    constexpr std::array through_operator{WorkKind::claim, WorkKind::joining, WorkKind::leaving};
    if (std::ranges::count(through_operator, each.kind) > 0) each.what += "; the operator records it";
  }
  sort_by_urgency(work);
  return work;
}

}  // namespace tuos
