#include "tools/app/status/status.hpp"

#include <future>
#include <set>

#include "billing/statements/bill.hpp"
#include "billing/statements/opening.hpp"
#include "billing/statements/timetable.hpp"
#include "projections/changes.hpp"
#include "projections/declarations.hpp"
#include "projections/proposals.hpp"
#include "projections/reviewed_period.hpp"
#include "projections/unchanged_periods.hpp"
#include "settlement/claim_dates.hpp"
#include "tools/app/billing/issuing.hpp"
#include "tools/app/status/cash_status.hpp"

namespace tuos {
namespace {

struct Item {
  std::string topic;
  std::string item;
  std::string due;
  std::string state;
};

/// The period's runs without their statements.
std::vector<Run> headers_of(const LogView& now, Period period) {
  std::vector<Run> runs;
  for (const RunHeader& header : now.run_headers()) {
    if (header.run.order.id.cycle() == Cycle{period, now.market()}) runs.push_back(header.run);
  }
  return runs;
}

class PeriodStatus {
 public:
  PeriodStatus(const LogView& now, const UnchangedPeriods& unchanged, Period period, Date today)
      : now_(now),
        unchanged_(unchanged),
        rules_(now.reference().rules),
        period_(period),
        today_(today),
        runs_(headers_of(now, period)),
        whole_runs_([this] { return now_.runs(period_); }),
        dates_(timetable(period, rules_, now.market())),
        named_(period.text() + (now.market() == Market::reserve ? " --market reserve" : "")) {
    check_timetable();
    check_disputes();
    if (now.market() == Market::energy) check_claims();
    if (!runs_.empty() && runs_.back().order.given) {
      check_opening();
    } else if (final_of(runs_) != nullptr) {
      check_billed();
    } else {
      check_unbilled();
    }
  }

  std::vector<Item> findings;
  std::vector<std::string> warnings;
  bool needs_work = false;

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
    findings.push_back({"timetable", item, due, state});
  }

  void next(const std::string& command, const std::string& why) {
    findings.push_back({"next", command, "", why});
    needs_work = true;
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
    warnings = holiday_warnings(rules_.calendar, {dates.preliminary, dates.payment.payout});
  }

  void check_disputes() {
    for (const auto& [id, dispute] : now_.disputes()) {
      if (dispute.cycle() != Cycle{period_, now_.market()}) continue;
      const Step latest = dispute.latest().step;
      const std::string item = fmt::format("{} ({}), {}", id, dispute.notice().account, name_of(latest));
      const std::vector<Window> windows = pending_windows(dispute, runs_, rules_);
      for (const Window& window : windows) {
        findings.push_back(
            {"dispute", item, window.last_day.text(), window.step + ": " + time_left(window.last_day, "past")});
        needs_work |= today_ <= window.last_day;
      }
      if (windows.empty()) findings.push_back({"dispute", item, "", "no deadline is running"});
      needs_work |= latest == Step::noticed || latest == Step::lodged;
      if (!windows.empty() && grounds_for_adjustment(dispute, rules_)) awaiting_adjustment_ = id;
    }
  }

  void check_claims() {
    for (const auto& [id, claim] : now_.reference().orders.claims) {
      if (Period::containing(claim.terms().intervals.first.day) != period_) continue;
      if (claim.latest().stage == ClaimStage::reopened) {
        findings.push_back({"claim", id + " (" + claim.terms().node + ")", "", "reopened, and to be decided again"});
        needs_work = true;
      }
      if (claim.latest().stage > ClaimStage::complete) continue;
      const auto deadline = last_decision_day(claim, rules_);
      findings.push_back({"claim", id + " (" + claim.terms().node + ")", deadline ? deadline->text() : "",
                          deadline ? "deciding it: " + time_left(*deadline, "past, so deemed approved")
                                   : "its documents are not complete"});
      needs_work |= !deadline || today_ <= *deadline;
    }
  }

  void check_declarations() {
    for (const Date day : period_.days()) {
      for (const auto& [pair, submitted] : declarations_on(now_, day)) {
        if (submitted.back().agreement != Agreement::awaiting_confirmation) continue;
        findings.push_back({"declaration", fmt::format("{} to {} for {}", pair.seller, pair.buyer, day.text()),
                            (day + rules_.whole(Parameter::declaration_reply_days, day)).text(),
                            "awaiting confirmation, and not counted"});
      }
    }
  }

  bool list_gaps(const PeriodResult& settled) {
    const std::vector<GapSummary> gaps = summarise(settled.gaps());
    for (const GapSummary& gap : gaps) findings.push_back({"gap", name_of(gap.what), "", gap.text()});
    return !gaps.empty();
  }

