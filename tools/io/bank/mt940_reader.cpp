// SWIFT MT940.

#include "domain/decimal.hpp"
#include "tools/io/bank/read_statement.hpp"
#include "tools/io/readers/limits.hpp"

namespace tuos {
namespace {

constexpr std::string_view numerals = "0123456789";

/// A tag with its lines, which are taken apart from the left.
struct TaggedField {
  std::string tag;
  std::string text;
  long line = 0;
  std::size_t read = 0;

  std::string_view rest() const { return std::string_view(text).substr(read); }

  std::string_view take(std::size_t size) {
    const std::string_view part = rest().substr(0, size);
    read += part.size();
    return part;
  }

  std::string_view take_while(std::string_view allowed, std::size_t most) {
    return take(std::min(rest().find_first_not_of(allowed), most));
  }

  bool skip(std::string_view start) { return rest().starts_with(start) && !take(start.size()).empty(); }

  [[noreturn]] void refuse(const std::string& lacks) const {
    throw Unreadable{line, "the field :" + tag + ": lacks " + lacks + " in " + in_quotes(text)};
  }

  Date take_day() {
    const std::string_view digits = take_while(numerals, 6);
    const int all = static_cast<int>(parse_decimal(digits, 0).units);
    const auto day = digits.size() == 6 ? Date::of(2000 + all / 10000, all / 100 % 100, all % 100) : std::nullopt;
    if (!day) refuse("a date like 260727");
    return *day;
  }

  int take_side() {
    if (skip("C")) return 1;
    if (!skip("D")) refuse("C or D");
    return -1;
  }

  Money take_amount(int sign) {
    std::string plain(take_while("0123456789,", 30));
    if (std::ranges::count(plain, ',') != 1) refuse("an amount like 1234,50");
    std::ranges::replace(plain, ',', '.');
    return {sign * bank_amount(plain + "0", line).units};
  }
};

class Mt940Reader {
 public:
  explicit Mt940Reader(const CountEntry& count) : count_(count) {}

  void read_line(std::string_view text) {
    ++line_;
    if (const std::size_t body = text.starts_with('{') ? text.find("{4:") : 0; body != 0)
      text.remove_prefix(body == std::string_view::npos ? text.size() : body + 3);
    const std::size_t colon = text.find(':', 1);
    const bool is_tag =
        text.starts_with(':') && (colon == 3 || colon == 4) &&
        (text.substr(1, 2).find_first_not_of(numerals) == std::string_view::npos || text.starts_with(":NS:"));
    if (is_tag || text == "-" || text.starts_with("-}")) take(std::exchange(field_, {}));
    if (is_tag) {
      field_ = {std::string(text.substr(1, colon - 1)), std::string(text.substr(colon + 1)), line_};
    } else if (!field_.tag.empty()) {
      field_.text.append("\n").append(text);
    }
    if (field_.text.size() > longest_row) throw Unreadable{field_.line, "a field is longer than 64 KiB"};
  }

  std::vector<ReadStatement> finish() {
    take(std::exchange(field_, {}));
    if (open_) throw Unreadable{line_, "the file is cut off: its last statement has no closing balance"};
    if (all_.empty()) throw Unreadable{0, "it holds no statement"};
    return std::move(all_);
  }

  long line() const { return line_; }

 private:
  void take(TaggedField field) {
    const std::string& tag = field.tag;
    const bool follows_entry = std::exchange(last_tag_, tag) == "61";
    if (tag == "20") {
      if (open_) throw Unreadable{field.line, "the statement before this one has no closing balance"};
      open_ = {.line = field.line, .has_opening = false};
      return add_words(open_->head.id, field.text, field.line);
    }
    const bool is_balance = tag.starts_with("60") || tag.starts_with("62");
    if (!open_ && (is_balance || tag == "61"))
      throw Unreadable{field.line, "this is outside a statement, which begins with :20:"};
    if (!open_) return;
    ReadStatement& statement = *open_;
    if (tag == "25") add_words(statement.head.account, field.text, field.line);
    if (tag.starts_with("28")) statement.head.number = parse_decimal(field.take_while(numerals, 9), 0).units;
    if (tag == "61") statement.entries.push_back(entry_in(field, statement.currency));
    if (tag == "86" && follows_entry) add_words(statement.entries.back().text, field.text, field.line);
    if (is_balance) take_balance(field, statement);
  }

