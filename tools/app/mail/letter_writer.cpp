#include "tools/app/mail/letter_writer.hpp"

#include <ranges>

#include "billing/bank/cash_items.hpp"
#include "projections/declarations.hpp"
#include "projections/outbox.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/disputes/disputes.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"
#include "tools/app/trading/claims.hpp"
#include "tools/io/documents/statement_document.hpp"
#include "tools/io/documents/statement_text.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

template <class Record>
const Timed<Record>& record_at(const ByName<std::vector<Timed<Record>>>& all, const Letter& letter) {
  return *std::ranges::find(all.at(letter.member), letter.event, &Timed<Record>::event);
}

std::string outcome_of(Step step) {
  if (step == Step::upheld) return "We have reviewed your notice of error, and uphold it.";
  if (step == Step::rejected) return "We have reviewed your notice of error, and reject it.";
  return step == Step::resolved ? "Your dispute is resolved." : "A court's final order has ended your dispute.";
}

}  // namespace

Document LetterWriter::addressed(const Letter& letter, std::string title, std::string clause, bool pays) const {
  Document document{.title = std::move(title),
                    .clause = std::move(clause),
                    .reference = fmt::format("Letter {}", letter.event),
                    .fields = {{"To", letter.member},
                               {"Letter", std::to_string(letter.event)},
                               {"Issued", event_in(now_, letter.event).business_time.text()}}};
  Letterhead(now_.reference().tax, letter.member, pays).naming(value_in(*names_, letter.member)).add_to(document);
  return document;
}

const Run& LetterWriter::run_of(const Letter& letter) {
  const RunId id = RunId::parse(letter.about).value();
  return run_ && run_->order.id == id ? *run_ : run_.emplace(now_.run(now_.run_header(id)));
}

Document LetterWriter::on_statements(const Letter& letter) {
  const Run& run = run_of(letter);
  const RunKind kind = run.order.id.kind;
  Table table{{"statement"}, {"account"}, {"total", Cells::decimal}};
  Statement net;
  for (const Statement* each : statements_of(run, {"", letter.member})) {
    table.add({each->number, each->account, each->total().text()});
    net.lines[Charge::energy].amount += each->total();
  }
  Document document = addressed(letter, fmt::format("Your {} statement {}", name_of(kind), letter.about),
                                kind == RunKind::preliminary ? "WESM Rules 3.14.4"
                                : kind == RunKind::final     ? "WESM Rules 3.14.5"
                                                             : "WESM Rules 3.14.9",
                                net.total().negative());
  if (positions_.first != letter.event) positions_ = {letter.event, net_positions(now_.as_for(run.order), run)};
  const Money met = net.total().negative() ? -net.total() - positions_.second.at(letter.member).to_pay : Money{};
  net.lines[Charge::energy].amount += met;
  document.headline = amount_due(run, net);
  document.body.say("A positive total is paid to you.");
  if (met.positive())
    document.body.say(fmt::format("What you have prepaid or are owed has met {} of this run.", pesos(met)));
  close_letter(document, table);
  return document;
}

Document LetterWriter::on_withdrawal(const Letter& letter) {
  Table table{{"statement"}, {"account"}, {"total", Cells::decimal}};
  for (const Statement* each : statements_of(run_of(letter), {"", letter.member}))
    table.add({each->number, each->account, each->total().text()});
  Document document = addressed(letter, "Withdrawal of your statement " + letter.about, "WESM Rules 3.14");
  document.body.say(fmt::format("We have withdrawn {}, and nothing is payable on it. Our reason: {}", letter.about,
                                event_in(now_, letter.event).reason));
  close_letter(document, table);
  return document;
}