  /// Gaps have rows of their own. Returns whether there is any other finding.
  bool point_to_findings(const ReviewedPeriod& reviewed) {
    const auto is_new = [](const ReviewFinding& each) { return each.check != "missing"; };
    const auto largest = std::ranges::find_if(reviewed.findings, is_new);
    if (largest == reviewed.findings.end()) return false;
    next("tuos check " + period_.text(),
         fmt::format("{}; the largest is {}, {}", counted(std::ranges::count_if(reviewed.findings, is_new), "finding"),
                     largest->check, largest->subject));
    return true;
  }

  /// Says what the changes do to the lines of `last`, and returns whether they do anything.
  bool report_changes(const std::vector<Event>& changes, const PeriodResult& settled, const std::string& due) {
    const Run& last = runs_.back();
    const bool can_settle = settled.settled();
    const Billing billing = now_.billing(period_);
    const std::size_t lines =
        can_settle ? unbilled_lines(billing.bill_of(settled).lines, *whole_runs_, billing).size() : 0;
    const bool matters = lines > 0 || !can_settle;
    const std::string effect = !can_settle  ? "cannot be settled"
                               : lines == 0 ? "no amount changes"
                                            : counted(lines, "line") + " would change";
    if (changes.empty()) return matters;
    findings.push_back({"changed", fmt::format("{} since {}", counted(changes.size(), "event"), last.order.id.text()),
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
    const std::size_t lines = difference(billing.bill_of(settled).lines, billing.billed_by(*whole_runs_).lines).size();
    if (lines == 0) return false;
    findings.push_back({"changed", fmt::format("calculation {} since {}", current_calculation, last.id.text()),
                        due.text(),
                        "a formula was mended: " +
                            (settled.settled() ? counted(lines, "line") + " would change" : "it needs more data")});
    return true;
  }

  std::vector<Event> changes_since_last_run() const {
    const Position since = runs_.back().order.position;
    return unchanged_(period_, since) ? std::vector<Event>() : changes_since(now_, period_, since);
  }

  void check_billed() {
    const Run& last = runs_.back();
    const std::vector<Event> changes = changes_since_last_run();
    const Date due = grounds_for_revision(learned_on(changes, today_), rules_).window.last_day;
    if (!report_mended_formulas(due) && changes.empty()) return;
    const ReviewedPeriod reviewed(now_, period_, period_.days(), *whole_runs_);
    const PeriodResult& settled = reviewed.settled;
    const bool matters = report_changes(changes, settled, due.text());
    if (matters) point_to_findings(reviewed);
    if (list_gaps(settled)) {
      next("tuos import PATH...", "an adjustment needs the gaps filled");
    } else if (matters) {
      next("tuos diff " + last.order.id.text(), "see what changed, and why");
      const std::string grounds =
          awaiting_adjustment_.empty() ? "--reason TEXT" : "--dispute " + shell_word(awaiting_adjustment_);
      next(fmt::format("tuos issue adjustment {} {}", named_, grounds), "bill the difference");
    }
  }

  /// Its inputs need never be loaded, so their lack is no work.
  void check_opening() {
    const bool loaded = unchanged_.traded_periods().contains(period_);
    const PeriodResult settled = loaded ? now_.settle(period_.days()) : PeriodResult{};
    const bool whole = settled.traded() && settled.gaps().empty();
    findings.push_back({"opening", runs_.back().order.id.text(), "",
                        whole ? "given, not computed here"
                              : "given, not computed here; it can be adjusted once its inputs are loaded"});
    if (!whole || !report_changes({}, settled, "")) return;
    next("tuos diff " + runs_.back().order.id.text(), "its inputs settle otherwise than it was billed");
    next(fmt::format("tuos issue adjustment {} --reason TEXT", period_.text()), "bill the difference");
  }

  void check_unbilled() {
    const bool of_energy = now_.market() == Market::energy;
    if (of_energy) check_declarations();
    std::vector<Date> days = period_.days();
    std::erase_if(days, [&](Date day) { return day >= today_; });
    const ReviewedPeriod reviewed(now_, period_, days, *whole_runs_);
    const PeriodResult& settled = reviewed.settled;
    const bool has_gaps = list_gaps(settled);
    const char* ready = point_to_findings(reviewed) ? "once those findings are explained" : "the data is complete";
    for (const std::string& caution : settled.cautions()) findings.push_back({"caution", "data", "", caution});
    if (const auto cautions = settled.whole_market_cautions(); !cautions.empty()) {
      findings.push_back({"caution", "data", "", cautions.front()});
      next("tuos settle " + period_.text() + " --own", "if the log is to hold only your own data");
    }
    if (!runs_.empty()) {
      const std::vector<Event> changes = changes_since_last_run();
      if (!changes.empty()) report_changes(changes, settled, "");
    }
    if (has_gaps || !settled.traded())
      next("tuos import PATH...", has_gaps ? "fill the gaps" : "there is nothing to settle yet");
    if (settled.traded() && of_energy) next("tuos meters check " + period_.text(), "look for doubtful readings");
    if (today_ <= period_.last_day()) {
      next("tuos settle " + named_ + " --day DATE", "preview a day; the period has not ended");
    } else if (runs_.empty() && settled.settled() && settled.traded()) {
      next("tuos issue preliminary " + named_, has_gaps ? "schedules will stand in for missing readings" : ready);
    } else if (!has_gaps && settled.traded()) {
      const bool overdue = today_ > dates_.payment.due.date();
      next("tuos issue final " + named_,
           overdue ? "its due date has passed; to bill a past month as it was, add --at" : ready);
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
  std::string named_;  ///< As a command names the period and its market.
  std::string awaiting_adjustment_;
};

bool has_reserve_market(const LogView& reserve, Period period) {
  return reserve.reference().rules.bills_reserve_apart(period.range()) || !headers_of(reserve, period).empty();
}

void add_proposals(const LogView& now, Report& report) {
  Table table{{"topic"}, {"item"}, {"due"}, {"state"}};
  for (const HeldProposal& each : proposals_in(now)) {
    if (each.state > ProposalState::approved) continue;
    const std::string state = each.state == ProposalState::waiting
                                  ? "waits for approval: tuos proposals " + std::to_string(each.event)
                                  : "approved; run its command again";
    table.add({"proposal", each.step, "", state});
    report.data.add({"", "proposal", each.step, "", state});
  }
  if (!table.empty()) report.show(std::move(table), "Proposals");
}

void show_period(Cycle cycle, const std::vector<Item>& findings, std::size_t most_gaps, Report& report) {
  const Period period = cycle.period;
  Table table{{"topic"}, {"item"}, {"due"}, {"state"}};
  std::size_t gaps = 0;
  for (const Item& finding : findings) {
    if (finding.topic != "gap" || ++gaps <= most_gaps)
      table.add({finding.topic, finding.item, finding.due, finding.state});
  }
  report.show(std::move(table),
              fmt::format("{}: {} to {}", cycle.text(), period.first_day().text(), period.last_day().text()));
  if (gaps > most_gaps) report.say(fmt::format("`tuos status {}` lists all {} gaps.", period.text(), gaps));
}

}  // namespace

Report status_report(const Session& session, std::optional<Period> only) {
  const LogView now = session.view();
  std::future<Table> cash = std::async(now.threads() > 1 ? std::launch::async : std::launch::deferred,
                                       [&] { return cash_status(now, session.settings.at, only); });
  const UnchangedPeriods unchanged(now);
  std::set<Period> periods;
  if (only) {
    periods.insert(*only);
  } else {
    periods = unchanged.traded_periods();
    for (const RunHeader& header : now.run_headers()) periods.insert(header.run.order.id.period);
    for (const auto& entry : now.reference().orders.releases) {
      const Release& release = entry.second.value;
      for (Period each = release.period; release.falls_in(each) && each.first_day() < session.settings.at.date();
           each = each.plus(1))
        periods.insert(each);
    }
  }
  Report report;
  report.data = Table{{"period"}, {"topic"}, {"item"}, {"due"}, {"state"}};
  report.say(fmt::format("At {}, with the log up to position {}.", session.settings.at.text(), now.position()));
  std::set<std::string> warnings;
  std::size_t quiet = 0;
  const LogView reserve = now.in(Market::reserve);
  for (const Period period : periods) {
    bool shown = false;
    for (const LogView* market : {&now, &reserve}) {
      if (market == &reserve && !has_reserve_market(reserve, period)) continue;
      const PeriodStatus status(*market, unchanged, period, session.settings.at.date());
      if (!status.needs_work && period != *periods.rbegin()) continue;
      shown = true;
      const Cycle cycle{period, market->market()};
      for (const Item& each : status.findings)
        report.data.add({cycle.text(), each.topic, each.item, each.due, each.state});
      show_period(cycle, status.findings, only ? SIZE_MAX : 5, report);
      warnings.insert(status.warnings.begin(), status.warnings.end());
    }
    quiet += shown ? 0 : 1;
  }
  if (periods.empty()) report.say("No market data is loaded yet. Start with `tuos import PATH...`.");
  if (quiet > 0) report.say(fmt::format("Nothing needs billing in {}.", counted(quiet, "other period")));
  add_cash_status(cash.get(), only, report);
  if (now.reference().rules.needs_two_persons()) add_proposals(now, report);
  report.warnings.assign(warnings.begin(), warnings.end());
  return report;
}

}  // namespace tuos
