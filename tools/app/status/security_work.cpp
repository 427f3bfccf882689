// Work on notices and security, and for members that join or leave.

#include "billing/prudential/compliance.hpp"
#include "billing/prudential/initial_assessment.hpp"
#include "billing/prudential/notices.hpp"
#include "billing/prudential/security_rules.hpp"
#include "billing/prudential/standing.hpp"
#include "tools/app/status/work_sources.hpp"

namespace tuos {
namespace {

class SecurityWork {
 public:
  SecurityWork(const WorkScope& scope, const Books& books, const Ledger& ledger, Work& work)
      : scope_(scope), books_(books), rules_(books.reference.rules), ledger_(ledger), work_(work) {}

  /// A revocation is listed with its suspension.
  void add_notices() {
    const NoticeRequest request = NoticeRequest::without_estimate(scope_.at);
    for (const Timed<Notice>& each : notices_due(books_, ledger_, request)) {
      if (each.event != 0 || each.kind == NoticeKind::revocation) continue;
      const std::string kind = name_of(each.kind);
      const auto* assessed = std::get_if<cause::Assessment>(&each.cause);
      // Next year's is to be confirmed before that year begins (Rules 3.15.4.1).
      const Date last_day = assessed == nullptr ? dawn : Date::of(assessed->year, 1, 1).value_or(dawn) - 1;
      work_.push_back({WorkKind::notice, each.member, each.kind == NoticeKind::suspension ? std::nullopt : each.amount,
                       end_of(std::max(last_day, scope_.today())),
                       fmt::format("issue its {} notice{}{}", kind, each.about.empty() ? "" : ": ", each.about),
                       advice(Op::notices, {{"issue"}, {"member", each.member}, {"kind", kind}})});
    }
  }

  /// Once one is missed, the operator's work is the notice that follows.
  void add_demands(const std::string& member) {
    const Compliance compliance(books_, ledger_, member, scope_.at);
    for (const auto* demands :
         {&compliance.margin_calls, &compliance.defaults, &compliance.replacements, &compliance.top_ups}) {
      for (const Demand& each : *demands) {
        if (!each.open() || (scope_.is_operators() && scope_.at > each.deadline)) continue;
        work_.push_back(
            {WorkKind::demand, member, each.rest, to_the_minute(each.deadline),
             fmt::format("{} the {} notice {}", scope_.is_operators() ? "import what it pays or posts for" : "meet",
                         name_of(each.notice->kind), each.notice->event),
             provision_by(member)});
      }
    }
  }

  /// Rules 3.15.8.2.
  void add_suspensions() {
    for (const Suspended& each : suspended_members(books_, ledger_, scope_.at)) {
      const Date last_day = last_revocation_day(each.notice->at, rules_);
      const Input member("member", each.notice->member);
      const auto add = [&](Moment due, const std::string& what, const Message& step) {
        work_.push_back(
            {.kind = WorkKind::suspension, .subject = member.value, .due = due, .what = what, .step = step});
      };
      if (scope_.today() <= last_day) {
        if (each.remedied)
          add(end_of(last_day), "its suspension is due for revocation", advice(Op::notices, {{"issue"}, member}));
      } else if (each.remedied && was_remedied_by(member.value, last_day)) {
        add(end_of(last_day), "its revocation is overdue, and can only be dated up to " + last_day.text(),
            advice(Op::member_reinstate, {member, {"reason"}, {"at", last_day.text()}}));
      } else if (!each.remedied) {
        add(never, "only if you determine that it cannot rectify the default",
            advice(Op::member_deregister, {member, {"reason"}}));
      }
    }
  }

  /// Rules 3.15.5.1. It is listed from a month before its replacement is due, unless other security takes its place.
  void add_expiry(const Timed<Security>& held) {
    constexpr int days_ahead = 31;
    const Date end = held.valid.to;
    const Date today = scope_.today();
    if (end == eternity || !held.valid.contains(today) || books_.cash.has_left(held.member, end_of(end))) return;
    const Date last_day =
        rules_.calendar.subtract_working_days(end, rules_.whole(Parameter::replacement_working_days, end));
    const Money lost = std::min(books_.cash.value_of(held), security_on(books_.cash, held.member, end, never) -
                                                                security_on(books_.cash, held.member, end + 1, never));
    if (today + days_ahead < last_day || !lost.positive()) return;
    work_.push_back({WorkKind::security, held.member, lost, end_of(last_day),
                     fmt::format("{} expires on {}; {} what replaces it", held.id, end.text(),
                                 scope_.is_operators() ? "import" : "post"),
                     provision_by(held.member)});
  }

