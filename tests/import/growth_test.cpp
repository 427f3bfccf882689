// Files whose checks must not take longer for each row as they grow.

#include "tests/support/office.hpp"
#include "tools/app/import/parse_file.hpp"

namespace tuos::testing {
namespace {

/// A file of so many rows, as it was read.
struct LongFile {
  LongFile(const std::string& header, std::size_t rows, const std::function<std::string(std::size_t)>& row,
           const Limits& limits) {
    std::string text = header + "\n";
    for (std::size_t i = 0; i < rows; ++i) text += row(i) + "\n";
    ReadOptions options;
    options.limits = limits;
    std::string_view rest = text;
    const auto stream = [&](char* buffer, std::size_t size) {
      const std::size_t given = rest.copy(buffer, size);
      rest.remove_prefix(given);
      return given;
    };
    files = parse_stream(stream, "long.csv", options, spool);
    unread = rest.size();
  }

  std::string refusal() const {
    try {
      files.at(0)->problems.refuse_if_any();
      return "";
    } catch (const Refusal& refused) {
      return refused.what();
    }
  }

  Spool spool{mebibyte};
  ParsedFiles files;
  std::size_t unread = 0;
};

TEST(LongFiles, OneRowPastTheLimitIsRefusedByNameAndOneAtItIsReadWhole) {
  // A cell of two lines is still one row.
  const auto charge = [](std::size_t i) { return fmt::format("X{},A,2026-06-25,1,\"Line\none\"", i); };
  const std::string header = "charge,account,day,amount,reason";
  const LongFile full(header, 20'000, charge, {.facts = 20'000});
  EXPECT_EQ(full.refusal(), "");
  ASSERT_EQ(full.files.at(0)->facts.size(), 20'000);
  EXPECT_EQ(full.files[0]->facts.back().event.subject, "X19999");
  EXPECT_EQ(full.files[0]->facts.back().line, 40'000);
  EXPECT_THAT(LongFile(header, 20'001, charge, {.facts = 20'000}).refusal(),
              HasSubstr("long.csv: it has more rows than the limit for its kind, which is 20,000"));
  EXPECT_GT(LongFile(header, 60'000, charge, {.facts = 20'000}).unread, 0);
}

TEST(LongFiles, ReadingStopsOnceTheyCoverTooManyDays) {
  const auto reading = [](std::size_t i) {
    return fmt::format("N,{} 00:05,1", (day("2026-01-01") + static_cast<int>(i % 500)).text());
  };
  const LongFile file("node,interval_end,mwh", 40'000, reading, {.days = 400});
  EXPECT_THAT(file.refusal(), HasSubstr("more trading days than the limit, which is 400"));
  EXPECT_GT(file.unread, 0);
}

TEST(Sweep, HasAFileOfEveryKindThatIsRead) {
  const std::string swept = read_file(source_path("tools/dev/benchmark/sweep_files.py"));
  for (const FileKind& kind : file_kinds()) {
    if (kind.open == nullptr) continue;
    EXPECT_THAT(swept, HasSubstr(fmt::format("Kind(\"{}\"", kind.name)));
  }
}

TEST(Guarantees, OfOneFileAreEachJudgedOnTheirOwnFirstDay) {
  const Office office;
  office.bill_one_day();
  // CAMIA has not paid what fell due on 27 July, and AGILA owes nothing.
  office.write("posted.csv",
               "security,member,form,amount,from\nG-1,CAMIA,bank-guarantee,5,2026-08-01\n"
               "G-2,CAMIA,bank-guarantee,5,2026-07-01\nG-3,AGILA,surety-bond,5,2026-08-01\n"
               "G-4,CAMIA,surety-bond,5,2026-07-30\n");
  const std::string refusal = office.fails("import posted.csv --at 2026-08-03");
  EXPECT_THAT(refusal, HasSubstr("line 2, column form: CAMIA was in default on 2026-08-01"));
  EXPECT_THAT(refusal, HasSubstr("line 5, column form: CAMIA was in default on 2026-07-30"));
  EXPECT_THAT(refusal, Not(HasSubstr("line 3")));
  EXPECT_THAT(refusal, Not(HasSubstr("line 4")));
}

}  // namespace
}  // namespace tuos::testing
