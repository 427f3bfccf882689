// Our own files of bank accounts, of the banks' layouts, and of the office's account codes.

#include "billing/cash/journal.hpp"
#include "events/bank_events.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

bool is_bic(const std::string& text) {
  const auto is_letter = [](char each) { return each >= 'A' && each <= 'Z'; };
  return (text.size() == 8 || text.size() == 11) && squeezed(text) == text && is_letter(text[4]) && is_letter(text[5]);
}

Fact bank_account_fact(Row& row) {
  BankAccount account{std::string(row.id("bank_account")),
                      std::string(row.id("holder")),
                      std::string(row.id("bank")),
                      row.text("name"),
                      row.cell("use").empty() ? BankUse::main : row.choice<BankUse>("use"),
                      days_cells(row)};
  std::ranges::transform(account.bank, account.bank.begin(), ascii_upper);
  const std::string key = squeezed(account.number);
  const bool is_plain = std::ranges::all_of(account.number, [](char each) {
    return each == ' ' || each == '-' || each == '/' || !squeezed({&each, 1}).empty();
  });
  if (row.ok() && (!is_plain || key.size() < 4 || key.size() > 34))
    row.fail("bank_account",
             in_quotes(account.number) + " is not 4 to 34 digits or letters; a spreadsheet must hold it as text");
  if (row.ok() && !is_bic(account.bank))
    row.fail("bank", in_quotes(account.bank) + " is not a BIC of 8 or 11 characters, like EXBKPHMM");
  if (row.ok() && account.name.empty()) row.fail("name", "it is blank");
  if (row.ok() && account.use == BankUse::fees && account.holder != operator_account)
    row.fail("use", "only OPERATOR has an account for fees");
  const auto held = [key](const LogView& before) {
    const auto* found = find_in(before.reference().office.bank_accounts, key);
    return found == nullptr ? nullptr : &found->value;
  };
  Fact fact = record_fact(account, held);
  fact.identity = key;
  fact.check = [account](const ImportContext& context) {
    return check_member_or_operator(account.holder, "holder", context);
  };
  fact.cautions = {[account, held](const ImportContext& context) -> std::string {
    const BankAccount* was = held(context.before);
    if (was == nullptr || was->holder == account.holder) return "";
    return fmt::format("this takes the account {} from {}, and gives it to {}", account.number, was->holder,
                       account.holder);
  }};
  return fact;
}

Fact layout_fact(Row& row) {
  BankLayout layout{squeezed(row.id("layout_of")), {""}};
  for (std::size_t i = 1; i < all_names<BankColumn>.size(); ++i) {
    const char* column =
        all_names<BankColumn>.at(i).data();  // NOLINT(bugprone-suspicious-stringview-data-usage): literals.
    layout.headings.push_back(row.cell(column).empty() ? "" : row.text(column));
  }
  if (!row.cell("date_order").empty()) layout.date_order = name_of(row.choice<DateOrder>("date_order"));
  const auto has = [&](BankColumn column) { return !layout.headings.at(static_cast<std::size_t>(column)).empty(); };
  if (!has(BankColumn::booked) || !has(BankColumn::balance))
    row.fail("booked", "give the bank's headings for both booked and balance");
  if (has(BankColumn::money_in) != has(BankColumn::money_out) || has(BankColumn::amount) == has(BankColumn::money_in))
    row.fail("amount", "give the bank's heading for amount, or else those for both money_in and money_out");
  Fact fact = order_fact(layout, &OfficeRecords::layouts, &Reference::office);
  fact.check = [id = layout.id](const ImportContext& context) -> std::optional<Fault> {
    const BankAccount* account = context.reference.office.account(id);
    if (account != nullptr && account->holder == operator_account) return std::nullopt;
    return Fault{"layout_of", in_quotes(id) + " is not an account of OPERATOR; register it in a Bank accounts file"};
  };
  return fact;
}

Fact code_fact(Row& row) {
  const AccountCode code{row.text("ledger_account"), std::string(row.id("code"))};
  const auto covers = [&](std::string_view book) {
    return (std::string(book) + ":").starts_with(code.id + ":") || code.id.starts_with(std::string(book) + ":");
  };
  if (row.ok() && std::ranges::none_of(all_names<Book>, covers))
    row.fail("ledger_account",
             in_quotes(code.id) + " is no account of the journal, which has " + joined(all_names<Book>));
  return order_fact(code, &OfficeRecords::codes, &Reference::office);
}

}  // namespace

std::vector<FileKind> bank_file_kinds() {
  std::vector<std::string_view> layout(all_names<BankColumn>.begin(), all_names<BankColumn>.end());
  layout.front() = "layout_of";
  layout.emplace_back("date_order");
  return {{.name = "bank-accounts",
           .columns = {"bank_account", "holder", "bank", "name", "from", "to", "use"},
           .required = 4,
           .open = fact_per_row<bank_account_fact>},
          {.name = "bank-layouts", .columns = layout, .required = 3, .open = fact_per_row<layout_fact>},
          {.name = "account-codes", .columns = {"ledger_account", "code"}, .open = fact_per_row<code_fact>}};
}

}  // namespace tuos