  void take_balance(TaggedField& field, ReadStatement& statement) {
    const int sign = field.take_side();
    const Date day = field.take_day();
    const std::string currency(field.take_while("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 3));
    if (currency.size() != 3) field.refuse("a currency");
    const Money amount = field.take_amount(sign);
    if (field.tag.starts_with("60")) {
      std::tie(statement.head.opening, statement.head.days.from) = std::pair(amount, day);
      std::tie(statement.currency, statement.has_opening) = std::pair(currency, true);
      return;
    }
    if (!statement.has_opening || statement.head.account.empty())
      throw Unreadable{statement.line, "the statement lacks its account, :25:, or its opening balance, :60F:"};
    if (currency != statement.currency)
      statement.fault.emplace(field.line, "its opening and closing balances are in different currencies");
    std::tie(statement.head.closing, statement.head.days.to) = std::pair(amount, day);
    statement.finish();
    all_.push_back(std::move(statement));
    open_.reset();
  }

  /// The day of booking has no year, and is the one nearest to the value date.
  static Date booking_day(TaggedField& field) {
    const Date value = field.take_day();
    const std::string_view digits = field.take_while("0123456789 ", 4);
    if (digits.find_first_not_of(' ') == std::string_view::npos) return value;
    const int both = digits.size() == 4 ? static_cast<int>(parse_decimal(digits, 0).units) : 0;
    const int months = both / 100 - value.month();
    const auto day = Date::of(value.year() + (months > 6 ? -1 : months < -6 ? 1 : 0), both / 100, both % 100);
    if (!day) field.refuse("a day of booking like 0727");
    return *day;
  }

  ReadStatement::Line entry_in(TaggedField& field, const std::string& currency) const {
    count_();
    ReadStatement::Line entry{.line = field.line, .currency = currency};
    entry.booked = Moment::of(booking_day(field));
    entry.is_reversal = field.skip("R");
    const int sign = field.take_side() * (entry.is_reversal ? -1 : 1);
    field.take_while("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 1);
    entry.amount = field.take_amount(sign);
    if (field.take_while("NFS", 1).empty()) field.refuse("a type of transaction like NTRF");
    add_words(entry.code, field.take(3), field.line);
    const std::string_view references = field.take(field.rest().find('\n'));
    const std::size_t slashes = std::min(references.find("//"), references.size());
    if (!references.starts_with("NONREF")) add_words(entry.text, references.substr(0, slashes), field.line);
    add_words(entry.reference, references.substr(std::min(slashes + 2, references.size())), field.line);
    if (entry.reference == "NONREF") entry.reference.clear();
    add_words(entry.text, field.rest(), field.line);
    return entry;
  }

  const CountEntry& count_;
  long line_ = 0;
  TaggedField field_;
  std::string last_tag_;
  std::optional<ReadStatement> open_;
  std::vector<ReadStatement> all_;
};

}  // namespace

bool starts_like_mt940(std::string_view start) {
  const auto begins_a_line = [&](const std::string& tag) {
    return start.starts_with(tag) || std::ranges::any_of(name_list("\n", "\r", "{4:"), [&](std::string_view before) {
             return start.find(std::string(before) + tag) != std::string_view::npos;
           });
  };
  return begins_a_line(":20:") && begins_a_line(":25:");
}

std::vector<ReadStatement> read_mt940(const ByteStream& text, const CountEntry& count) {
  Mt940Reader reader(count);
  std::string line;
  char last = 0;
  std::array<char, 16 * kibibyte> chunk{};
  while (const std::size_t got = text(chunk.data(), chunk.size())) {
    for (const char each : std::string_view(chunk.data(), got)) {
      if (each != '\n' && each != '\r') line += each;
      if (each == '\r' || (each == '\n' && last != '\r')) reader.read_line(std::exchange(line, ""));
      last = each;
    }
    if (line.size() > longest_row) throw Unreadable{reader.line() + 1, "the line is longer than 64 KiB"};
  }
  if (!line.empty()) reader.read_line(line);
  return reader.finish();
}

}  // namespace tuos
