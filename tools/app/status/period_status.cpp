#include "tools/app/status/status_item.hpp"

#include "billing/statements/bill.hpp"
#include "billing/statements/opening.hpp"
#include "billing/statements/run_cautions.hpp"
#include "domain/apportion.hpp"
#include "projections/changes.hpp"
#include "projections/declarations.hpp"
#include "projections/holdings.hpp"
#include "projections/outbox.hpp"
#include "projections/reviewed_period.hpp"
#include "projections/treasury.hpp"
#include "settlement/claim_dates.hpp"
#include "tools/app/billing/issuing.hpp"
#include "tools/app/status/work_sources.hpp"

namespace tuos {
namespace {

class PeriodSurvey {
 public:
  PeriodSurvey(const LogView& now, const UnchangedPeriods& unchanged, Period period, Date today)
      : status{.cycle = {period, now.market()}},
        now_(now),
        unchanged_(unchanged),
        rules_(now.reference().rules),
        period_(period),
        today_(today),
        runs_(headers_of(now, status.cycle)),
        whole_runs_([this] { return now_.runs(period_); }),
        dates_(timetable(period, rules_, now.market())) {
    check_timetable();
    check_disputes();
    if (now.market() == Market::energy) check_claims();
    if (!runs_.empty() && runs_.back().order.given) {
      check_opening();
    } else if (final_of(runs_) != nullptr) {
      check_releases();
      check_billed();
    } else {
      check_unbilled();
    }
  }

  PeriodStatus status;

 private:
  std::string time_left(Date last_day, const char* when_past) const {
    if (today_ > last_day) return when_past;
    return today_ == last_day ? "today" : "in " + counted(last_day - today_, "day");
  }

  std::string issued(RunKind kind, Date deadline) const {
    std::vector<std::string> done;
    for (const Run& run : runs_) {
      if (run.order.id.kind == kind) done.push_back(run.order.id.text() + " issued " + run.order.issued.date().text());
    }
    return done.empty() ? time_left(deadline, final_of(runs_) != nullptr ? "not issued" : "overdue") : joined(done);
  }

  void step(const std::string& item, const std::string& due, const std::string& state) {
    status.items.push_back({StatusTopic::timetable, item, due, state});
  }

  void hint(const Message& answer, const Message& why) { status.items.push_back({.state = why, .step = answer}); }

  WorkItem& next(WorkKind kind, const Message& answer, const Message& why, std::optional<Date> last_day = {}) {
    status.needs_work = true;
    return status.work.emplace_back(WorkItem{.kind = kind,
                                             .subject = status.cycle.text(),
                                             .due = last_day ? end_of(*last_day) : never,
                                             .what = why,
                                             .step = answer,
                                             .cycle = status.cycle});
  }

  void next_adjustment(std::optional<Date> last_day) {
    const Input grounds = awaited_ ? Input("dispute", awaited_->second) : Input("reason");
    next(WorkKind::adjustment, advice_on(status.cycle, Op::issue_adjustment, {grounds}), "bill the difference",
         awaited_ ? awaited_->first : last_day);
  }

  PaymentDates payment_of(const Run& run) const {
    return payment_as_now_known(run.order.id, run.order.issued, {run.due, run.payout}, rules_);
  }

  void check_timetable() {
    Timetable dates = dates_;
    const Run* final = final_of(runs_);
    if (final != nullptr) dates.payment = payment_of(*final);
    step("last trading day", period_.last_day().text(), time_left(period_.last_day(), "past"));
    step("preliminary", dates.preliminary.text(), issued(RunKind::preliminary, dates.preliminary));
    step("outside corrections", dates.corrections.text(), time_left(dates.corrections, "past"));
    step("disputes of the preliminary", dates.preliminary_disputes.text(),
         time_left(dates.preliminary_disputes, "past"));
    step("final", dates.final.text(), issued(RunKind::final, dates.final));
    step("members pay", dates.payment.due.text(), time_left(dates.payment.due.date(), "past"));
    step("members are paid", dates.payment.payout.text(), time_left(dates.payment.payout, "past"));
    if (final != nullptr) {
      const Date last_day = notice_window(*final, rules_).last_day;
      step("notices of error", last_day.text(), time_left(last_day, "past"));
    }
    for (const Run& run : runs_) {
      if (run.order.id.kind != RunKind::adjustment) continue;
      const Moment due = payment_of(run).due;
      step("members pay " + run.order.id.text(), due.text(), time_left(due.date(), "past"));
    }
    status.warnings = holiday_warnings(rules_.calendar, {dates.preliminary, dates.payment.payout});
  }

