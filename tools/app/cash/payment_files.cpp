#include "tools/app/cash/payment_files.hpp"

#include "billing/bank/cash_items.hpp"
#include "domain/advice.hpp"
#include "events/bank_events.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

std::vector<CashItem> sent_in(const LogView& now, Position batch) {
  std::vector<CashItem> items = cash_items(books_of(now), batch - 1);
  std::erase_if(items, [&](const CashItem& each) {
    return each.batch != batch || (each.kind != ItemKind::payout && each.kind != ItemKind::refund);
  });
  return items;
}

}  // namespace

std::optional<PaymentFile> payment_file_of(const LogView& now, Position batch) {
  const std::vector<CashItem> sent = sent_in(now, batch);
  if (sent.empty()) return std::nullopt;
  const LogView then = now.at(batch - 1);
  const Moment at = sent.front().at;
  const auto payees = then.reference().office.payees(at.date());
  if (!payees) return std::nullopt;
  PaymentFile file{payment_file_id(batch), at,
                   then.reference().office.in_use(BankUse::main, at.date()).at(operator_account)};
  for (const CashItem& each : sent) {
    if (!payees->contains(each.member))
      throw Refusal("{} has no bank account on {}; register one in a Bank accounts file first", each.member,
                    at.date().text());
    file.transfers.push_back({each.reference, payees->at(each.member), -each.amount, "WESM " + name_of(each.kind)});
  }
  return file;
}

Table payment_list(const LogView& now, Position batch) {
  if (const auto file = payment_file_of(now, batch)) return file->table();
  Table table{{"reference"}, {"member"}, {"amount", Cells::decimal}, {"value_date"}};
  for (const CashItem& each : sent_in(now, batch)) {
    if (std::ranges::count(now.cash().returns, each.event, &PayoutReturn::payout) == 0)
      table.add({each.reference, each.member, (-each.amount).text(), each.at.date().text()});
  }
  return table;
}

bool asks_for_pain(const std::string& file_name) {
  return same_letters(std::string_view(file_name).substr(std::min(file_name.rfind('.'), file_name.size())), ".xml");
}

std::string payment_file_bytes(const LogView& now, Position batch, const std::string& file_name) {
  if (!asks_for_pain(file_name)) return payment_list(now, batch).csv();
  if (const auto file = payment_file_of(now, batch)) return file->pain_001();
  if (sent_in(now, batch).empty())
    throw Refusal("there is nothing to send to the bank, and a pain.001 file cannot be empty");
  throw Refusal(
      "pain.001 needs the accounts of OPERATOR and of the payees, registered before the money is paid. Import a Bank "
      "accounts file, or write the list as CSV.");
}

std::vector<Message> changed_account_cautions(const LogView& now, const std::set<std::string>& members, Date day) {
  const auto payees = now.reference().office.payees(day);
  if (!payees) return {};
  ByName<const Timed<Payout>*> last;
  for (const Timed<Payout>& each : now.cash().payouts) last[each.member] = &each;
  std::map<Position, ByName<BankAccount>> earlier;
  ByName<BankAccount> first;
  for (const Event& event : now.sparse_events()) {
    if (event.type != name_of(EventType::bank_account) || first.contains(event.subject)) continue;
    Reference alone;
    apply_office_event(event, alone);
    const BankAccount& given = alone.office.bank_accounts.begin()->second.value;
    if (given.use == (given.holder == operator_account ? BankUse::fees : BankUse::main)) first[given.holder] = given;
  }
  std::vector<Message> cautions;
  for (const std::string& member : members) {
    const BankAccount* was = find_in(first, member);
    if (const Timed<Payout>* paid = value_in(last, member)) {
      const auto [then, is_new] = earlier.try_emplace(paid->batch);
      if (is_new)
        then->second = now.at(paid->batch - 1).reference().office.payees(paid->at.date()).value_or(then->second);
      if (then->second.contains(member)) was = &then->second.at(member);
    }
    const BankAccount* is = find_in(*payees, member);
    if (was == nullptr || is == nullptr ||
        std::tie(was->number, was->bank, was->name) == std::tie(is->number, is->bank, is->name))
      continue;
    cautions.emplace_back(
        fmt::format("{} is paid into a changed account: {} at {}, of {}, in place of {} at {}, of {}. Confirm that "
                    "with the member by a way that you already had",
                    member, is->number, is->bank, is->name, was->number, was->bank, was->name));
  }
  return cautions;
}

}  // namespace tuos
