#include "tests/histories/entry.hpp"

#include "tests/histories/invented_run.hpp"
#include "tools/app/billing/issuing.hpp"
#include "tools/app/cash/collection.hpp"
#include "tools/app/cash/payouts.hpp"
#include "tools/app/data/voiding.hpp"
#include "tools/app/import/import.hpp"
#include "tools/app/prudential/notice_issuing.hpp"
#include "tools/app/prudential/securities.hpp"

namespace tuos::testing {
namespace {

constexpr const char* stated_reason = "Decided";

std::string file_of(const Entry& fact) {
  const std::string date = fact.time.date().text();
  switch (fact.kind) {
    case Entry::Kind::receipt:
      return fmt::format("payment,member,amount,received\n{},{},{},{}:{:02}\n", fact.reference, fact.member,
                         fact.amount.text(), fact.time.text(), fact.time.second_of_day() % 60);
    case Entry::Kind::security:
      return fmt::format("security,member,form,amount,from\nS-{0},{0},cash,{1},{2}\n", fact.member, fact.amount.text(),
                         date);
    case Entry::Kind::rate: return fmt::format("parameter,value,from\ninterest_rate,{},{}\n", fact.amount.text(), date);
    default: return fmt::format("holiday,name\n{},Proclamation {}\n", date, fact.reference);
  }
}

/// A final's charges replace those of its preliminaries, and an adjustment's are added.
void settle_and_issue(const Session& session, const Entry& entry) {
  const RunId& id = entry.run;
  const bool adjusts = id.kind == RunKind::adjustment;
  std::string charges = "charge,account,day,amount,reason\n";
  for (const auto& [member, amount] : entry.bills) {
    if (member == operator_account) continue;
    charges += fmt::format("{0}-{1},{1},{2},{3},Invented\n", adjusts ? entry.reference : id.period.text(), member,
                           id.period.last_day().text(), amount.text());
  }
  import_text(session, charges);
  issue_run(session, {.period = id.period, .kind = id.kind, .reason = stated_reason, .override_reason = "Late"});
}

/// Kind by kind, so as to suspend nobody. Only a slip names a member, which it may also suspend.
void send_notices(const Session& session, const std::string& member) {
  if (!member.empty()) issue_notices(session, {.member = member});
  std::set<NoticeKind> kinds;
  for (const Timed<Notice>& each : notices_at(session.view(), session.settings.at, Delivery::hand)) {
    if (each.event == 0 && each.kind < NoticeKind::suspension) kinds.insert(each.kind);
  }
  for (const NoticeKind kind : kinds) issue_notices(session, {.kind = kind});
}

}  // namespace

void import_text(const Session& session, const std::string& csv) {
  import_upload(session, {.reason = stated_reason}, {.files = {{"entry.csv", csv}}});
}

void perform(const Session& session, const Entry& entry, Bills bills) {
  using enum Entry::Kind;
  const auto& [kind, at, member, reference, amount, time, id, amounts, about] = entry;
  const bool even = amount.units % 2 == 0;
  switch (kind) {
    case receipt:
    case security:
    case rate:
    case holiday: import_text(session, file_of(entry)); break;
    case projection: rule_on_member(session, {member, Ruling::projected, amount}, stated_reason); break;
    case run: bills == Bills::settled ? settle_and_issue(session, entry) : record_run(session, entry, bills); break;
    case reversal: reverse_payment(session, reference, stated_reason); break;
    case funds: record_funds(session, {reference, id, amount}, stated_reason); break;
    case drawdown:
      move_security(session,
                    {reference, "S-" + member, "", Move::drawdown, amount, bills == Bills::with_options && even},
                    stated_reason);
      break;
    case restoration:
      move_security(session, {reference, "S-" + member, "", Move::restoration, amount}, stated_reason);
      break;
    case refund: refund_prepayment(session, {reference, member, amount}, stated_reason); break;
    case deferral: defer_payment(session, {id, {member}, time.date(), 2, even, stated_reason}); break;
    case hold:
    case release: hold_payouts(session, {member, kind == hold}, stated_reason); break;
    case waiver: relieve(session, EventType::waiver, {reference, id, member, amount}, stated_reason); break;
    case write_off: relieve(session, EventType::write_off, {reference, id, member, amount}, stated_reason); break;
    case payout: pay_out(session, id, ""); break;
    case payout_return: return_payout(session, reference, stated_reason); break;
    case suspension: decide_standing(session, {member, NoticeKind::suspension}, stated_reason); break;
    case revocation: decide_standing(session, {member, NoticeKind::revocation}, stated_reason); break;
    case notices: send_notices(session, member); break;
  }
}

void perform_voiding(const Session& session, const std::vector<Position>& events) {
  void_events(session, {.events = events, .reason = "A slip"});
}

}  // namespace tuos::testing