  void check_disputes() {
    for (const auto& [id, dispute] : now_.disputes()) {
      if (dispute.cycle() != status.cycle) continue;
      const Step latest = dispute.latest().step;
      const std::string item = fmt::format("{} ({}), {}", id, dispute.notice().account, name_of(latest));
      const std::vector<Window> windows = pending_windows(as_delivered(now_, dispute), runs_, rules_);
      for (const Window& window : windows) {
        status.items.push_back({StatusTopic::dispute, item, window.last_day.text(),
                                window.step + ": " + time_left(window.last_day, "past")});
        status.needs_work |= today_ <= window.last_day;
      }
      if (windows.empty()) status.items.push_back({StatusTopic::dispute, item, "", "no deadline is running"});
      status.needs_work |= latest == Step::noticed || latest == Step::lodged;
      const auto window = awaited_adjustment(dispute, runs_, rules_);
      if (window && (!awaited_ || window->last_day < awaited_->first)) awaited_.emplace(window->last_day, id);
    }
  }

  void check_claims() {
    for (const auto& [id, claim] : now_.reference().orders.claims) {
      if (Period::containing(claim.terms().intervals.first.day) != period_) continue;
      if (claim.latest().stage == ClaimStage::reopened) {
        status.items.push_back(
            {StatusTopic::claim, id + " (" + claim.terms().node + ")", "", "reopened, and to be decided again"});
        status.needs_work = true;
      }
      if (claim.latest().stage > ClaimStage::complete) continue;
      const auto deadline = last_decision_day(claim, rules_);
      status.items.push_back({StatusTopic::claim, id + " (" + claim.terms().node + ")",
                              deadline ? deadline->text() : "",
                              deadline ? "deciding it: " + time_left(*deadline, "past, so deemed approved")
                                       : "its documents are not complete"});
      status.needs_work |= !deadline || today_ <= *deadline;
    }
  }

  void check_declarations() {
    for (const Date day : period_.days()) {
      for (const auto& [pair, submitted] : declarations_on(now_, day)) {
        if (submitted.back().agreement != Agreement::awaiting_confirmation) continue;
        status.items.push_back({StatusTopic::declaration,
                                fmt::format("{} to {} for {}", pair.seller, pair.buyer, day.text()),
                                last_reply_day(day, rules_).text(), "awaiting confirmation, and not counted"});
      }
    }
  }

  bool list_gaps(const PeriodResult& settled) {
    const std::vector<GapSummary> gaps = summarise(settled.gaps());
    for (const GapSummary& gap : gaps) status.items.push_back({StatusTopic::gap, name_of(gap.what), "", gap.text()});
    return !gaps.empty();
  }

  /// Gaps have rows of their own. Returns whether there is any other finding.
  bool point_to_findings(const ReviewedPeriod& reviewed, Date last_day) {
    const auto is_new = [](const ReviewFinding& each) { return each.check != "missing"; };
    const auto largest = std::ranges::find_if(reviewed.findings, is_new);
    if (largest == reviewed.findings.end()) return false;
    next(WorkKind::review, advice(Op::check, {{"period", period_.text()}}),
         fmt::format("{}; the largest is {}, {}", counted(std::ranges::count_if(reviewed.findings, is_new), "finding"),
                     largest->check, largest->subject),
         last_day);
    return true;
  }

  /// Says what the changes do to the lines of `last`, and returns whether they do anything.
  bool report_changes(const std::vector<Event>& changes, const PeriodResult& settled, const std::string& due) {
    const Run& last = runs_.back();
    const bool can_settle = settled.settled();
    const Billing billing = now_.billing(period_);
    const Bill bill = can_settle ? billing.bill_of(settled) : Bill{};
    const std::size_t lines = can_settle ? unbilled_lines(bill.lines, *whole_runs_, billing).size() +
                                               billing.interest_put_right(*whole_runs_).size()
                                         : 0;
    const bool matters = lines > 0 || !can_settle || billing.holds_otherwise(bill, *whole_runs_);
    const std::string effect = !can_settle ? "cannot be settled"
                               : lines > 0 ? counted(lines, "line") + " would change"
                               : matters   ? "what is on hold would change"
                                           : "no amount changes";
    if (changes.empty()) return matters;
    status.items.push_back({StatusTopic::changed,
                            fmt::format("{} since {}", counted(changes.size(), "event"), last.order.id.text()),
                            matters ? due : "", "inputs changed: " + effect});
    return matters;
  }

