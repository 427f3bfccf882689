#include "tools/app/cash/payouts.hpp"

#include <algorithm>

#include "billing/cash/act_rules.hpp"
#include "events/cash_events.hpp"
#include "events/fields.hpp"
#include "projections/treasury.hpp"
#include "projections/unsent_lists.hpp"
#include "tools/app/cash/payment_files.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

Table payout_table(const std::vector<PlannedPayout>& plans, bool applies) {
  std::vector<TableColumn> columns{{"member"},
                                   {"owed", Cells::decimal},
                                   {"paid", Cells::decimal},
                                   {"interest", Cells::decimal},
                                   {"funds_repaid", Cells::decimal},
                                   {"still_owed", Cells::decimal},
                                   {"applied", Cells::decimal}};
  if (!applies) columns.pop_back();
  Table table(columns);
  for (const auto& [payout, unpaid, held, lacks_account] : plans) {
    std::vector row{payout.member,         (unpaid + payout.interest + payout.funds).text(),
                    payout.total().text(), payout.interest.text(),
                    payout.funds.text(),   (unpaid - payout.principal).text(),
                    payout.applied.text()};
    row.resize(columns.size());
    table.add(row);
  }
  return table;
}

/// Of the run's payouts in force, by the position of each one's first event.
std::map<Position, std::vector<const Timed<Payout>*>> payouts_of(const CashRecords& cash, const RunId& run) {
  std::map<Position, std::vector<const Timed<Payout>*>> batches;
  for (const Timed<Payout>& each : cash.payouts) {
    if (each.run == run) batches[each.batch].push_back(&each);
  }
  return batches;
}

[[noreturn]] void refuse_unknown_payout(const RunId& run, Position batch) {
  throw Refusal("{} has no payout {}; {} gives their numbers", run.text(), batch,
                advice(Op::payout_list, {{"run", run.text()}}));
}

Report payout_report(const std::vector<PlannedPayout>& plans, const RunId& run, Moment at, bool dry_run,
                     const Rulebook& rules) {
  Money paid;
  Money short_by;
  for (const auto& [payout, unpaid, held, lacks_account] : plans) {
    paid += payout.total();
    short_by += unpaid - payout.principal;
  }
  Report report = dry_run && paid.zero() ? answer_at(at.text()) : Report();
  report.add(payout_table(plans, rules.is(Parameter::payout_set_off, PayoutSetOff::all, at.date())));
  const std::string rest =
      short_by.zero() ? "Nothing more is owed." : pesos(short_by) + " is still owed; pay out again as it is collected.";
  if (paid.positive()) {
    report.say(
        fmt::format("{} {} on {}. {}", dry_run ? "This would pay out" : "Paid out", pesos(paid), run.text(), rest));
  } else {
    report.announce(fmt::format("There is nothing to pay out on {} at {}, so nothing was recorded. {}", run.text(),
                                at.text(), rest));
  }
  for (const PlannedPayout& plan : plans) {
    if (plan.lacks_account) {
      report.announce(
          fmt::format("{} has no bank account to be paid into, so its share is kept back. Register one in a Bank "
                      "accounts file{}, and pay out again.",
                      plan.payout.member, plan.payout.member == operator_account ? ", with the use fees" : ""));
    } else if (plan.held) {
      report.announce(compose("The payouts of {} are held, and its share is kept; {} ends that.", plan.payout.member,
                              advice(Op::member_release)));
    }
  }
  return report;
}

Report return_refund(UnitOfWork& work, const std::string& reference) {
  const std::optional<RefundReturn> returned = return_of_refund(work.before.cash(), reference);
  if (!returned) {
    throw Refusal(
        "no payout in force has the reference {}, and no refund has it. A payment list gives them, like "
        "2026-06-F-1502. For a member's receipt, see {}.",
        printable(reference), advice(Op::payment_reverse));
  }
  Report report =
      record_act(work, to_event(*returned),
                 fmt::format("the return of a refund of {} to {}", pesos(returned->amount), returned->member));
  report.advise(compose("It counts as a payment from {}. {} sends again what is then prepaid.", returned->member,
                        advice(Op::payment_refund, {{"member", returned->member}})));
  return report;
}

}  // namespace

