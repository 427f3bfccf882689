#include "domain/cash_records.hpp"

namespace tuos {

void CashRecords::note_entry(Position event, Moment at) {
  if (entered.empty() || entered.rbegin()->second < at) entered.insert_or_assign(entered.end(), event, at);
}

void CashRecords::add(const Timed<Receipt>& receipt) {
  // An import that is dated with a day alone knows of that day's receipts.
  note_entry(receipt.event,
             receipt.received.date() == receipt.at.date() ? std::max(receipt.at, receipt.received) : receipt.at);
  const std::size_t index = receipts.size();
  const auto [latest, first] = latest_receipts.try_emplace(receipt.reference, index);
  receipts.push_back({receipt, nullptr, first ? std::nullopt : std::optional(latest->second)});
  latest->second = index;
  receipts_by_member[receipt.member].push_back(index);
}

void CashRecords::add(const Timed<Payout>& payout) {
  note_entry(payout.event, payout.at);
  payouts.push_back(payout);
}

const EnteredReceipt* CashRecords::receipt(std::string_view reference) const {
  const std::size_t* found = find_in(latest_receipts, std::string(reference));
  return found == nullptr ? nullptr : &receipts[*found];
}

std::vector<const EnteredReceipt*> CashRecords::receipts_under(std::string_view reference) const {
  std::vector<const EnteredReceipt*> all;
  for (const auto* each = receipt(reference); each != nullptr;
       each = each->previous ? &receipts[*each->previous] : nullptr)
    all.push_back(each);
  return all;
}

std::vector<const EnteredReceipt*> CashRecords::receipts_of(const std::string& member) const {
  std::vector<const EnteredReceipt*> own;
  for (const std::size_t index : value_in(receipts_by_member, member)) own.push_back(&receipts[index]);
  return own;
}

std::vector<const Timed<Security>*> CashRecords::securities_of(const std::string& member) const {
  std::vector<const Timed<Security>*> own;
  for (const std::string& id : value_in(securities_by_member, member)) {
    if (const Timed<Security>* held = find_in(securities, id); held != nullptr && held->member == member)
      own.push_back(held);
  }
  return own;
}

const Timed<Notice>* CashRecords::standing(const std::string& member, Moment at) const {
  const Timed<Notice>* latest = nullptr;
  for (const Timed<Notice>& notice : value_in(notices, member)) {
    if (notice.kind >= NoticeKind::suspension && notice.at <= at) latest = &notice;
  }
  if (latest == nullptr || latest->kind != NoticeKind::deregistration) return latest;
  const auto ends_it = [&](const Membership& each) {
    return each.change == MemberChange::returns && latest->at <= each.from && each.from <= at;
  };
  return std::ranges::any_of(value_in(memberships, member), ends_it) ? nullptr : latest;
}

const Timed<Membership>* CashRecords::membership(const std::string& member, Moment at,
                                                 const std::string& indirect) const {
  const Timed<Membership>* latest = nullptr;
  for (const Timed<Membership>& each : value_in(memberships, member)) {
    if (each.indirect == indirect && each.from <= at && (latest == nullptr || latest->at <= each.at)) latest = &each;
  }
  return latest;
}

bool CashRecords::has_left(const std::string& member, Moment at) const {
  const Timed<Membership>* latest = membership(member, at);
  return latest != nullptr && latest->change == MemberChange::leaves;
}

bool CashRecords::may_trade(const std::string& member, Moment at, const std::string& indirect) const {
  const Timed<Membership>* own = membership(member, at, indirect);
  if (has_left(member, at) || (own != nullptr && own->change == MemberChange::suspends_indirect)) return false;
  const Timed<Notice>* latest = standing(member, at);
  return latest == nullptr || latest->kind == NoticeKind::revocation;
}

bool CashRecords::exempt(const std::string& member, Moment at) const {
  bool is_exempt = false;
  for (const Timed<MemberRuling>& each : value_in(rulings, member)) {
    if (each.ruling != Ruling::projected && each.at <= at) is_exempt = each.ruling == Ruling::exempted;
  }
  return is_exempt;
}

const Timed<Hold>* CashRecords::hold_on(const std::string& member, Moment at) const {
  const Timed<Hold>* latest = nullptr;
  for (const Timed<Hold>& each : holds) {
    if (each.member == member && each.at <= at && (latest == nullptr || latest->at <= each.at)) latest = &each;
  }
  return latest != nullptr && latest->held ? latest : nullptr;
}

Money CashRecords::value_at(const std::string& security, Moment at) const {
  const std::vector<Timed<Security>>& entries = security_entries.at(security);
  const Security* posted = &entries.front();
  for (const Timed<Security>& each : entries) posted = each.at <= at ? &each : posted;
  return value_of(*posted, at);
}

Money CashRecords::value_of(const Security& security, std::optional<Moment> until) const {
  Money value = security.amount;
  for (const Timed<SecurityMove>& each : moves) {
    if (each.security == security.id && each.at <= until.value_or(each.at)) value += each.change();
  }
  return value;
}

}  // namespace tuos
