#include "tools/app/bank/matching.hpp"

#include "domain/advice.hpp"
#include "tools/app/bank/match_recorder.hpp"
#include "tools/app/data/voiding.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

constexpr const char* by_hand = "by hand";

Money size_of(Money amount) { return std::max(amount, -amount); }

/// Money that was keyed by hand is matched, and not doubled.
Allotment to_member(const Reconciler& bank, const BankBook::Line& line, const MatchRequest& request, Money amount,
                    UnitOfWork& work) {
  require_member(work.before, request.member);
  const auto waiting = bank.matcher.waiting(request.member, line.entry);
  for (const BankBook::Item* each : waiting) {
    const bool is_it = request.security.empty() ? each->left == amount : each->reference == request.security;
    if (is_it && size_of(amount) <= size_of(each->left))
      return {Allotment::Does::link, amount, each->event, request.member, by_hand};
  }
  const Input entry("entry", request.entry);
  if (amount.negative()) {
    throw Refusal(
        "this is money out, and nothing of {} to {} waits for the bank. Name what it shows or undoes with {}.",
        pesos(-amount), request.member, advice(Op::bank_match, {entry, {"record"}}));
  }
  if (!waiting.empty() && !waiting.front()->is_brought_forward) {
    work.caution(compose("the {} for {} is on no statement yet, and may be this money; if it is, use {}",
                         waiting.front()->text(), pesos(waiting.front()->left),
                         advice(Op::bank_match, {entry, {"record", waiting.front()->event}})));
  }
  if (const Timed<Security>* held = find_in(work.before.cash().securities, request.security)) {
    throw Refusal(
        "the security {} is already recorded, as event {}. If this is its money, use {}; a new deposit needs a new id.",
        request.security, held->event, advice(Op::bank_match, {entry, {"record", held->event}}));
  }
  return {request.security.empty() ? Allotment::Does::receive : Allotment::Does::deposit, amount, 0, request.member,
          by_hand};
}

std::vector<Allotment> to_records(const Reconciler& bank, const BankBook::Line& line, const MatchRequest& request,
                                  Money amount) {
  std::set<Position> named(request.records.begin(), request.records.end());
  for (const BankBook::Item* each : bank.matcher.lines_of(request.payout.value_or(0))) {
    if (bank.matcher.answer_to(*each, amount.positive())) named.insert(each->event);
  }
  if (named.empty()) throw Refusal("payout {} has no line that waits for such an entry", request.payout.value_or(0));
  std::vector<Allotment> parts;
  for (const Position event : named) {
    const BankBook::Item* item = bank.book.item(event);
    if (item == nullptr)
      throw Refusal("event {} moves no money through the bank; {} lists those that wait for it", event,
                    advice(Op::bank_reconcile));
    auto part = bank.matcher.answer_to(*item, line.left.positive());
    if (!part) throw Refusal("the {} is already matched, or cannot be undone by this entry", item->text());
    const bool may_be_part = named.size() == 1 && part->does == Allotment::Does::link;
    if (size_of(part->amount) > size_of(amount) && !may_be_part)
      throw Refusal("the {} is for {}, and only {} of the entry is left for it", item->text(),
                    pesos(size_of(part->amount)), pesos(size_of(amount)));
    if (size_of(part->amount) > size_of(amount)) part->amount = amount;
    part->grounds = by_hand;
    amount -= parts.emplace_back(*part).amount;
  }
  return parts;
}

/// The match that the same request made before, or null.
const Timed<BankMatch>* made_before(const BankBook& book, const BankBook::Line& line, const MatchRequest& request) {
  const auto same = std::ranges::find_if(line.matches, [&](const BankMatch& each) {
    if (request.amount ? size_of(each.amount) != *request.amount : !line.left.zero()) return false;
    if (each.as != MatchedAs::record) return each.as == request.as;
    const CashItem& item = *book.item(each.record);
    const auto is_named = [&](Position event) {
      return event == item.event || (book.item(event) != nullptr && book.item(event)->reference == item.reference);
    };
    return (!request.member.empty() && item.member == request.member) || item.batch == request.payout ||
           std::ranges::any_of(request.records, is_named);
  });
  return same == line.matches.end() ? nullptr : &*same;
}

}  // namespace

const BankBook::Line& line_numbered(const BankBook& book, Position entry) {
  if (const BankBook::Line* line = book.line(entry)) return *line;
  throw Refusal("there is no bank entry {}; {} gives their numbers", entry, advice(Op::bank_entries));
}

