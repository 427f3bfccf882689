#include "tools/app/cash/collection.hpp"

#include <algorithm>

#include "billing/cash/act_rules.hpp"
#include "events/cash_events.hpp"
#include "events/reference_events.hpp"
#include "projections/acts.hpp"
#include "projections/treasury.hpp"
#include "tools/app/cash/payouts.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

[[noreturn]] void refuse_unknown_payment(const LogView& now, const std::string& reference) {
  if (const Timed<Payout>* payout = listed_payout(now.cash(), reference)) {
    throw Refusal("{} is a payout. If the bank sent it back, {}; if it never left, {}.", reference,
                  advice(Op::payout_returned, {{"reference", reference}}),
                  advice(Op::withdraw, {{"event", payout->event}}));
  }
  if (const auto refund = return_of_refund(now.cash(), reference)) {
    throw Refusal("{} is a refund. If the bank sent it back, {}; if it never left, {}.", reference,
                  advice(Op::payout_returned, {{"reference", reference}}),
                  advice(Op::withdraw, {{"event", refund->refund}}));
  }
  if (const Event* funds = now.holder_of(to_event(Funding{.reference = reference}).key))
    throw Refusal("{} is other funds, not a payment. If they were entered in error, {}.", reference,
                  advice(Op::withdraw, {{"event", funds->position}}));
  throw Refusal("there is no payment {}; {} lists a member's", printable(reference),
                advice(Op::ledger_history, {{"member"}}));
}

/// The latest for the run and member, if it has the same instalments.
const Timed<Deferral>* same_order(const CashRecords& cash, const Deferral& deferral) {
  const Timed<Deferral>* latest = nullptr;
  for (const Timed<Deferral>& each : cash.deferrals)
    latest = each.run == deferral.run && each.member == deferral.member ? &each : latest;
  return latest != nullptr && latest->dues == deferral.dues ? latest : nullptr;
}

}  // namespace

Report reverse_payment(const Session& session, const std::string& reference, const std::string& reason) {
  UnitOfWork work(session, reason);
  const Moment at = session.settings.at;
  const EnteredReceipt* receipt = work.before.cash().receipt(reference);
  if (receipt == nullptr) refuse_unknown_payment(work.before, reference);
  const std::string what = fmt::format("the reversal of {} from {}", pesos(receipt->amount), receipt->member);
  if (receipt->reversal) return already_recorded(work, receipt->reversal->event, what);
  if (at < std::min(receipt->received, receipt->at))
    throw Refusal("payment {} was received {}, after {}; check {}", reference, receipt->received.text(), at.text(),
                  input("at"));
  require_allowed(books_of(work.before), append_anew(work, to_event(Reversal{reference}, receipt->member)));
  work.commit();
  return recorded(LogWriter::Outcome::added, work, what);
}

Report refund_prepayment(const Session& session, const Refund& refund, const std::string& reason,
                         const std::string& file_path) {
  UnitOfWork work(session, reason);
  require_member(work.before, refund.member);
  return record_refund(work, to_event(refund), fmt::format("a refund of {} to {}", pesos(refund.amount), refund.member),
                       file_path);
}

Report defer_payment(const Session& session, const DeferralRequest& request) {
  UnitOfWork work(session, request.reason);
  const Moment at = session.settings.at;
  const Books books = books_of(work.before);
  const std::vector<Moment> dues = instalment_dues(request.first_due, request.instalments, books.reference.rules);
  Report report;
  Table table{{"member"},    {"run"},     {"deferred", Cells::decimal}, {"instalments", Cells::count},
              {"first_due"}, {"last_due"}};
  for (const std::string& member : std::set(request.members.begin(), request.members.end())) {
    const Deferral deferral{
        .run = request.run, .member = member, .dues = dues, .waives_interest = request.waives_interest};
    const Timed<Deferral>* same = same_order(books.cash, deferral);
    const bool stands = same != nullptr && same->at <= at;
    if (stands && same->waives_interest != deferral.waives_interest)
      throw Refusal("event {} defers that with the interest treated otherwise; {} first", same->event,
                    advice(Op::withdraw, {{"event", same->event}}));
    if (stands) {
      report.announce(fmt::format("Nothing was recorded for {0}: event {1} already defers it so, dated {2}, for '{3}'.",
                                  member, same->event, same->at.text(), same->reason));
    } else {
      require_allowed(books, append_anew(work, to_event(deferral)));
    }
    if (same != nullptr && !stands) {
      work.append(voiding_of(event_in(work.before, same->event)));
      report.announce(
          fmt::format("For {} this replaces event {}, which was dated {}.", member, same->event, same->at.text()));
    }
    table.add({member, request.run.text(), deferrable(books, request.run, member, stands ? same->at : at).text(),
               std::to_string(dues.size()), dues.front().text(), dues.back().text()});
  }
  work.commit();
  report.add(std::move(table));
  return report;
}

Report relieve(const Session& session, EventType type, Relief relief, const std::string& reason) {
  UnitOfWork work(session, reason);
  const Moment at = session.settings.at;
  require_member(work.before, relief.member);
  const bool waiving = type == EventType::waiver;
  const auto& earlier = waiving ? work.before.cash().waivers : work.before.cash().write_offs;
  if (const auto same = std::ranges::find(earlier, relief.reference, &Relief::reference);
      same != earlier.end() && relief.amount.zero())
    relief.amount = same->amount;
  if (relief.amount.zero()) {
    const Books books = books_of(work.before);
    require_billed(books, relief.run, at);
    relief.amount = most_relief(books, waiving ? LimitedAct::Kind::waiver : LimitedAct::Kind::write_off, relief.run,
                                relief.member, at);
  }
  if (relief.amount.zero()) {
    throw Refusal("{} has {} on {} at {}; see {}", relief.member, waiving ? "no default interest" : "no debt",
                  relief.run.period.text(), at.text(), advice(Op::ledger_history));
  }
  Report report = record_act(work, to_event(relief, type),
                             fmt::format("a {} of {} for {} on {}", name_of(type), pesos(relief.amount), relief.member,
                                         relief.run.period.text()));
  if (!waiving)
    report.advise(
        compose("The debt lies dormant until it is recovered. {} shows who bears it.", advice(Op::ledger_written_off)));
  return report;
}

}  // namespace tuos