  void add_joiners() {
    const Register& parties = books_.reference.parties;
    const std::vector<Account> accounts = parties.accounts(eternity);
    for (const std::string& member : buyers_to_assess(books_, scope_.at)) {
      if (!scope_.concerns(member)) continue;
      const auto own = std::ranges::find(accounts, member, &Account::member);
      const bool is_ahead = own != accounts.end() && own->from > scope_.today();
      work_.push_back(
          {.kind = WorkKind::joining,
           .subject = member,
           .due = is_ahead ? end_of(own->from - 1) : never,
           .what = "it has no assessment of security, which a buyer needs before it trades (WESM Rules 3.15.2.1)",
           .step = advice(Op::member_project, {{"member", member}, {"amount"}, {"reason"}})});
    }
    for (const Account& each : accounts) {
      if (each.from <= scope_.today() || !scope_.concerns(each.member) || parties.account(each.id, scope_.today()))
        continue;
      const std::vector<Node> nodes = parties.nodes(each.from);
      if (std::ranges::count(nodes, each.id, &Node::account) > 0) continue;
      work_.push_back(
          {.kind = WorkKind::joining,
           .subject = each.member,
           .due = end_of(each.from - 1),
           .what = fmt::format("{} begins on {} with no node; register or transfer one", each.id, each.from.text()),
           .step = advice(Op::import, {{"path"}})});
    }
  }

  /// Rules 2.6. Its nodes go first. What it has with the operator goes back once its last period is billed and paid.
  void add_leaver(const std::string& member) {
    const Timed<Membership>* change = books_.cash.membership(member, never);
    if (change == nullptr || change->change != MemberChange::leaves) return;
    const Register& parties = books_.reference.parties;
    const Date gone = change->from.date();
    const auto add = [&](std::optional<Money> amount, Moment due, const std::string& what, const Message& step) {
      work_.push_back({WorkKind::leaving, member, amount, due, what, step});
    };
    const Date day = std::max(gone, scope_.today());
    for (const Node& node : parties.nodes(day)) {
      if (parties.holder(node.account, day).member != member) continue;
      add({}, end_of(gone - 1), fmt::format("it leaves on {}; transfer or retire its node {}", gone.text(), node.id),
          advice(Op::register_transfer, {{"node", node.id}, {"to"}, {"from", gone.text()}, {"reason"}}));
    }
    const bool is_billed = std::ranges::any_of(books_.runs, [&](const RunBills& run) {
      return run.id.kind == RunKind::final && run.id.period >= Period::containing(gone - 1);
    });
    if (!is_billed || scope_.today() < gone || !ledger_.debts(member).empty() || !ledger_.dormant(member).empty())
      return;
    if (const Money prepaid = ledger_.prepaid(member); prepaid.positive())
      add(prepaid, never, "it has left; refund its prepayment",
          advice(Op::payment_refund, {{"member", member}, {"amount", prepaid.text()}, {"reference"}, {"reason"}}));
    for (const auto& [id, held] : books_.cash.securities) {
      const Money value = held.member == member ? books_.cash.value_of(held) : Money{};
      if (!value.positive() || (held.form != SecurityForm::cash && held.valid.to < scope_.today()) ||
          !is_releasable(held))
        continue;
      add(value, never, "it has left; give back its security " + id,
          advice(Op::security_refund, {{"id", id}, {"amount", value.text()}, {"reference"}}));
    }
  }

 private:
  /// The operator records what a member provides, and the member sees what is lacking.
  Message provision_by(const std::string& member) const {
    return scope_.is_operators() ? advice(Op::import, {{"path"}}) : advice(Op::prudential, {{"member", member}});
  }

  bool was_remedied_by(const std::string& member, Date day) const {
    const std::vector<Suspended> then = suspended_members(books_, Ledger(books_, {end_of(day)}), end_of(day));
    return std::ranges::any_of(then,
                               [&](const Suspended& each) { return each.notice->member == member && each.remedied; });
  }

  bool is_releasable(const Security& held) const {
    CashRecords without = books_.cash;
    without.securities.erase(held.id);
    try {
      require_releasable(books_, without, held.member, scope_.at);
      return true;
    } catch (const Refusal&) {
      return false;
    }
  }

  const WorkScope& scope_;
  const Books& books_;
  const Rulebook& rules_;
  const Ledger& ledger_;
  Work& work_;
};

}  // namespace

void add_security_work(const WorkScope& scope, const Books& books, const Ledger& ledger, Work& work) {
  SecurityWork security(scope, books, ledger, work);
  if (scope.is_operators()) {
    security.add_notices();
    security.add_suspensions();
  }
  for (const auto& entry : books.cash.notices) {
    if (scope.concerns(entry.first)) security.add_demands(entry.first);
  }
  for (const auto& entry : books.cash.securities) {
    if (scope.concerns(entry.second.member)) security.add_expiry(entry.second);
  }
  security.add_joiners();
  for (const auto& entry : books.cash.memberships) {
    if (scope.concerns(entry.first)) security.add_leaver(entry.first);
  }
}

}  // namespace tuos