Message match_what_is_certain(UnitOfWork& work, const LogView& view, std::span<const Event> pending,
                              std::vector<Message>& warnings) {
  // A view that has pending events cannot read them from the store.
  Reconciler bank(view, bank_records(work.before, pending));
  std::map<Position, const Source*> sources;
  for (const Event& each : pending) sources[each.position] = &each.source;
  for (const StatementGap& gap : bank.book.gaps) {
    if (!sources.contains(gap.after->event) && !sources.contains(gap.before->event)) continue;
    if (gap.is_conflict() && !gap.amount.zero())
      throw Refusal("nothing was imported: {}. If the earlier file was wrong, {} it first.", gap.text(),
                    advice(Op::withdraw, {{"file"}}));
    warnings.emplace_back(gap.text());
  }
  MatchRecorder recorder(work, view, bank);
  std::size_t matched = 0;
  const auto try_line = [&](const BankBook::Line& line) -> Message {
    const std::vector<Allotment> parts = bank.matcher.certain(line);
    const Source* source = value_in(sources, line.entry.event);
    try {
      recorder.record(line, parts, source == nullptr ? Source() : *source);
      matched += parts.empty() ? 0 : 1;
      return "";
    } catch (const Refusal& refusal) {
      return compose("the entry of {} on {} undoes the {}, and waits in suspense: {}", pesos(line.left),
                     line.entry.booked.date().text(), bank.book.item(parts.front().record)->text(), refusal.message());
    }
  };
  std::vector<const BankBook::Line*> refused;
  for (const BankBook::Line& line : bank.book.lines) {
    if (!try_line(line).empty()) refused.push_back(&line);
  }
  // A later entry may have brought the money that covers a bounce.
  for (const BankBook::Line* line : refused) {
    if (Message fault = try_line(*line); !fault.empty()) warnings.push_back(std::move(fault));
  }
  recorder.finish();
  const auto waiting = std::ranges::count_if(bank.book.lines, [](const auto& each) { return !each.left.zero(); });
  const std::string done = fmt::format("{} {} matched for certain", matched, matched == 1 ? "entry is" : "entries are");
  if (waiting == 0) return done + ", and none waits in suspense.";
  return compose("{}, and {} in suspense; see {}.", done,
                 fmt::format("{} {}", waiting, waiting == 1 ? "waits" : "wait"),
                 advice(Op::bank_entries, {{"unmatched"}}));
}

Report match_again(const Session& session) {
  UnitOfWork work(session, "");
  std::vector<Message> warnings;
  const Message done = match_what_is_certain(work, work.before, {}, warnings);
  work.preview.say(done);
  work.commit();
  Report report =
      recorded(work.appended() ? LogWriter::Outcome::added : LogWriter::Outcome::repeated, work, "all that is certain");
  report.say(done);
  report.warn(warnings);
  return report;
}

Report match_entry(const Session& session, const MatchRequest& request) {
  UnitOfWork work(session, request.reason);
  Reconciler bank(work.before);
  const BankBook::Line& line = line_numbered(bank.book, request.entry);
  const std::string what = fmt::format("that match of entry {}", request.entry);
  if (const Timed<BankMatch>* earlier = made_before(bank.book, line, request)) {
    work.commit();
    return recorded(LogWriter::Outcome::repeated, work, fmt::format("{}, as event {}", what, earlier->event));
  }
  if (line.left.zero())
    throw Refusal("entry {} is already matched; if that is wrong, {} first", request.entry,
                  advice(Op::bank_unmatch, {{"entry", request.entry}}));
  const Money size = request.amount.value_or(size_of(line.left));
  if (size > size_of(line.left))
    throw Refusal("only {} of entry {} is in suspense", pesos(size_of(line.left)), request.entry);
  const Money amount = line.left.positive() ? size : -size;
  if ((request.as == MatchedAs::charge && amount.positive()) ||
      (request.as == MatchedAs::interest && amount.negative()))
    work.caution(fmt::format("this is money {}, which is unusual for bank {}", amount.positive() ? "in" : "out",
                             name_of(*request.as)));
  const std::vector<Allotment> parts =
      request.as                ? std::vector{Allotment{
                                      .does = Allotment::Does::post, .amount = amount, .grounds = by_hand, .as = *request.as}}
      : !request.member.empty() ? std::vector{to_member(bank, line, request, amount, work)}
                                : to_records(bank, line, request, amount);
  const std::size_t earlier = line.matches.size();
  MatchRecorder recorder(work, work.before, bank);
  recorder.record(line, parts, {}, request.security);
  recorder.finish();
  std::vector<std::string> told;
  for (const BankMatch& each : std::span(line.matches).subspan(earlier))
    told.push_back(pesos(size_of(each.amount)) + " as " +
                   (each.as == MatchedAs::record ? "the " + bank.book.item(each.record)->text() : name_of(each.as)));
  const std::string said =
      fmt::format("entry {} of {}: {}", request.entry, line.entry.booked.date().text(), joined(told));
  const std::string rest =
      line.left.zero() ? "None of it is left in suspense." : pesos(line.left) + " of it is left in suspense.";
  work.preview.say("This matches " + said + ". " + rest);
  work.commit();
  Report report = recorded(LogWriter::Outcome::added, work, said);
  report.say(rest);
  return report;
}

Report unmatch_entry(const Session& session, Position entry, const std::string& reason) {
  const LogView now = session.view();
  const BankBook book(bank_records(now), cash_items(books_of(now)));
  VoidingRequest request{.reason = reason};
  for (const Timed<BankMatch>& each : line_numbered(book, entry).matches) {
    request.events.push_back(each.event);
    if (each.made_it) request.events.push_back(each.record);
  }
  if (!request.events.empty()) return void_events(session, request);
  UnitOfWork work(session, reason);
  work.commit();
  return recorded(LogWriter::Outcome::repeated, work, fmt::format("that entry {} has no match", entry));
}

}  // namespace tuos
