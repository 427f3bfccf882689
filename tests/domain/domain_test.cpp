#include <gmpxx.h>

#include "domain/apportion.hpp"
#include "domain/period.hpp"
#include "domain/run.hpp"
#include "domain/text.hpp"
#include "tests/support/office.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {
namespace {

std::string read_to_four_places(const char* text) {
  const ParsedDecimal parsed = parse_decimal(text, 4);
  constexpr std::array outcomes{"", " rounded", "malformed", "overflow"};
  return (parsed.usable() ? format_decimal(parsed.units, 4) : "") +
         outcomes.at(static_cast<std::size_t>(parsed.outcome));
}

TEST(Decimal, ReadsTheMarketsSpellingsAndRoundsHalfEven) {
  const std::map<const char*, const char*> cases{{"12", "12.0000"},
                                                 {".2", "0.2000"},
                                                 {"-.2", "-0.2000"},
                                                 {"+5.", "5.0000"},
                                                 {"1.5E3", "1500.0000"},
                                                 {"1.8E-20", "0.0000 rounded"},
                                                 {"0.00005", "0.0000 rounded"},
                                                 {"0.00015", "0.0002 rounded"},
                                                 {"-0.00025", "-0.0002 rounded"},
                                                 {"0.000050000000000000000001", "0.0001 rounded"},
                                                 {"9.99995", "10.0000 rounded"},
                                                 {"1.50000000000000000000000", "1.5000"},
                                                 {"0000000000000000000000001", "1.0000"},
                                                 {"0e999", "0.0000"},
                                                 {"1e15", "overflow"},
                                                 {"99999999999999999999", "overflow"},
                                                 {"1e99999999999999999999", "overflow"},
                                                 {"", "malformed"},
                                                 {".", "malformed"},
                                                 {"-", "malformed"},
                                                 {"1e", "malformed"},
                                                 {"1.2.3", "malformed"},
                                                 {"NaN", "malformed"},
                                                 {"--1", "malformed"},
                                                 {"0x10", "malformed"}};
  for (const auto& [text, expected] : cases) EXPECT_EQ(read_to_four_places(text), expected) << text;
}

TEST(Decimal, IsWrittenWithItsPlacesAtEveryLength) {
  EXPECT_EQ(format_decimal(0, 0), "0");
  EXPECT_EQ(format_decimal(0, 13), "0.0000000000000");
  for (int places = 1; places <= 35; ++places)
    EXPECT_EQ(format_decimal(-5, places), "-0." + std::string(places - 1, '0') + "5");
  const std::string digits = "17014118346046923173168730371588410572";
  Wide number = 0;
  for (std::size_t length = 1; length <= digits.size(); ++length) {
    number = 10 * number + (digits[length - 1] - '0');
    EXPECT_EQ(format_decimal(number, 0), digits.substr(0, length));
    EXPECT_EQ(format_decimal(power_of_ten(static_cast<int>(length)) - 1, 0), std::string(length, '9'));
    if (length <= 9) continue;
    EXPECT_EQ(format_decimal(-number, 9), "-" + digits.substr(0, length).insert(length - 9, "."));
  }
  for (int each = 0; each < 100'000'000; each += 9973) EXPECT_EQ(format_decimal(each, 0), std::to_string(each));
}

TEST(Decimal, GroupsThousands) {
  EXPECT_EQ(group_thousands("-1234567.8912"), "-1,234,567.8912");
  EXPECT_EQ(group_thousands("-123.00"), "-123.00");
  EXPECT_EQ(group_thousands(""), "");
}

TEST(Units, RoundHalfEvenAndRefuseOverflow) {
  EXPECT_EQ(round_to_centavo(Price{1250} * Energy{1'000'000'000}).text(), "0.12");
  EXPECT_EQ(round_to_centavo(Price{1350} * Energy{-1'000'000'000}).text(), "-0.14");
  EXPECT_EQ(energy_of_interval(Power{-10'000}).text(), "-0.083333333");
  EXPECT_EQ(energy_of_interval(Power{20'000}).text(), "0.166666667");
  EXPECT_THROW(Money{INT64_MAX} + Money{1}, Refusal);
  EXPECT_THROW(round_to_centavo(Exact{power_of_ten(35)}), Refusal);
}

TEST(Wide, MultipliesAndDividesBeyond128BitsLikeGmp) {
  Random random{7};
  const auto draw = [&](int bits) {
    return (static_cast<Wide>(random.next() >> 1) << 64 | random.next()) >> (127 - bits);
  };
  const auto big = [](Wide value) { return mpz_class(format_decimal(value, 0)); };
  for (int i = 0; i < 2000; ++i) {
    const Wide a = draw(static_cast<int>(random.between(1, 126)));
    const Wide divisor = draw(static_cast<int>(random.between(1, 126))) + 1;
    const Wide b = draw(126) % (divisor + 1);
    const Quotient quotient = multiply_divide(a, b, divisor);
    ASSERT_EQ(big(quotient.whole), mpz_class(big(a) * big(b) / big(divisor)));
    ASSERT_EQ(big(quotient.remainder), mpz_class(big(a) * big(b) % big(divisor)));
  }
}

TEST(Wide, ARatioRoundsEveryShareHalfEvenLikeGmp) {
  Random random{8};
  const auto draw = [&](int most_bits) {
    return (static_cast<Wide>(random.next() >> 1) << 64 | random.next()) >> (127 - random.between(1, most_bits));
  };
  const auto big = [](Wide value) { return mpz_class(format_decimal(value, 0)); };
  int halves = 0;
  for (int i = 0; i < 100'000; ++i) {
    const Wide amount = draw(66) * (random.one_in(2) ? 1 : -1);
    const Wide whole = draw(random.one_in(10) ? 126 : 68) + 1;
    const Wide part = random.one_in(4) ? whole / random.between(1, 2) : draw(126) % (whole + 1);
    const mpz_class product = abs(big(amount) * big(part));
    mpz_class share = product / big(whole);
    const int side = cmp(2 * (product % big(whole)), big(whole));
    if (side > 0 || (side == 0 && share % 2 == 1)) ++share;
    halves += side == 0 ? 1 : 0;
    ASSERT_EQ(big(Ratio(amount, whole).of(part)), amount < 0 ? mpz_class(-share) : share) << i;
  }
  EXPECT_GT(halves, 1000);
}

TEST(Apportion, KeepsTheTotalAndBreaksTiesByOrder) {
  EXPECT_TRUE(apportion(100, {1, 1, 1}) == (std::vector<Wide>{34, 33, 33}));
  EXPECT_TRUE(apportion(-100, {1, 0, 2}) == (std::vector<Wide>{-33, 0, -67}));
  EXPECT_TRUE(apportion(2, {3, 3, 4}) == (std::vector<Wide>{1, 0, 1}));
}

TEST(Time, AnIntervalIsNamedByItsEnd) {
  EXPECT_EQ(Interval::ending(moment("2026-06-26 00:00")), (Interval{day("2026-06-25"), 287}));
  EXPECT_EQ(Interval::ending(moment("2026-06-25 24:00")), (Interval{day("2026-06-25"), 287}));
  EXPECT_EQ(Interval::ending(moment("2026-06-25 00:05")), (Interval{day("2026-06-25"), 0}));
  EXPECT_FALSE(Interval::ending(moment("2026-06-25 00:07")));
  EXPECT_EQ(moment("1970-01-01 08:00").microseconds, 0);
  EXPECT_FALSE(Moment::parse("2026-02-29"));
  EXPECT_FALSE(Moment::parse("2026-02-28 24:01"));
}

TEST(Time, TheLastSlotOfASetIsFoundWhereverItLies) {
  EXPECT_EQ(last_slot({}), -1);
  for (int slot = 0; slot < slots_per_day; ++slot) EXPECT_EQ(last_slot(slots_between(slot / 2, slot)), slot);
}

TEST(Time, APeriodRunsFromThe26thToThe25th) {
  const Period january{2027, 1};
  EXPECT_EQ(january.first_day(), day("2026-12-26"));
  EXPECT_EQ(january.last_day(), day("2027-01-25"));
  EXPECT_EQ(Period::containing(day("2026-12-26")), january);
  EXPECT_EQ((Period{2026, 6}).number(), 240);
  EXPECT_EQ((Period{2028, 3}).days().size(), 29U);
}

TEST(Time, MonthsAreCountedAsTheRulesSay) {
  EXPECT_EQ(last_day_within_months(day("2026-07-13"), 5), day("2026-12-13"));
  EXPECT_EQ(last_day_within_months(day("2026-09-29"), 5), day("2027-02-28"));
  EXPECT_EQ(last_day_within_months(day("2026-02-28"), 5), day("2026-07-31"));
}

TEST(RunId, ReadsOnlyWellFormedNames) {
  EXPECT_EQ(RunId::parse("2026-06-A12")->text(), "2026-06-A12");
  for (const char* text : {"2026-06", "2026-06-P", "2026-06-P0", "2026-06-F1", "2026-13-F", "2026-06-A99999999999"}) {
    EXPECT_FALSE(RunId::parse(text)) << text;
  }
}

TEST(Text, ShowsControlCharactersAndStrayBytesHarmlessly) {
  EXPECT_EQ(printable("Piña\x1b[2J\xf1"), "Piña\\x1B[2J\\xF1");
  EXPECT_FALSE(is_storable_text("\xED\xA0\x80"));
  EXPECT_FALSE(is_storable_text(std::string("a\0b", 3)));
}

TEST(Message, KeepsWhatItPointsToInPlaceAmongAnyText) {
  const Message message = compose("{}{}{} of {:03}, or {}", "01", input("day"), Message("10"), 1, advice(Op::runs));
  const auto bracketed = [](const Message::Piece& piece, bool /*alone*/) {
    return piece.operation ? "[step]" : "[field]";
  };
  EXPECT_EQ(message.text(bracketed), "01[field]10 of 001, or [step]");
}

}  // namespace
}  // namespace tuos::testing
