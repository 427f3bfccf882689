#include "billing/bank/matcher.hpp"

#include "billing/bank/reconciliation.hpp"
#include "billing/cash/ledger.hpp"
#include "domain/advice.hpp"

namespace tuos {
namespace {

Money sum_of(const std::vector<Allotment>& parts) {
  Money sum;
  for (const Allotment& each : parts) sum += each.amount;
  return sum;
}

bool is_sent(const CashItem& item) { return item.kind == ItemKind::payout || item.kind == ItemKind::refund; }

bool speaks_of_security(const Clues& clues) { return clues.says({"SECURITY", "MARGIN", "PRUDENTIAL"}); }

}  // namespace

Matcher::Matcher(const Books& books, const BankBook& book, ClueFinder::ReadRun read_run)
    : books_(books), book_(book), finder_(books, book, std::move(read_run)), debtors_([&books] {
        const Ledger ledger(books, {never});
        std::multimap<Money, std::string> all;
        for (const std::string& member : books.members(eternity)) all.emplace(ledger.owes(member), member);
        return all;
      }) {
  for (const auto& [event, each] : book.items) {
    if (!each.left.zero()) by_member_[each.member].emplace(each.at.date(), event);
    if (!each.left.zero() && !each.is_brought_forward) by_amount_.emplace(each.left, event);
    if (is_sent(each)) {
      by_batch_[each.batch].push_back(event);
      sent_.emplace(each.member, -each.amount);
    }
    if (each.kind == ItemKind::reversal || each.kind == ItemKind::returned)
      undoings_[{each.kind == ItemKind::returned, each.reference}] = event;
  }
}

void Matcher::note(const CashItem& item, const std::string& entry_reference) {
  finder_.note(item.reference, item.event);
  finder_.note(entry_reference, item.event);
  if (item.kind == ItemKind::reversal || item.kind == ItemKind::returned)
    undoings_[{item.kind == ItemKind::returned, item.reference}] = item.event;
}

std::vector<const BankBook::Item*> Matcher::waiting(const std::string& member, const BankEntry& entry) const {
  const Date day = entry.booked.date();
  const auto& own = value_in(by_member_, member);
  std::vector<const BankBook::Item*> found;
  for (auto each = own.lower_bound(day - days_to_clear); each != own.end() && each->first <= day + days_to_clear;
       ++each) {
    const BankBook::Item* item = book_.item(each->second);
    if (item != nullptr && !item->left.zero() && item->left.positive() == entry.amount.positive())
      found.push_back(item);
  }
  std::ranges::stable_sort(found, {}, [&](const CashItem* each) { return std::abs(each->at.date() - day); });
  return found;
}

std::vector<const BankBook::Item*> Matcher::lines_of(Position batch) const {
  std::vector<const BankBook::Item*> found;
  for (const Position each : value_in(by_batch_, batch)) found.push_back(book_.item(each));
  return found;
}

std::optional<Allotment> Matcher::answer_to(const BankBook::Item& item, bool is_credit) const {
  const BankBook::Item* shown = &item;
  if (item.amount.positive() != is_credit) {
    if (item.kind != ItemKind::receipt && !is_sent(item)) return std::nullopt;
    const Position undoing = value_in(undoings_, std::pair(is_sent(item), item.reference));
    if (undoing < item.event) return Allotment{Allotment::Does::undo, -item.amount, item.event, item.member};
    shown = book_.item(undoing);
  }
  if (shown->left.zero()) return std::nullopt;
  return Allotment{Allotment::Does::link, shown->left, shown->event, shown->member};
}

/// The amount must agree, since a short reference can turn up in a text by chance.
std::vector<Allotment> Matcher::by_reference(const BankBook::Line& line, const Clues& clues) const {
  const auto answers = [&](const std::vector<const BankBook::Item*>& items, const std::string& grounds) {
    std::vector<Allotment> parts;
    std::set<Position> taken;
    for (const BankBook::Item* each : items) {
      auto part = each == nullptr ? std::nullopt : answer_to(*each, line.left.positive());
      const bool is_early = part && part->does == Allotment::Does::undo && line.entry.booked.date() < each->at.date();
      if (!part || is_early || !taken.insert(part->record).second) continue;
      part->grounds = grounds.empty() ? "the reference of the " + each->text() : grounds;
      parts.push_back(*part);
    }
    return parts;
  };
  std::vector<const BankBook::Item*> named;
  named.reserve(clues.records.size());
  for (const Position each : clues.records) named.push_back(book_.item(each));
  std::vector<Allotment> parts = answers(named, "");
  if (sum_of(parts) == line.left) return parts;
  std::erase_if(parts, [&](const Allotment& each) { return each.amount != line.left; });
  if (parts.size() == 1) return parts;
  for (const Position batch : clues.lists) {
    parts = answers(lines_of(batch), "the payment file " + payment_file_id(batch));
    if (sum_of(parts) == line.left) return parts;
  }
  // Money in names the run that it pays, so only money out can be a payout of it.
  for (const Position batch : line.left.negative() ? clues.payouts : std::vector<Position>()) {
    parts = answers(lines_of(batch), fmt::format("the run and the total of payout {}", batch));
    if (sum_of(parts) == line.left) return parts;
  }
  return {};
}

/// Money that may have been keyed by hand, may be a deposit, or may be our own coming back, is not certain.
std::optional<Allotment> Matcher::from_member(const BankEntry& entry, const std::string& member, Money amount,
                                              const Clues& clues) const {
  const std::string& grounds = clues.members.at(member);
  bool may_be_keyed = false;
  for (const BankBook::Item* each : waiting(member, entry)) {
    if (each->left == amount && !each->is_brought_forward)
      return Allotment{Allotment::Does::link, amount, each->event, member, grounds + ", and the amount that was keyed"};
    may_be_keyed |= each->left == amount || !each->is_brought_forward;
  }
  const bool may_be_returned = entry.is_reversal || (clues.only_by_account && sent_.contains({member, amount}));
  if (may_be_keyed || may_be_returned || member == operator_account || speaks_of_security(clues)) return std::nullopt;
  return Allotment{Allotment::Does::receive, amount, 0, member, grounds};
}

std::vector<Allotment> Matcher::by_payer(const BankBook::Line& line, const Clues& clues) const {
  const auto is_ours = [this](Position each) { return book_.item(each) != nullptr && is_sent(*book_.item(each)); };
  if (!clues.lists.empty() || std::ranges::any_of(clues.records, is_ours)) return {};
  ByName<Money> shares = clues.billed;
  if (clues.members.size() == 1) {
    // Among several payers, one that is not registered may have sent a part.
    if (clues.only_by_account && line.entry.party_accounts.size() > 1) return {};
    shares = {{clues.members.begin()->first, line.left}};
  }
  std::vector<Allotment> parts;
  for (const auto& [member, amount] : shares) {
    const auto part = amount.positive() ? from_member(line.entry, member, amount, clues) : std::nullopt;
    if (!part) return {};
    parts.push_back(*part);
  }
  return shares.size() == clues.members.size() && sum_of(parts) == line.left ? parts : std::vector<Allotment>();
}

std::vector<Allotment> Matcher::certain(const BankBook::Line& line) const {
  if (line.is_brought_forward || line.is_for_a_person || line.left.zero() || !line.matches.empty()) return {};
  const Clues clues = finder_.in(line.entry);
  const std::vector<Allotment> parts = by_reference(line, clues);
  return parts.empty() && line.left.positive() ? by_payer(line, clues) : parts;
}

Message Matcher::suggestion(const BankBook::Line& line) const {
  const auto step = [&](const std::string& why, std::vector<Input> inputs) {
    inputs.insert(inputs.begin(), {"entry", line.entry.event});
    return why + ": " + advice(Op::bank_match, std::move(inputs));
  };
  if (line.is_brought_forward) return step("if it is the operator's own money", {{"as", "own"}});
  const Clues clues = finder_.in(line.entry);
  if (const auto same = by_amount_.lower_bound(line.left);
      same != by_amount_.end() && book_.item(same->second)->left == line.left)
    return step("it has the amount of the " + book_.item(same->second)->text(), {{"record", same->second}});
  if (line.left.negative()) {
    return clues.says({"CHRG", "CHG", "COM", "COMM", "FEE", "FEES", "CHARGE", "CHARGES"})
               ? step("it reads like a charge", {{"as", "charge"}})
               : Message();
  }
  std::set<std::string> members = clues.alike;
  if (!clues.members.empty()) members.clear();
  for (const auto& entry : clues.members) members.insert(entry.first);
  if (members == std::set<std::string>{operator_account}) return step("it is from the operator", {{"as", "transfer"}});
  if (members.size() == 1) {
    const std::string& member = *members.begin();
    if (const auto keyed = waiting(member, line.entry); !keyed.empty() && !keyed.front()->is_brought_forward)
      return step("it may be part of the " + keyed.front()->text(), {{"record", keyed.front()->event}});
    if (speaks_of_security(clues))
      return step("it reads like a deposit of " + member, {{"member", member}, {"security"}});
    return step("it seems to name " + member, {{"member", member}});
  }
  if (!members.empty()) return step("it seems to name " + joined(members), {{"member", *members.begin()}, {"amount"}});
  if (debtors_->count(line.left) == 1)
    return step("it is what " + debtors_->find(line.left)->second + " owes",
                {{"member", debtors_->find(line.left)->second}});
  return clues.says({"INTR", "INT", "INTEREST"}) ? step("it reads like interest", {{"as", "interest"}}) : Message();
}

}  // namespace tuos
