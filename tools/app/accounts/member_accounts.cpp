#include "tools/app/accounts/member_accounts.hpp"

#include "billing/bank/cash_items.hpp"
#include "billing/cash/ledger.hpp"
#include "domain/advice.hpp"
#include "domain/apportion.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"
#include "tools/io/documents/letterhead.hpp"

namespace tuos {
namespace {

/// The entries of all members' accounts.
class MemberEntries {
 public:
  MemberEntries(const LogView& view, Moment until) : books(books_with_journal(view)), ledger(books, {until}) {
    for (const RunBills& each : books.runs) kinds_[each.event] = each.given ? Moved::opening : Moved::billed;
    for (const auto& entry : books.cash.openings) kinds_[entry.second.event] = Moved::opening;
    const auto paid = [this](const auto& records) {
      for (const auto& each : records) kinds_[each.event] = Moved::paid;
    };
    paid(books.cash.payouts);
    paid(books.cash.returns);
    paid(books.cash.refunds);
    paid(books.cash.refund_returns);
    for (const Timed<SecurityMove>& each : books.cash.moves) {
      if (each.move == Move::restoration) kinds_[each.event] = Moved::paid;
    }
  }

  void for_each(const std::function<void(const JournalEntry&, const std::string& member, Moved, Money)>& visit) const {
    for (const JournalEntry& entry : ledger.journal()) {
      ByName<Money> amounts;
      for (const Movement& each : entry.movements) {
        if (each.book >= Book::receivable && each.book <= Book::held) amounts[each.party] -= each.amount;
      }
      const Moved kind = kind_of(entry);
      for (const auto& [member, amount] : amounts) {
        if (!amount.zero()) visit(entry, member, kind, amount);
      }
    }
  }

  Books books;
  Ledger ledger;

 private:
  Moved kind_of(const JournalEntry& entry) const {
    const auto posts_to = [&](Book book) { return std::ranges::count(entry.movements, book, &Movement::book) > 0; };
    const Moved* own = find_in(kinds_, entry.event);
    if (own != nullptr && *own == Moved::opening) return Moved::opening;
    if (posts_to(Book::bank)) return own != nullptr && *own == Moved::paid ? Moved::paid : Moved::collected;
    if (posts_to(Book::default_interest)) return Moved::interest;
    return own != nullptr && *own == Moved::billed ? Moved::billed : Moved::other;
  }

  std::map<Position, Moved> kinds_;
};

}  // namespace

Document statement_of_account(const LogView& view, const std::string& member, DateRange days, Moment at) {
  require_member(view, member);
  if (days.to < days.from) throw UsageError("{} is before {}", input("to"), input("from"));
  const Moment until = std::min(Moment::of(days.to, 86'399), books_of(view).known_until(at));
  if (until.date() < days.from) throw Refusal("{} has not come yet; check {}", days.from.text(), input("from"));
  const MemberEntries entries(view, until);
  Table table{{"date"},
              {"kind"},
              {"entry"},
              {"amount", Cells::decimal},
              {"balance", Cells::decimal},
              {"due"},
              {"event", Cells::count}};
  Money balance;
  const auto bring_forward = [&] {
    if (table.empty())
      table.add({days.from.text(), "brought forward", "Balance brought forward", "", balance.text(), "", ""});
  };
  entries.for_each([&](const JournalEntry& entry, const std::string& whose, Moved kind, Money amount) {
    if (whose != member) return;
    const bool is_within = entry.at.date() >= days.from;
    if (is_within) bring_forward();
    balance += amount;
    if (is_within)
      table.add({entry.at.date().text(), name_of(kind), entry.description, amount.text(), balance.text(), "",
                 std::to_string(entry.event)});
  });
  bring_forward();
  const std::string last = until.date().text();
  table.add({last, "carried forward", "Balance carried forward", "", balance.text(), "", ""});
  Document document{.title = "Statement of account",
                    .clause = "WESM Rules 3.14.6, 3.14.12",
                    .reference = fmt::format("{}, {} to {}", member, days.from.text(), last),
                    .fields = {{"To", member},
                               {"From", days.from.text()},
                               {"Up to", until.text()},
                               {"Payment reference", payment_reference(member)}},
                    .body = answer_at(until.text()),
                    .provenance = {{"Log position", std::to_string(view.position())}}};
  document.body.show(table.view({"date", "entry", "amount", "balance"}), "The account");
  Table to_pay{
      {"run"}, {"due"}, {"unpaid", Cells::decimal}, {"running_interest", Cells::decimal}, {"to_pay", Cells::decimal}};
  Money total;
  Moment first = never;
  for (const Debt& debt : entries.ledger.debts(member)) {
    const std::optional<Money> running = debt.running_interest(until, view.reference().rules);
    const Money sum = debt.unpaid() + running.value_or(Money{});
    const std::string due = debt.owed_back()          ? "owed back"
                            : debt.due_now() == never ? "with the next final"
                                                      : debt.due_text();
    if (!running)
      document.body.say(fmt::format("The default interest on {} is left out, since the lending rate is not recorded.",
                                    debt.id.run.text()));
    to_pay.add({debt.id.run.text(), due, debt.unpaid().text(), running ? running->text() : "", sum.text()});
    table.add({last, "to pay", debt.id.run.text(), (-sum).text(), "", due, ""});
    total += sum;
    first = std::min(first, debt.due_now());
  }
  if (!to_pay.empty()) document.body.show(to_pay, "What to pay by when");
  const Money prepaid = entries.ledger.prepaid(member);
  document.headline =
      total.positive()
          ? Document::Headline{"You are to pay", pesos(total),
                               first == never ? ""
                                              : fmt::format("{} {}",
                                                            first < until              ? "overdue since"
                                                            : to_pay.rows().size() > 1 ? "the first part by"
                                                                                       : "by",
                                                            first.text())}
          : Document::Headline{"Nothing is payable", pesos(Money{}), ""};
  if (prepaid.positive())
    document.body.say(fmt::format("You have prepaid {}, which pays your next debt.", pesos(prepaid)));
  if (const Money owed = entries.ledger.owed(member); owed.positive())
    document.body.say(fmt::format("You are owed {}, which is paid out as it is collected.", pesos(owed)));
  document.body.say(
      "Amounts are in pesos, and a positive amount is in your favour. Security is not part of the account.");
  document.body.data = std::move(table);
  Letterhead(view.reference().tax, member, total.positive())
      .naming(value_in(view.reference().parties.member_names(), member))
      .add_to(document);
  return document;
}

Table roll_forward(const LogView& view, DateRange days) {
  ByName<std::map<Moved, Money>> members;
  MemberEntries(view, Moment::of(days.to, 86'399))
      .for_each([&](const JournalEntry& entry, const std::string& member, Moved kind, Money amount) {
        members[member][entry.at.date() < days.from ? Moved::opening : kind] += amount;
      });
  std::vector<TableColumn> columns{{"member"}};
  for (const std::string_view each : all_names<Moved>) columns.push_back({std::string(each), Cells::decimal});
  columns.push_back({"closing", Cells::decimal});
  Table table(columns);
  for (const auto& [member, amounts] : members) {
    std::vector<std::string> row{member};
    for (std::size_t i = 0; i < all_names<Moved>.size(); ++i)
      row.push_back(value_in(amounts, static_cast<Moved>(i)).text());
    row.push_back(total_of(amounts).text());
    table.add(std::move(row));
  }
  return table;
}

}  // namespace tuos
