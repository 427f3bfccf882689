// Knowing a bank's statement, and reading one that is a table.

#include "tools/app/import/bank_statements.hpp"
#include "tools/app/import/shared_cells.hpp"
#include "tools/io/readers/table_reader.hpp"

namespace tuos {
namespace {

constexpr int at(BankColumn column) { return static_cast<int>(column); }

/// A table has no opening balance of its own, but each row has the balance after it.
class BankTable {
 public:
  explicit BankTable(ParsedFile& file) : file_(file) {}

  /// A row with no date is passed over if it gives totals, or lacks an amount or a balance.
  static bool is_aside(const Row& row) {
    const auto says_total = [&](BankColumn column) { return plain_heading(row.cell(at(column))).starts_with("total"); };
    return !has_digit(row, BankColumn::booked) &&
           (!has_digit(row, BankColumn::balance) || !has_amount(row) ||
            std::ranges::any_of(std::array{BankColumn::account, BankColumn::booked, BankColumn::text}, says_total));
  }

  void read(Row& row) {
    using enum BankColumn;
    file_.count_fact();
    Rows& rows = by_account_[file_.preamble.empty() ? std::string(row.id(at(account))) : file_.preamble];
    const std::string state = plain_heading(row.cell(at(status)));
    if (state.starts_with("pend") || state == "pdng" || state == "uncleared" || state == "floating")
      return void(++rows.pending);
    if (!row.has(at(amount)) && !row.has(at(money_in)))
      row.fail(at(amount), "the file needs amount, or money_in and money_out");
    ReadStatement::Line entry{.line = row.line(), .currency = "PHP"};
    entry.booked = row.moment(at(booked));
    entry.is_timed = entry.booked.second_of_day() != 0;
    if (const std::string_view clock = row.cell(at(time)); !clock.empty() && row.ok()) {
      const auto timed = parse_spelled_time(entry.booked.date().text() + " " + std::string(clock)).month_first;
      if (!timed) row.fail(at(time), in_quotes(clock) + " is not a time of day");
      std::tie(entry.booked, entry.is_timed) = std::pair(timed.value_or(entry.booked), true);
    }
    entry.booked = Moment::of(entry.booked.date(), entry.booked.second_of_day());
    const Money out = money(row, money_out);
    entry.amount = money(row, amount) + money(row, money_in) - std::max(out, -out);
    add_words(entry.reference, row.cell(at(reference)), entry.line);
    add_words(entry.text, row.cell(at(text)), entry.line);
    add_words(entry.party, row.cell(at(payer)), entry.line);
    if (!row.cell(at(payer_account)).empty() && entry.amount.positive())
      add_words(entry.party_accounts.emplace_back(), row.cell(at(payer_account)), entry.line);
    if (row.ok() && !has_amount(row) && !entry.reference.empty())
      row.fail(at(amount), "the entry has a reference and no amount");
    if (row.cell(at(balance)).empty()) row.fail(at(balance), "it is blank");
    const Money after = money(row, balance);
    if (row.ok()) rows.booked.emplace_back(std::move(entry), after);
  }

  /// Some banks list the latest entry first.
  void finish() {
    for (auto& [account, rows] : by_account_) {
      if (rows.booked.empty()) continue;
      Booked backwards(rows.booked.rbegin(), rows.booked.rend());
      const bool falls = rows.booked.front().first.booked > rows.booked.back().first.booked;
      const bool rises = rows.booked.front().first.booked < rows.booked.back().first.booked;
      if (falls || (!rises && fault_in(rows.booked) && !fault_in(backwards))) rows.booked = std::move(backwards);
      const auto& [first, after_first] = rows.booked.front();
      ReadStatement& statement =
          file_.statements.emplace_back(ReadStatement{.head = {.account = account,
                                                               .id = "table",
                                                               .days = {eternity, dawn},
                                                               .opening = after_first - first.amount,
                                                               .closing = rows.booked.back().second},
                                                      .line = first.line,
                                                      .currency = "PHP",
                                                      .pending = rows.pending,
                                                      .fault = fault_in(rows.booked)});
      for (auto& each : rows.booked) statement.entries.push_back(std::move(each.first));
      statement.finish();
    }
  }

 private:
  using Booked = std::vector<std::pair<ReadStatement::Line, Money>>;

  struct Rows {
    Booked booked;
    std::size_t pending = 0;
  };

  static bool has_digit(const Row& row, BankColumn column) {
    return row.cell(at(column)).find_first_of("0123456789") != std::string_view::npos;
  }

