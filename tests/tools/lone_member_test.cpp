// The quick way into a small zip must never see anything else than the general one does.

#include "tools/io/readers/lone_member.hpp"

#include "tests/support/office.hpp"
#include "tools/io/readers/problems.hpp"
#include "tools/io/readers/zip_reader.hpp"

namespace tuos::testing {
namespace {

/// Made by Python's zipfile.
std::string one_file_zip() { return read_file(source_path("tests/fixtures/one-file.zip")); }

std::string by_general_reader(const std::string& zip) {
  const Limits limits;
  UnpackBudget budget(limits, zip.size());
  std::string seen;
  try {
    for_each_zip_member(zip, budget, [&](const std::string& name, const ByteStream& content) {
      seen += name + ": " + read_all(content, mebibyte);
    });
  } catch (const Unreadable& fault) {
    return fault.cause;
  }
  return seen;
}

TEST(LoneMember, IsOnlyOnePlainFile) {
  const LoneMember member = lone_member(one_file_zip()).value_or(LoneMember{});
  EXPECT_EQ(member.name, "holidays.csv");
  EXPECT_EQ(member.content, "holiday,name\n2026-07-21,Some day\n2026-07-22,Some other day\n");

  const Office office;
  office.write("a.csv", member.content);
  office.write("b.csv", member.content);
  const Launch zipping{.command = {"/usr/bin/python3", "-m", "zipfile", "-c", office.path("two.zip"),
                                   office.path("a.csv"), office.path("b.csv")}};
  ASSERT_EQ(wait_for_process(start_process(zipping)), 0);
  EXPECT_FALSE(lone_member(office.read("two.zip")));
}

TEST(LoneMember, AgreesWithTheGeneralReaderOnEveryCutAndEveryFlippedBit) {
  const std::string whole = one_file_zip();
  std::size_t harmless = 0;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    EXPECT_FALSE(lone_member(whole.substr(0, at))) << at;
    for (int bit = 0; bit < 8; ++bit) {
      std::string damaged = whole;
      damaged[at] = static_cast<char>(damaged[at] ^ 1 << bit);
      const auto member = lone_member(damaged);
      if (!member) continue;
      ++harmless;
      EXPECT_EQ(member->name + ": " + member->content, by_general_reader(damaged)) << "byte " << at << ", bit " << bit;
    }
  }
  EXPECT_GT(harmless, 0U);
}

}  // namespace
}  // namespace tuos::testing
