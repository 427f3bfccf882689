// The quick ways of reading a row must give what the plain ways do.

#include <random>

#include <gtest/gtest.h>

#include "domain/decimal.hpp"
#include "domain/names.hpp"
#include "tools/app/import/row_chunk.hpp"
#include "tools/io/readers/csv_reader.hpp"
#include "tools/io/readers/short_decimal.hpp"

namespace tuos::testing {
namespace {

std::string drawn_text(std::mt19937& random, std::string_view letters, std::size_t longest) {
  std::string text(random() % (longest + 1), ' ');
  for (char& each : text) each = letters[random() % letters.size()];
  return text;
}

TEST(QuickReading, AShortDecimalIsReadAsAnyOther) {
  EXPECT_EQ(short_decimal<4>(std::string_view("123456789012345,-1234567.089,1234567890123456").substr(16, 12)),
            -12'345'670'890);
  std::mt19937 random(1);
  int taken = 0;
  for (int i = 0; i < 200'000; ++i) {
    const std::string cell = drawn_text(random, "0123456789012345678901234567890123456789.....-/:e \xB0", 17);
    const std::string row = "1234567.9012345," + cell + ",1.34567890123456";
    const auto check = [&](std::optional<std::int64_t> quick, int decimals) {
      if (!quick) return;
      ++taken;
      const ParsedDecimal plain = parse_decimal(cell, decimals);
      ASSERT_TRUE(plain.outcome == ParsedDecimal::Outcome::exact && plain.units == *quick) << cell;
    };
    check(short_decimal<2>({&row[16], cell.size()}), 2);
    check(short_decimal<9>({&row[16], cell.size()}), 9);
  }
  EXPECT_GT(taken, 50'000);
}

TEST(QuickReading, RowsOfEveryLengthAreSplitAndTrimmed) {
  std::mt19937 random(2);
  std::string text;
  std::vector<std::vector<std::string>> rows(20'000);
  for (std::vector<std::string>& cells : rows) {
    std::vector<std::string> written;
    for (std::size_t count = random() % 9 == 0 ? 4 : 3; cells.size() < count;) {
      const std::string& cell =
          cells.emplace_back(!cells.empty() && random() % 4 == 0 ? "" : "<" + drawn_text(random, "ab 1.", 40) + ">");
      const std::array spellings{" " + cell, cell + " ", cell + "\t", "\"" + cell + "\"", cell + "\xC2\xA0"};
      const std::size_t way = random() % 30;
      written.push_back(way < spellings.size() ? spellings.at(way) : cell);
    }
    text += joined(written, ",") + std::array{"\n", "\r\n", "\r"}.at(random() % 3);
  }
  CsvReader csv(stream_of(text));
  int simple = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    ASSERT_TRUE(csv.next());
    ASSERT_EQ(joined(csv.cells(), "|"), joined(rows[i], "|"));
    ASSERT_EQ(csv.line(), i + 1);
    simple += csv.is_simple() ? 1 : 0;
  }
  EXPECT_FALSE(csv.next());
  EXPECT_GT(simple, 5'000);
}

TEST(QuickReading, NumbersOfEveryWidthSurvivePacking) {
  std::vector<std::int64_t> columns{INT64_MIN, INT64_MAX, 0, 99};
  for (int bit = 0; bit < 63; ++bit) columns.insert(columns.end(), {-1, (1LL << bit) - 2, -1, 99});
  const RowChunk chunk(RowChunk::pack(columns, 4, 3));
  ASSERT_EQ(chunk.size(), 3);
  for (std::size_t i = 0; i < columns.size(); ++i)
    EXPECT_TRUE(i % 4 == 3 || chunk.column(i / 4)[i % 4] == columns[i]) << i;
}

TEST(QuickReading, ColumnsOfAnyRunsSurvivePacking) {
  constexpr std::size_t stride = 1000;
  constexpr std::size_t count = 6;
  std::mt19937_64 random(3);
  std::vector<std::int64_t> columns(count * stride);
  for (int round = 0; round < 500; ++round) {
    for (std::size_t column = 0; column < count; ++column) {
      const std::uint64_t mean_length = std::uint64_t{1} << random() % 12;
      std::uint64_t number = 0;
      std::uint64_t step = 0;
      for (std::size_t row = 0; row < stride; ++row) {
        if (row == 0 || random() % mean_length == 0) {
          number = random() >> random() % 64;
          step = std::array<std::uint64_t, 4>{0, 1, UINT64_MAX, random()}.at(random() % 4);
        }
        columns[column * stride + row] = static_cast<std::int64_t>(number += step);
      }
    }
    const std::size_t rows = 1 + random() % stride;
    const RowChunk chunk(RowChunk::pack(columns, stride, rows));
    ASSERT_EQ(chunk.size(), rows);
    for (std::size_t column = 0; column < count; ++column) {
      const RowChunk::Numbers numbers = chunk.column(column);
      for (std::size_t row = 0; row < rows; ++row) ASSERT_EQ(numbers[row], columns[column * stride + row]) << round;
    }
  }
}

}  // namespace
}  // namespace tuos::testing
