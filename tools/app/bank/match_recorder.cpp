#include "tools/app/bank/match_recorder.hpp"

#include "billing/cash/act_rules.hpp"
#include "events/bank_events.hpp"
#include "events/bytes.hpp"
#include "events/cash_events.hpp"
#include "events/reference_events.hpp"
#include "events/sha256.hpp"
#include "projections/acts.hpp"
#include "tools/app/gate/answers.hpp"

namespace tuos {

MatchRecorder::Made MatchRecorder::undoing(const BankEntry& entry, const Allotment& part) const {
  const CashItem& undone = *bank_.book.item(part.record);
  // An entry with no time is not earlier than what it undoes on the same day.
  const Moment at = entry.booked.date() == undone.at.date() ? std::max(entry.booked, undone.at) : entry.booked;
  Made made{.item = {.at = at,
                     .kind = ItemKind::returned,
                     .member = undone.member,
                     .reference = undone.reference,
                     .amount = part.amount},
            .dated = at};
  if (undone.kind == ItemKind::receipt) {
    made.event = to_event(Reversal{undone.reference}, undone.member);
    made.item.kind = ItemKind::reversal;
  } else if (undone.kind == ItemKind::payout) {
    const auto payout = std::ranges::lower_bound(view_.cash().payouts, undone.event, {}, &Timed<Payout>::event);
    made.event = to_event(PayoutReturn{undone.event, payout->run, undone.member, part.amount});
  } else {
    made.event = to_event(RefundReturn{undone.event, undone.reference, undone.member, part.amount});
  }
  return made;
}

void MatchRecorder::require_undoable(const BankEntry& entry, const std::vector<Allotment>& parts) const {
  if (std::ranges::count(parts, Allotment::Does::undo, &Allotment::does) == 0) return;
  std::vector<Event> tried = appended_;
  for (const Allotment& part : parts) {
    if (part.does != Allotment::Does::undo) continue;
    Made made = undoing(entry, part);
    if (made.item.at < bank_.book.item(part.record)->at)
      throw Refusal("the entry was booked before the {}, so it cannot undo that", bank_.book.item(part.record)->text());
    made.event.position = std::max(work_.last(), tried.empty() ? 0 : tried.back().position) + 1;
    made.event.business_time = made.item.at;
    made.event.key.clear();
    const LogView then = view_.with(tried);
    require_allowed(books_of(then), made.event);
    tried.push_back(made.event);
  }
}

/// It goes by the bank's reference if that is free, so that the same receipt in a Payments file is known again.
MatchRecorder::Made MatchRecorder::receipt(const BankEntry& entry, const Allotment& part) {
  const bool is_usable =
      !entry.reference.empty() && entry.reference.size() < 56 && fault_in_id(entry.reference).empty();
  const std::string stem = is_usable ? entry.reference : "BANK-" + to_hex(sha256({entry.key})).substr(0, 10);
  std::string reference = stem;
  for (int use = 2; view_.cash().receipt(reference) != nullptr || !references_.insert(reference).second; ++use)
    reference = fmt::format("{}/{}", stem, use);
  const Receipt made{reference, part.member, part.amount, entry.booked};
  if (!entry.is_timed) untimed_.push_back(made);
  return {to_event(made), {.at = entry.booked, .member = part.member, .reference = reference, .amount = part.amount}};
}

/// A receipt counts from the bank's time. One that was keyed with another day, or on the other side of a due time, is
/// withdrawn and entered again.
std::optional<MatchRecorder::Made> MatchRecorder::redated(const BankBook::Line& line, const Allotment& part) {
  const CashItem keyed = *bank_.book.item(part.record);
  const Moment booked = line.entry.booked;
  const EnteredReceipt* held = keyed.kind == ItemKind::receipt ? view_.cash().receipt(keyed.reference) : nullptr;
  if (held == nullptr || held->event != keyed.event || held->reversal || keyed.amount != part.amount ||
      line.is_brought_forward || keyed.event > work_.before.position())
    return std::nullopt;
  const auto lies_between = [&](const RunBills& run) {
    const Moment due = bank_.books.payment(run).due;
    return (keyed.at <= due) != (booked <= due);
  };
  if (keyed.at.date() == booked.date() &&
      (!line.entry.is_timed || std::ranges::none_of(bank_.books.runs, lies_between)))
    return std::nullopt;
  work_.caution(fmt::format("the {} was keyed as received {}, and now counts from the bank's time, {}", keyed.text(),
                            keyed.at.text(), booked.text()));
  append(voiding_of(event_in(work_.before, keyed.event)), {});
  bank_.book.items.erase(keyed.event);
  return Made{to_event(Receipt{keyed.reference, keyed.member, keyed.amount, booked}),
              {.at = booked, .member = keyed.member, .reference = keyed.reference, .amount = keyed.amount}};
}

void MatchRecorder::append(Event event, const Source& source, std::optional<Moment> dated) {
  if (!event.key.empty() && type_of(event) != EventType::voiding) event.key = view_.unused_key(event.key);
  event.source = source;
  work_.append(event, dated);
  if (!is_beside_settlement(type_of(event))) appended_.push_back(std::move(event));
}

void MatchRecorder::record(const BankBook::Line& line, const std::vector<Allotment>& parts, const Source& source,
                           const std::string& security) {
  using enum Allotment::Does;
  const BankEntry& entry = line.entry;
  require_undoable(entry, parts);
  for (const Allotment& part : parts) {
    std::optional<Made> made;
    if (part.does == link) made = redated(line, part);
    if (part.does == undo) made = undoing(entry, part);
    if (part.does == receive) made = receipt(entry, part);
    if (part.does == deposit) {
      made = {to_event(Security{security, part.member, SecurityForm::cash, part.amount, {entry.booked.date()}}),
              {0, 0, entry.booked, ItemKind::security, part.member, security, part.amount}};
    }
    BankMatch match{entry.key, part.as, part.amount, made ? 0 : part.record, made && part.does != link, part.grounds};
    if (made) append(made->event, match.made_it ? source : Source(), made->dated);
    const Position record = made ? work_.last() : part.record;
    append(to_event(match), source);
    match.record = record;
    if (made) {
      made->item.event = record;
      bank_.book.add(made->item);
    }
    bank_.book.add({match, work_.last()});
    if (part.as == MatchedAs::record) bank_.matcher.note(*bank_.book.item(record), entry.reference);
  }
}

void MatchRecorder::finish() {
  if (appended_.empty()) return;
  const LogView after = so_far();
  const Books books = books_of(after);
  [[maybe_unused]] const Ledger whole(books, {never});
  if (untimed_.empty()) return;
  const Ledger was = Ledger::as_known(bank_.books, work_.stamp.business_time);
  std::set<std::string> members;
  for (const Receipt& each : untimed_) {
    const auto is_due = [&](const Debt& debt) { return debt.due != never && debt.due.date() == each.received.date(); };
    if (std::ranges::any_of(was.debts(each.member), is_due)) members.insert(each.member);
  }
  if (!members.empty())
    work_.caution(
        fmt::format("the bank gives no time of day for the money of {}, which counts as on time on its due day "
                    "(WESM Rules 3.14.6)",
                    joined(members)));
}

}  // namespace tuos
