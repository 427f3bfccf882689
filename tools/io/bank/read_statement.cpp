#include "tools/io/bank/read_statement.hpp"

#include <fmt/format.h>

#include "domain/advice.hpp"
#include "domain/decimal.hpp"
#include "domain/text.hpp"
#include "tools/io/readers/limits.hpp"

namespace tuos {

void ReadStatement::finish() {
  Wide sum = 0;
  for (const Line& each : entries) {
    sum += each.amount.units;
    head.days = {std::min(head.days.from, each.booked.date()), std::max(head.days.to, each.booked.date())};
    if (std::max(sum, -sum) > 100 * Wide{largest_amount.units})
      throw Unreadable{each.line, "the entries come to more than the limit"};
  }
  head.days.from = std::min(head.days.from, head.days.to);
  const Money moved{narrow(sum)};
  if (!has_opening) head.opening = head.closing - moved;
  if (fault || head.opening + moved == head.closing) return;
  fault.emplace(line,
                fmt::format("its entries lead from the opening balance of {} to {}, but its closing balance is {}",
                            group_thousands(head.opening.text()), group_thousands((head.opening + moved).text()),
                            group_thousands(head.closing.text())));
}

void add_words(std::string& text, std::string_view more, long line) {
  if (!is_storable_text(more))
    throw Unreadable{line, "the text is not UTF-8; name its encoding with " + input_for("encoding", "NAME")};
  bool is_apart = true;
  for (const char each : normal_text(more)) {
    const bool is_space = static_cast<unsigned char>(each) <= ' ';
    if (!is_space && is_apart && !text.empty()) text += ' ';
    if (!is_space) text += each;
    is_apart = is_space;
  }
  if (text.size() > mebibyte) throw Unreadable{line, "an entry has more than 1 MiB of text"};
}

Money bank_amount(std::string_view plain, long line) {
  const ParsedDecimal parsed = parse_decimal(plain, Money::decimals);
  if (parsed.outcome != ParsedDecimal::Outcome::exact || parsed.units > largest_amount.units ||
      plain.find_first_not_of("0123456789.") != std::string_view::npos)
    throw Unreadable{line, in_quotes(plain) + " is not an amount of up to a trillion, with two decimals at most"};
  return {parsed.units};
}

}  // namespace tuos