  /// Says what the current calculation makes of the inputs of the last run, and returns whether that is anything else.
  bool report_mended_formulas(Date due) {
    const RunOrder& last = runs_.back().order;
    if (last.calculation == current_calculation ||
        !calculation(last.calculation).may_differ_now(*whole_runs_, period_, now_.reference()))
      return false;
    const LogView then = now_.at(last.position);
    const Billing billing = then.billing(period_);
    const PeriodResult settled = then.settle(period_.days());
    const std::size_t lines = difference(billing.bill_of(settled).lines, billing.billed_by(*whole_runs_).lines).size() +
                              billing.interest_put_right(*whole_runs_).size();
    if (lines == 0) return false;
    status.items.push_back({StatusTopic::changed,
                            fmt::format("calculation {} since {}", current_calculation, last.id.text()), due.text(),
                            "a formula was mended: " +
                                (settled.settled() ? counted(lines, "line") + " would change" : "it needs more data")});
    return true;
  }

  std::vector<Event> changes_since_last_run() const {
    return changes_since(now_, period_, runs_.back().order.position, unchanged_);
  }

  void check_releases() {
    for (const ReviewFinding& each : unheld_releases(now_, period_, &unchanged_)) {
      status.items.push_back({StatusTopic::caution, "release " + each.subject, "", each.detail});
      next(WorkKind::review, advice(Op::check, {{"period", period_.text()}}),
           "a release rests on a hold that is not billed");
    }
  }

  void check_billed() {
    const Run& last = runs_.back();
    const std::vector<Event> changes = changes_since_last_run();
    const Date due = grounds_for_revision(learned_on(changes, today_), rules_).window.last_day;
    if (!report_mended_formulas(due) && changes.empty()) return;
    const ReviewedPeriod reviewed(now_, period_, period_.days(), *whole_runs_);
    const PeriodResult& settled = reviewed.settled;
    const bool matters = report_changes(changes, settled, due.text());
    if (matters) point_to_findings(reviewed, awaited_ ? awaited_->first : due);
    if (list_gaps(settled)) {
      next(WorkKind::data, advice(Op::import, {{"path"}}), "an adjustment needs the gaps filled",
           awaited_ ? awaited_->first : due);
    } else if (matters) {
      hint(advice(Op::diff, {{"from", last.order.id.text()}}), "see what changed, and why");
      next_adjustment(due);
    }
  }

  /// Its inputs need never be loaded, so their lack is no work.
  void check_opening() {
    const bool loaded = unchanged_.traded_periods().contains(period_);
    const PeriodResult settled = loaded ? now_.settle(period_.days()) : PeriodResult{};
    const bool whole = settled.traded() && settled.gaps().empty();
    status.items.push_back({StatusTopic::opening, runs_.back().order.id.text(), "",
                            whole ? "given, not computed here"
                                  : "given, not computed here; it can be adjusted once its inputs are loaded"});
    const std::string mixed =
        rules_.bills_reserve_apart(period_.range()) ? caution_market(whole_runs_->back(), rules_) : "";
    if (!mixed.empty()) {
      status.items.push_back({StatusTopic::caution, runs_.back().order.id.text(), "", mixed});
      next(WorkKind::data, advice(Op::import, {{"path"}}), "give each market its own opening lines");
      return;
    }
    if (!whole || !report_changes({}, settled, "")) return;
    hint(advice(Op::diff, {{"from", runs_.back().order.id.text()}}), "its inputs settle otherwise than it was billed");
    next_adjustment(std::nullopt);
  }