const Timed<Payout>* listed_payout(const CashRecords& cash, const std::string& reference) {
  const auto found = std::ranges::find(cash.payouts, reference, bank_reference);
  return found == cash.payouts.end() ? nullptr : &*found;
}

Report pay_out(const Session& session, const RunId& run, const std::string& list_path) {
  const Moment at = session.settings.at;
  std::optional<NewFile> list;
  if (!list_path.empty()) list.emplace(list_path);
  UnitOfWork work(session, "");
  LogView now = work.before;
  // A seal shows damage to the kept state, but not the work of one who can write to the database.
  if (now.reference().rules.enforced()) now = session.from_events_alone(now.position());
  const Books books = books_of(now);
  const std::vector<PlannedPayout> plans = plan_payout(books, run, at);
  const bool pays =
      std::ranges::any_of(plans, [](const PlannedPayout& each) { return each.payout.total().positive(); });
  const auto earlier = payouts_of(now.cash(), run);
  const Position listed = pays ? now.position() + 1 : earlier.empty() ? 0 : earlier.rbegin()->first;
  std::vector<Message> cautions;
  if (const Date planned = books.payment(books.run(run)).payout; pays && at.date() < planned)
    cautions.emplace_back("this is before " + planned.text() + ", the day on which members are to be paid");
  if (list && !pays && !earlier.empty()) {
    cautions.push_back(
        compose("there is nothing new to pay, so {} is a COPY of the list of {}. The bank must not pay it twice. "
                "{} reprints a list without paying.",
                list_path, earlier.rbegin()->second.front()->at.date().text(), advice(Op::payout_list)));
  }
  Report report = payout_report(plans, run, at, work.is_dry_run(), books.reference.rules);
  std::set<std::string> payees;
  for (const PlannedPayout& each : plans) {
    if (each.payout.total().positive()) work.append(to_event(each.payout));
    if (each.payout.sent().positive()) payees.insert(each.payout.member);
  }
  work.caution(changed_account_cautions(now, payees, at.date()));
  const std::string bytes = list ? payment_file_bytes(work.after(), listed, list_path) : "";
  const std::vector<Input> which{{"run", run.text()}, {"payout", listed}};
  work.preview = report;
  work.reprint = advice(Op::payout_list, which) + " gives the list for the bank";
  work.caution(cautions);
  work.commit();
  if (list) {
    list->file().write(bytes);
    list->keep();
  } else if (pays) {
    report.advise(work.reprint + ".");
  }
  if (pays) report.advise(compose("Once the bank has the list, record that with {}.", advice(Op::payout_sent, which)));
  return report;
}

Report record_lists_sent(const Session& session, const RunId& run, std::optional<Position> payout) {
  UnitOfWork work(session, "");
  work.before.run_header(run);
  const auto all = payouts_of(work.before.cash(), run);
  if (all.empty()) throw Refusal("nothing has been paid out on {}", run.text());
  if (payout && !all.contains(*payout)) refuse_unknown_payout(run, *payout);
  std::vector<std::string> sent;
  for (const UnsentList& each : unsent_lists(work.before)) {
    if (each.run != run || each.batch != payout.value_or(each.batch)) continue;
    if (session.settings.at < each.at)
      throw Refusal("payout {} was made {}, after {}; check {}", each.batch, each.at.text(), session.settings.at.text(),
                    input("at"));
    work.append(to_event(ListSent{each.batch}, run.text()));
    sent.push_back(std::to_string(each.batch));
  }
  work.commit();
  if (sent.empty()) return recorded(LogWriter::Outcome::repeated, work, "that the bank has the lists of " + run.text());
  return recorded(LogWriter::Outcome::added, work,
                  fmt::format("that the bank has the list of payout {} on {}", joined(sent), run.text()));
}