Document LetterWriter::on_decision(const Letter& letter) const {
  Dispute dispute = now_.disputes().at(letter.about);
  std::erase_if(dispute.steps, [&](const DisputeStep& each) { return each.event > letter.event; });
  const DisputeStep& step = dispute.latest();
  const LogView then = now_.at(letter.event);
  const Run run = then.run(then.run_header(step.run));
  const Statement& statement = statement_of(run, {step.account, letter.member});
  const bool decides = step.step == Step::upheld || step.step == Step::rejected;
  Document document =
      addressed(letter, (decides ? "Decision on your notice of error " : "Outcome of your dispute ") + letter.about,
                decides ? "WESM Rules 3.14.5.4" : "WESM Rules 3.14.9.1");
  document.headline = {"Your dispute of " + statement.number + " is", name_of(step.step), ""};
  document.body.say(fmt::format("On {} you wrote: {}", dispute.notice().at.date().text(), dispute.notice().reason));
  document.body.say(outcome_of(step.step) + " The grounds: " + step.reason);
  for (const Window& window : pending_windows(dispute, then.runs(dispute.cycle()), then.reference().rules)) {
    document.body.say(fmt::format("The last day for {} is {} (WESM Rules {}){}.", window.step, window.last_day.text(),
                                  window.clause,
                                  window.clause == "3.14.5.4" ? ", or later if this reaches you later" : ""));
  }
  close_letter(document, line_table({statement}).view({"charge", "mwh", "amount"}));
  return document;
}

Document LetterWriter::on_claim(const Letter& letter) const {
  const LogView then = now_.at(letter.event);
  const Claim& claim = then.reference().orders.claims.at(letter.about);
  const ClaimStep& filed = claim.steps.front();
  const ClaimStep& decided = claim.latest();
  const Table outcome = claim_table(then, {claim}, decided.day);
  const auto cell = [&](const char* column) { return outcome.rows().at(0).at(outcome.index_of(column)); };
  Document document = addressed(letter, "Decision on your claim " + letter.about, "APDM 4.2.3.4");
  document.headline = {"Your claim is " + name_of(decided.stage),
                       cell("amount").empty() ? "" : "PHP " + group_thousands(cell("amount")),
                       cell("billed_in").empty() ? "" : "to be billed in " + cell("billed_in")};
  document.body.say(fmt::format("On {} you claimed {} compensation for {}, for the intervals ending {}.",
                                filed.day.text(), name_of(filed.terms.kind), filed.terms.node,
                                filed.terms.intervals.text()));
  document.body.say(fmt::format("We have {} the claim. The grounds: {}", name_of(decided.stage), decided.reason));
  Table figures{{"item"}, {"amount", Cells::decimal}};
  figures.add({"Fuel", filed.terms.fuel.text()});
  figures.add({"Variable operation and maintenance", filed.terms.operation.text()});
  if (filed.amount) figures.add({"Asked for", filed.amount->text()});
  if (decided.rate) figures.add({"Rate approved for each MWh", decided.rate->text()});
  if (!cell("amount").empty()) figures.add({"Approved, after what its intervals were already paid", cell("amount")});
  close_letter(document, figures);
  return document;
}

Document LetterWriter::on_declarations(const Letter& letter, Date today) const {
  Table table{{"day"}, {"seller"}, {"buyer"}, {"mwh", Cells::decimal}, {"reply_by"}, {"if_silent"}};
  const Reference& reference = now_.reference();
  std::map<Date, Declared> declared;
  for (const Submission& each : awaiting_reply(now_, today)) {
    if (each.batch != letter.event || reference.parties.holder(each.parties.buyer, each.day).member != letter.member)
      continue;
    if (!declared.contains(each.day)) declared[each.day] = declared_on(now_, each.day);
    table.add({each.day.text(), each.parties.seller, each.parties.buyer,
               total_of(declared[each.day].at({each.parties, each.batch})).text(),
               last_reply_day(each.day, reference.rules).text(), each.counts() ? "it counts" : "it does not count"});
  }
  Document document = addressed(letter, "Contract quantities that await your reply", "WESM Rules 3.13.1.1");
  document.body.say("These quantities were declared to you. Confirm or nullify each by the end of its last day.");
  close_letter(document, table);
  return document;
}

Document LetterWriter::on_payout(const Letter& letter) {
  const Timed<Payout>& payout = *std::ranges::lower_bound(now_.cash().payouts, letter.event, {}, &Timed<Payout>::event);
  if (payees_.first != payout.batch)
    payees_ = {payout.batch,
               now_.at(payout.batch - 1).reference().office.payees(payout.at.date()).value_or(ByName<BankAccount>())};
  Document document = addressed(letter, "Remittance advice for " + letter.about, "WESM Rules 3.14.7");
  document.headline = {"We pay you", pesos(payout.sent()), "on " + payout.at.date().text()};
  document.fields.emplace_back("Our reference", bank_reference(payout));
  if (const BankAccount* account = find_in(payees_.second, letter.member)) {
    std::erase_if(document.fields, [](const auto& each) { return each.first == "Paid to"; });
    document.fields.emplace_back("Paid to",
                                 fmt::format("{}, account {} at {}", account->name, account->number, account->bank));
  }
  document.body.say(fmt::format("This is your share of what has been collected for {}.", payout.run.cycle().text()));
  Table figures{{"item"}, {"amount", Cells::decimal}};
  figures.add({"Paid on your statements", payout.principal.text()});
  if (!payout.interest.zero()) figures.add({"Your share of default interest", payout.interest.text()});
  if (!payout.applied.zero()) figures.add({"Kept for your overdue debts", (-payout.applied).text()});
  figures.add({"Sent to your bank", payout.sent().text()});
  close_letter(document, figures);
  return document;
}