  static bool has_amount(const Row& row) {
    return has_digit(row, BankColumn::amount) || has_digit(row, BankColumn::money_in) ||
           has_digit(row, BankColumn::money_out);
  }

  static Money money(Row& row, BankColumn column) {
    if (row.cell(at(column)).empty() || (row.cell(at(column)) == "-" && column != BankColumn::balance)) return {};
    const std::size_t rounded = row.rounded();
    const Money value = row.number(at(column), largest_amount);
    if (row.rounded() != rounded)
      row.fail(at(column), in_quotes(row.cell(at(column))) + " is not a whole number of centavos");
    return value;
  }

  static std::optional<Unreadable> fault_in(const Booked& rows) {
    for (std::size_t i = 1; i < rows.size(); ++i) {
      const Money expected = rows[i - 1].second + rows[i].first.amount;
      if (expected != rows[i].second)
        return Unreadable{rows[i].first.line,
                          fmt::format("the entry leads to a balance of {}, but the row has {}",
                                      group_thousands(expected.text()), group_thousands(rows[i].second.text()))};
    }
    return std::nullopt;
  }

  ParsedFile& file_;
  ByName<Rows> by_account_;
};

RowReader open_bank_table(ParsedFile& file) {
  const auto table = std::make_shared<BankTable>(file);
  return {[table](Row& row) { table->read(row); }, [table] { table->finish(); }, BankTable::is_aside};
}

const FileKind& bank_statement_kind() { return *std::ranges::find(file_kinds(), &open_bank_table, &FileKind::open); }

/// Empty unless the record has every heading that the layout names.
std::optional<Header> header_by(const BankLayout& layout, const CsvReader& csv) {
  Header header{.kind = &bank_statement_kind(), .width = csv.cells().size()};
  for (std::size_t column = 0; column < layout.headings.size(); ++column) {
    Heading& heading = header.headings.emplace_back(Heading{all_names<BankColumn>.at(column)});
    if (layout.headings[column].empty()) continue;
    const auto cell = std::ranges::find(csv.cells(), plain_heading(layout.headings[column]),
                                        [](std::string_view each) { return plain_heading(normal_text(each)); });
    if (cell == csv.cells().end()) return std::nullopt;
    heading.place = static_cast<int>(cell - csv.cells().begin());
    header.least_width = std::max(header.least_width, static_cast<std::size_t>(heading.place) + 1);
  }
  return header;
}

}  // namespace

std::vector<FileKind> bank_statement_kinds() {
  return {{.name = "bank-statements",
           .columns = {all_names<BankColumn>.begin(), all_names<BankColumn>.end()},
           .required = 3,
           .open = open_bank_table}};
}

std::optional<Header> bank_layout_header(const CsvReader& csv, const std::string& titles, ParsedFile& file) {
  if (!file.options.bank_layouts || csv.cells().size() < 3) return std::nullopt;
  std::vector<const BankLayout*> fitting;
  for (const auto& entry : file.options.bank_layouts()) {
    if (header_by(entry.second.value, csv)) fitting.push_back(&entry.second.value);
  }
  if (fitting.empty()) return std::nullopt;
  const std::string named = squeezed(file.source.name + titles);
  if (fitting.size() > 1)
    std::erase_if(fitting, [&](const BankLayout* each) { return named.find(each->id) == std::string::npos; });
  if (fitting.size() != 1)
    throw Unreadable{csv.line(), "several bank accounts have this layout; put the number of one in the file's name"};
  file.preamble = fitting.front()->id;
  if (!file.options.date_order) file.options.date_order = tuos::named<DateOrder>(fitting.front()->date_order);
  return header_by(*fitting.front(), csv);
}

bool take_bank_text(std::string_view start, const ByteStream& text, const std::function<ParsedFile&()>& file) {
  const bool is_camt = starts_like_camt(start);
  if (!is_camt && starts_like_xml(start)) {
    file().skipped_as = start.find("pain.001") != std::string_view::npos
                            ? "a payment file in XML, which goes to the bank"
                            : "XML that is no camt.053 bank statement";
    return true;
  }
  if (!is_camt && !starts_like_mt940(start)) return false;
  ParsedFile& parsed = file();
  parsed.kind = &bank_statement_kind();
  parsed.statements = (is_camt ? read_camt : read_mt940)(text, [&] { parsed.count_fact(); });
  parsed.rows.finish();
  return true;
}

}  // namespace tuos