Report reprint_payment_list(const LogView& now, const RunId& run, std::optional<Position> payout,
                            const std::string& path) {
  now.run_header(run);
  const auto all = payouts_of(now.cash(), run);
  if (all.empty()) throw Refusal("nothing has been paid out on {}", run.text());
  Report report;
  if (!payout && (path.empty() || all.size() > 1)) {
    Table table{{"payout", Cells::count}, {"value_date"}, {"members", Cells::count}, {"amount", Cells::decimal}};
    std::vector<std::string> choices;
    for (const auto& [batch, lines] : all) {
      Money total;
      for (const Timed<Payout>* each : lines) total += each->sent();
      table.add({std::to_string(batch), lines.front()->at.date().text(), std::to_string(lines.size()), total.text()});
      choices.push_back(fmt::format("{} of {}", batch, lines.front()->at.date().text()));
    }
    if (!path.empty())
      throw Refusal("{} has the payouts {}; choose one with {}", run.text(), joined(choices), input("payout"));
    report.add(std::move(table));
    report.advise(
        compose("Add {} for a list, and {} to write it.", input_for("payout", "N"), input_for("out", "FILE")));
    return report;
  }
  const Position batch = payout.value_or(all.begin()->first);
  if (!all.contains(batch)) refuse_unknown_payout(run, batch);
  report.add(payment_list(now, batch));
  if (!path.empty()) save_file(path, payment_file_bytes(now, batch, path));
  Money total;
  for (const auto& row : report.data.rows()) total += from_json<Money>(row[2]);
  report.say(fmt::format("It pays {} to {}.", pesos(total), counted(report.data.rows().size(), "payee")));
  report.announce(
      std::ranges::count(unsent_lists(now), batch, &UnsentList::batch) > 0
          ? "The bank is not yet recorded as having this list; send it only once. Nothing was paid or recorded now."
          : "This is a copy of a list that the bank already has. Nothing was paid or recorded.");
  return report;
}

Report return_payout(const Session& session, const std::string& reference, const std::string& reason) {
  UnitOfWork work(session, reason);
  const Timed<Payout>* made = listed_payout(work.before.cash(), reference);
  if (made == nullptr) return return_refund(work, reference);
  const PayoutReturn returned{.payout = made->event, .run = made->run, .member = made->member, .amount = made->sent()};
  Report report = record_act(work, to_event(returned),
                             fmt::format("the return of {} from {}", pesos(returned.amount), returned.member));
  report.advise(compose("The next {} pays it again, unless {} stops that.",
                        advice(Op::payout, {{"run", made->run.text()}}), advice(Op::member_hold)));
  return report;
}

Report hold_payouts(const Session& session, const Hold& hold, const std::string& reason) {
  UnitOfWork work(session, reason);
  require_member(work.before, hold.member);
  const Timed<Hold>* standing = work.before.cash().hold_on(hold.member, session.settings.at);
  const std::string what = fmt::format("that the payouts of {} are {}", hold.member, hold.held ? "held" : "not held");
  if (hold.held && standing != nullptr) return already_recorded(work, standing->event, what);
  if (!hold.held && standing == nullptr) return recorded(LogWriter::Outcome::repeated, work, what);
  return record_act(work, to_event(hold), what);
}

Report record_funds(const Session& session, const Funding& funding, const std::string& reason) {
  UnitOfWork work(session, reason);
  const Books books = books_of(work.before);
  const Money shortfall = value_in(Ledger(books, {session.settings.at}).pools(), funding.run.cycle()).shortfall();
  if (funding.amount > shortfall && work.before.holder_of(to_event(funding).key) == nullptr)
    work.caution(fmt::format("the shortfall is only {}, so the rest of these funds can only cover a reversal",
                             pesos(shortfall)));
  return record_act(work, to_event(funding),
                    fmt::format("{} of other funds for {}", pesos(funding.amount), funding.run.text()));
}

Report record_refund(UnitOfWork& work, const Event& refund, const std::string& what, const std::string& file_path) {
  const Event* earlier = work.before.holder_of(refund.key);
  if (earlier == nullptr)
    work.caution(changed_account_cautions(work.before, {refund.subject}, work.stamp.business_time.date()));
  if (file_path.empty()) return record_act(work, refund, what);
  NewFile file(file_path);
  Event tried = refund;
  tried.position = tried.batch = work.before.position() + 1;
  tried.business_time = work.stamp.business_time;
  const std::string bytes = earlier == nullptr ? payment_file_bytes(work.before.with({tried}), tried.batch, file_path)
                                               : payment_file_bytes(work.before, earlier->batch, file_path);
  if (earlier != nullptr)
    work.caution(file_path +
                 " is a COPY of the file of a refund that is already recorded. The bank must not pay it twice.");
  Report report = record_act(work, refund, what);
  file.file().write(bytes);
  file.keep();
  return report;
}

}  // namespace tuos
