#pragma once

#include "domain/bank_records.hpp"
#include "tools/io/readers/byte_stream.hpp"
#include "tools/io/readers/problems.hpp"

// Bank statements as they come.
namespace tuos {

/// One statement as its file gives it. Neither its account nor its currency has been checked, and nothing has a key.
struct ReadStatement {
  struct Line : BankEntry {
    long line = 0;
    std::string currency;
  };
  BankStatement head;
  long line = 0;
  std::string currency;  ///< Of its balances.
  std::vector<Line> entries;
  std::size_t pending = 0;  ///< Entries that are not booked, and so are not money.
  bool has_opening = true;  ///< If not, it is the closing balance less the entries.
  /// Why its entries do not lead from its opening balance to its closing balance, if they do not.
  std::optional<Unreadable> fault;

  /// Checks the balances, and widens the days to those of the entries.
  void finish();
};

/// Called for each entry, and throws if there are too many.
using CountEntry = std::function<void()>;

/// Whether a text that begins so is an ISO 20022 camt.053 statement, or a SWIFT MT940 one.
bool starts_like_camt(std::string_view start);
bool starts_like_mt940(std::string_view start);

/// These two throw Unreadable.
std::vector<ReadStatement> read_camt(const ByteStream& text, const CountEntry& count);
std::vector<ReadStatement> read_mt940(const ByteStream& text, const CountEntry& count);

/// Adds a bank's words to a text, with single spaces. Throws Unreadable if they are not UTF-8, or pass the limit.
void add_words(std::string& text, std::string_view more, long line);
/// From a plain decimal with no sign. Throws Unreadable unless it is a whole number of hundredths, within the limit.
Money bank_amount(std::string_view plain, long line);

}  // namespace tuos