Document LetterWriter::document(const Letter& letter, Date today) {
  switch (letter.kind) {
    case LetterKind::statement: return on_statements(letter);
    case LetterKind::withdrawal: return on_withdrawal(letter);
    case LetterKind::notice: return notices_.document(record_at(now_.cash().notices, letter));
    case LetterKind::decision: return on_decision(letter);
    case LetterKind::claim: return on_claim(letter);
    case LetterKind::exemption: return notices_.end_of_exemption(record_at(now_.cash().rulings, letter));
    case LetterKind::remittance: return on_payout(letter);
    case LetterKind::declaration: break;
  }
  return on_declarations(letter, today);
}

std::vector<Attachment> LetterWriter::files(const Letter& letter, const Document& written) {
  if (letter.kind != LetterKind::statement)
    return {{fmt::format("{}-{}-{}.pdf", safe_file_name(letter.member), name_of(letter.kind), letter.event),
             pdf_of(written)}};
  const RunId id = RunId::parse(letter.about).value();
  if (!statements_ || statements_->run().order.id != id) statements_ = std::make_unique<const RunDocuments>(now_, id);
  std::vector<Attachment> files;
  for (const Statement* each : statements_of(statements_->run(), {"", letter.member}))
    files.push_back({safe_file_name(each->number) + ".pdf", pdf_of(statements_->document_of(*each))});
  return files;
}

std::pair<std::string, std::vector<Input>> LetterWriter::page_of(const Letter& letter) {
  switch (letter.kind) {
    case LetterKind::statement:
    case LetterKind::withdrawal: return {"/statements", {{"run", letter.about}}};
    case LetterKind::notice: return {"/notice", {{"notice", letter.event}}};
    case LetterKind::decision: return {"/dispute/show", {{"dispute", letter.about}}};
    case LetterKind::declaration: return {"/declarations", {}};
    case LetterKind::remittance: return {"/ledger/payments", {}};
    case LetterKind::claim:
    case LetterKind::exemption: break;
  }
  return {"/letters", {}};
}

Report list_letters(const Log& log, const LogView& now, const std::string& member, Date today,
                    const std::string& folder) {
  if (!member.empty()) require_member(now, member);
  if (!folder.empty()) make_folder(folder);
  std::vector<Letter> letters = letters_after(now, 0, today, member);
  std::erase_if(letters, [](const Letter& each) {
    return each.kind == LetterKind::statement || each.kind == LetterKind::declaration;
  });
  LetterWriter writer(log, now);
  Table table{{"letter", Cells::count}, {"member"}, {"kind"}, {"about"}, {"issued"}, {"received"}, {"file"}};
  for (const Letter& each : std::views::reverse(letters)) {
    std::string path;
    if (!folder.empty()) {
      const Attachment file = writer.files(each, writer.document(each, today)).front();
      write_file(path = folder + "/" + file.name, file.bytes);
    }
    const auto received = day_delivered(now, each.event, each.member);
    table.add({std::to_string(each.event), each.member, name_of(each.kind), each.about, each.at.date().text(),
               received ? received->text() : "", path});
  }
  return listing(std::move(table), "There is no letter.");
}

Letter find_letter(const LogView& now, Position event, const std::string& member, Date today) {
  const std::vector<Letter> later = letters_after(now, event - 1, today, member);
  const auto count = std::ranges::count(later, event, &Letter::event);
  if (count == 0) throw NotFound("there is no such letter for you to see");
  if (count > 1) throw UsageError("letter {} went to several members; choose one with {}", event, input("member"));
  return later.front();
}

}  // namespace tuos
