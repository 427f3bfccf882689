#include "billing/prudential/superseded/notices_1.hpp"

#include "billing/prudential/maximum_exposure.hpp"

namespace tuos::calculation_1 {
namespace {

constexpr std::string_view after_drawdown = "drawdown";

struct Standing {
  Standing(const Books& books, const Ledger& ledger, const std::string& member, Moment at, const Horizon& horizon = {});

  bool exempt = false;
  Money trading_limit;
  Money security;
  Money unpaid;
  Money preliminary;
  Money prepaid;

  Money exposure() const { return std::max(unpaid + preliminary - prepaid, Money{}); }
  Money shortfall() const { return exempt ? Money{} : std::max(exposure() - trading_limit, Money{}); }
};

Standing::Standing(const Books& books, const Ledger& ledger, const std::string& member, Moment at,
                   const Horizon& horizon)
    : exempt(books.cash.exempt(member, at)), unpaid(ledger.owes(member)), prepaid(ledger.prepaid(member)) {
  for (const auto& [id, held] : books.cash.securities) {
    if (held.member != member || !held.valid.contains(at.date())) continue;
    const Money value = books.cash.value_of(held, horizon.time);
    security += value;
    if (held.form != SecurityForm::other) trading_limit += value;
  }
  std::map<Period, Money> unfinished;
  for (const RunBills& run : books.runs) {
    if (horizon.time && run.issued > *horizon.time) continue;
    unfinished[run.id.period] =
        run.id.kind == RunKind::preliminary ? std::max(-value_in(run.members(), member).net(), Money{}) : Money{};
  }
  for (const auto& [period, payable] : unfinished) preliminary += payable;
}

Money security_on(const CashRecords& cash, const std::string& member, Date day) {
  Money total;
  for (const auto& [id, held] : cash.securities) {
    if (held.member == member && held.valid.contains(day)) total += cash.value_of(held);
  }
  return total;
}

/// Works out one member's notices.
class Desk {
 public:
  Desk(const Books& books, const RulesAt& rules_at, const Ledger& ledger, const std::string& member,
       const NoticeRequest& request)
      : books_(books),
        rules_at_(rules_at),
        rules_(books.reference.rules),
        ledger_(ledger),
        member_(member),
        request_(request),
        at_(request.at),
        issued_(value_in(books.cash.notices, member)),
        standing_(books, ledger, member, at_) {
    const Timed<Notice>* latest = books.cash.standing(member, Moment{INT64_MAX});
    if (latest != nullptr && latest->kind == NoticeKind::deregistration) return;
    suspension_ = latest != nullptr && latest->kind == NoticeKind::suspension ? latest : nullptr;
    report_drawdowns();
    assess();
    call_margin();
    chase_debts();
    if (!ask_for_replacements()) ask_for_top_up();
    decide_standing();
  }

  std::vector<Timed<Notice>> found;

 private:
  bool was_issued(NoticeKind kind, const std::string& about) const {
    return std::any_of(issued_.begin(), issued_.end(),
                       [&](const Notice& each) { return each.kind == kind && each.about == about; });
  }

  void raise(NoticeKind kind, const std::string& about, std::optional<Money> amount) {
    Notice notice{member_, kind, about, amount, std::nullopt, request_.delivery};
    if (runs_in_working_days(kind))
      notice.due = working_day_deadline(kind, day_received(at_, request_.delivery, rules_), rules_);
    if (kind == NoticeKind::default_notice)
      notice.due = to_the_minute(at_, rules_.whole(Parameter::default_remedy_hours, at_.date()));
    found.push_back({notice, 0, 0, at_});
  }

  bool is_missed(const Notice& notice) const {
    return runs_in_working_days(notice.kind) ? at_.date() > notice.due.value().date() : at_ > notice.due.value();
  }

  /// Lists an issued notice as unmet. If its time is up, that is grounds for suspension unless said otherwise.
  void keep_open(const Timed<Notice>& notice, bool suspends = true) {
    found.push_back(notice);
    unmet_ = true;
    if (suspends && is_missed(notice) && grounds_.empty())
      grounds_ = fmt::format("{} {}", name_of(notice.kind), notice.event);
  }

  /// Security posted since a notice, and for a margin call payments too (Rules 3.15.11.2).
  Money provided_since(const Timed<Notice>& notice) const {
    const bool margin = notice.kind == NoticeKind::margin_call;
    Money total;
    for (const auto& [id, held] : books_.cash.securities) {
      const bool counts = held.valid.from <= at_.date() && (!margin || held.form != SecurityForm::other);
      if (held.member == member_ && held.event > notice.event && counts) total += held.amount;
    }
    for (const EnteredReceipt& receipt : books_.cash.receipts) {
      if (margin && receipt.member == member_ && receipt.event > notice.event && !receipt.reversal)
        total += receipt.amount;
    }
    return total;
  }