  void check_unbilled() {
    const bool of_energy = now_.market() == Market::energy;
    if (of_energy) check_declarations();
    std::vector<Date> days = period_.days();
    std::erase_if(days, [&](Date day) { return day >= today_; });
    const ReviewedPeriod reviewed(now_, period_, days, *whole_runs_);
    const PeriodResult& settled = reviewed.settled;
    if (holds_own_data(now_, settled)) return check_own();
    const bool has_gaps = list_gaps(settled);
    const Date last_day = runs_.empty() ? dates_.preliminary : dates_.final;
    const char* ready =
        point_to_findings(reviewed, last_day) ? "once those findings are explained" : "the data is complete";
    for (const auto& caution : settled.cautions()) status.items.push_back({StatusTopic::caution, "data", "", caution});
    for (const auto& caution : settled.whole_market_cautions())
      status.items.push_back({StatusTopic::caution, "data", "", caution});
    if (!runs_.empty()) {
      const std::vector<Event> changes = changes_since_last_run();
      if (!changes.empty()) report_changes(changes, settled, "");
    }
    // Schedules stand in for readings until the final.
    if (has_gaps)
      next(WorkKind::data, advice(Op::import, {{"path"}}), "fill the gaps",
           settled.settled() ? dates_.final : last_day);
    if (!has_gaps && !settled.traded())
      next(WorkKind::data, advice(Op::import, {{"path"}}), "there is nothing to settle yet", last_day);
    if (settled.traded() && of_energy)
      hint(advice(Op::meters_check, {{"period", period_.text()}}), "look for suspect readings");
    if (today_ <= period_.last_day()) {
      hint(advice_on(status.cycle, Op::settle, {{"day"}}), "preview a day; the period has not ended");
      next(WorkKind::run, advice_on(status.cycle, Op::issue_preliminary), "once the period has ended", last_day).from =
          period_.last_day() + 1;
    } else if (runs_.empty() && settled.settled() && settled.traded()) {
      next(WorkKind::run, advice_on(status.cycle, Op::issue_preliminary),
           has_gaps ? "schedules will stand in for missing readings" : ready, last_day);
    } else if (!has_gaps && settled.traded()) {
      const Message why = today_ > dates_.payment.due.date()
                              ? compose("its due date has passed; to bill a past month as it was, add {}", input("at"))
                              : Message(ready);
      // Members have until then to have the preliminary corrected.
      next(WorkKind::run, advice_on(status.cycle, Op::issue_final), why, last_day).from =
          std::min(std::max(dates_.corrections, dates_.preliminary_disputes) + 1, dates_.final);
    }
  }

  /// The runs are the operator's to issue, and the member's to check and pay.
  void check_own() {
    status.is_own = true;
    std::erase_if(status.items, [](const StatusItem& each) { return each.topic == StatusTopic::timetable; });
    step("last trading day", period_.last_day().text(), time_left(period_.last_day(), "past"));
    step("the operator's preliminary", dates_.preliminary.text(), time_left(dates_.preliminary, "past"));
    step("your corrections", dates_.corrections.text(), time_left(dates_.corrections, "past"));
    step("the operator's final", dates_.final.text(), time_left(dates_.final, "past"));
    step("members pay", dates_.payment.due.text(), time_left(dates_.payment.due.date(), "past"));
    const Message own_bill = advice_on(status.cycle, Op::settle, {{"own"}});
    hint(own_bill, "the log holds only one member's data, so this is how to work out its bill");
    if (today_ > dates_.payment.due.date()) return;
    const bool is_early = today_ <= dates_.corrections;
    next(WorkKind::statement, advice_on(status.cycle, Op::reconcile, {{"file"}, {"own"}}),
         is_early ? "check the operator's preliminary against your own figures"
                  : "check the operator's final before you pay",
         is_early ? dates_.corrections : dates_.payment.due.date())
        .from = period_.last_day() + 1;
    try {
      const Money payable = total_of(own_payable(now_, period_, today_).rbegin()->second);
      if (!payable.positive()) return;
      WorkItem& payment =
          next(WorkKind::payment, own_bill, "pay the final; the amount is your own estimate, before tax");
      payment.amount = payable;
      payment.due = dates_.payment.due;
    } catch (const Refusal& refusal) {
      next(WorkKind::data, advice(Op::import, {{"path"}}), refusal.message(), dates_.payment.due.date());
    }
  }

  const LogView& now_;
  const UnchangedPeriods& unchanged_;
  const Rulebook& rules_;
  Period period_;
  Date today_;
  std::vector<Run> runs_;  ///< Without statements.
  Lazy<std::vector<Run>> whole_runs_;
  Timetable dates_;
  std::optional<std::pair<Date, std::string>> awaited_;  ///< The dispute whose adjustment is due first.
};

}  // namespace

std::vector<PeriodStatus> period_status(const LogView& now, const UnchangedPeriods& unchanged, Period period,
                                        Date today) {
  std::vector markets{PeriodSurvey(now, unchanged, period, today).status};
  const LogView reserve = now.in(Market::reserve);
  if (now.reference().rules.bills_reserve_apart(period.range()) || !headers_of(now, {period, Market::reserve}).empty())
    markets.push_back(PeriodSurvey(reserve, unchanged, period, today).status);
  return markets;
}

}  // namespace tuos