  /// What a demand for money or security still asks. `lack_of` says what a standing lacks.
  template <class Lack>
  Money still_asked(const Timed<Notice>& notice, const Lack& lack_of) const {
    const Money rest = notice.amount.value() - provided_since(notice);
    if (!rest.positive() || lack_of(standing_).zero()) return {};
    if (!is_missed(notice)) return rest;
    const Horizon deadline{Moment::of(notice.due.value().date(), 86'399)};
    return lack_of(Standing(books_, Ledger(books_, rules_at_, deadline), member_, *deadline.time, deadline)).zero()
               ? Money{}
               : rest;
  }

  /// Rules 3.15.6.1.
  void report_drawdowns() {
    for (const Timed<SecurityMove>& move : books_.cash.moves) {
      if (move.member != member_ || move.move != Move::drawdown) continue;
      last_drawdown_ = move.event;
      if (!was_issued(NoticeKind::drawdown, move.reference)) raise(NoticeKind::drawdown, move.reference, move.amount);
    }
  }

  /// Rules 3.15.4.1.
  void assess() {
    if (standing_.exempt) return;
    const int year = at_.date().year();
    required_ = maximum_exposure(books_, member_, year).amount;
    if (!can_assess(books_, year + 1)) return;
    const Money next = maximum_exposure(books_, member_, year + 1).amount;
    required_ = std::max(required_, next);
    if (next.positive() && !was_issued(NoticeKind::assessment, std::to_string(year + 1)))
      raise(NoticeKind::assessment, std::to_string(year + 1), next);
  }

  /// Rules 3.15.11.
  void call_margin() {
    Money uncalled = standing_.shortfall();
    for (const Timed<Notice>& notice : issued_) {
      if (notice.kind != NoticeKind::margin_call) continue;
      const Money asked = still_asked(notice, [](const Standing& standing) { return standing.shortfall(); });
      if (asked.positive()) keep_open(notice);
      uncalled -= asked;
    }
    if (uncalled.positive()) raise(NoticeKind::margin_call, "", uncalled);
  }

  void demand_remedy(const std::string& about, Money amount) {
    for (const Timed<Notice>& notice : issued_) {
      if (notice.kind == NoticeKind::default_notice && notice.about == about) return keep_open(notice);
    }
    if (suspension_ == nullptr) raise(NoticeKind::default_notice, about, amount);
  }

  /// Rules 3.14.11.1(a), 3.14.11.2.
  void chase_debts() {
    std::map<std::pair<Moment, RunId>, Money> overdue;
    for (const Debt& debt : ledger_.debts(member_)) {
      if (debt.due_now() < at_) overdue[{debt.due, debt.run}] += debt.unpaid();
    }
    unmet_ = unmet_ || !overdue.empty();
    for (const auto& [key, amount] : overdue) demand_remedy(key.second.text() + " due " + key.first.text(), amount);
  }

  /// Rules 3.15.5. Returns whether any replacement is wanted.
  bool ask_for_replacements() {
    bool wanted = false;
    for (const auto& [id, held] : books_.cash.securities) {
      if (held.member != member_ || held.valid.to == eternity) continue;
      const Money lack = required_ - security_on(books_.cash, member_, std::max(held.valid.to + 1, at_.date()));
      if (!lack.positive()) continue;
      const std::string about = id + " expiring " + held.valid.to.text();
      const auto issued = std::find_if(issued_.begin(), issued_.end(), [&](const Notice& each) {
        return each.kind == NoticeKind::replacement && each.about == about;
      });
      const Date last_day = rules_.calendar.subtract_working_days(
          held.valid.to, rules_.whole(Parameter::replacement_working_days, held.valid.to));
      if (issued != issued_.end() && provided_since(*issued) < issued->amount.value()) {
        keep_open(*issued);
        wanted = true;
      } else if (issued == issued_.end() && last_day < at_.date() && at_.date() <= held.valid.to) {
        raise(NoticeKind::replacement, about, lack);
        wanted = true;
      }
    }
    return wanted;
  }

  /// Rules 3.15.4.1, 3.15.4.3, 3.15.6.2.
  void ask_for_top_up() {
    const auto lack_of = [&](const Standing& standing) { return std::max(required_ - standing.security, Money{}); };
    const auto latest = std::find_if(issued_.rbegin(), issued_.rend(),
                                     [](const Notice& each) { return each.kind == NoticeKind::top_up; });
    if (latest != issued_.rend() && still_asked(*latest, lack_of).positive()) {
      keep_open(*latest, latest->about == after_drawdown);
      if (latest->about != after_drawdown && is_missed(*latest))
        demand_remedy(fmt::format("top-up {}", latest->event), lack_of(standing_));
    } else if (lack_of(standing_).positive()) {
      const bool drawn_since = last_drawdown_ > (latest == issued_.rend() ? 0 : latest->event);
      raise(NoticeKind::top_up, std::string(drawn_since ? after_drawdown : "maximum exposure"), lack_of(standing_));
    }
  }

  /// Rules 3.15.8.
  void decide_standing() {
    if (suspension_ == nullptr) {
      if (!grounds_.empty())
        found.push_back({suspension_of(member_, grounds_, standing_.exposure(), request_), 0, 0, at_});
      return;
    }
    const std::string about = fmt::format("suspension {}", suspension_->event);
    const bool demanding =
        std::any_of(found.begin(), found.end(), [](const Notice& each) { return each.due.has_value(); });
    if (at_.date() > last_revocation_day(suspension_->at, rules_)) {
      raise(NoticeKind::deregistration, about, std::nullopt);
    } else if (!unmet_ && !demanding && !suspension_->discretionary) {
      raise(NoticeKind::revocation, about, std::nullopt);
    }
  }

  const Books& books_;
  const RulesAt& rules_at_;
  const Rulebook& rules_;
  const Ledger& ledger_;
  const std::string& member_;
  const NoticeRequest& request_;
  Moment at_;
  const std::vector<Timed<Notice>>& issued_;
  Standing standing_;
  const Timed<Notice>* suspension_ = nullptr;
  Money required_;
  Position last_drawdown_ = 0;
  bool unmet_ = false;
  std::string grounds_;
};

}  // namespace

std::vector<Timed<Notice>> notices_due(const Books& books, const RulesAt& rules_at, const NoticeRequest& request) {
  const Ledger ledger(books, rules_at);
  std::vector<Timed<Notice>> all;
  for (const std::string& member : books.members(request.at.date())) {
    const Desk desk(books, rules_at, ledger, member, request);
    all.insert(all.end(), desk.found.begin(), desk.found.end());
  }
  return all;
}

}  // namespace tuos::calculation_1
