// The quick way into a small zip must never see anything else than the general one does.

#include "tools/readers/lone_member.hpp"

#include "tests/support/office.hpp"
#include "tools/readers/problems.hpp"
#include "tools/readers/zip_reader.hpp"
#include "tools/system/zip_writer.hpp"

namespace tuos::testing {
namespace {

constexpr const char* holiday_rows = "holiday,name\n2026-07-21,Some day\n2026-07-22,Some other day\n";

std::string zip_with(const std::vector<std::string>& names) {
  std::string bytes;
  ZipWriter zip(&bytes);
  for (const std::string& name : names) zip.add(name, holiday_rows);
  zip.finish();
  return bytes;
}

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
  const LoneMember member = lone_member(zip_with({"a b.csv"})).value_or(LoneMember{});
  EXPECT_EQ(member.name, "a b.csv");
  EXPECT_EQ(member.content, holiday_rows);
  EXPECT_FALSE(lone_member(zip_with({})));
  EXPECT_FALSE(lone_member(zip_with({"a.csv", "b.csv"})));
  EXPECT_FALSE(lone_member(zip_with({"folder/a.csv"})));
}

TEST(LoneMember, AgreesWithTheGeneralReaderOnEveryCutAndEveryFlippedBit) {
  const Office office;
  office.write("a.csv", holiday_rows);
  // Unlike our own writer, this one gives the sizes before the content.
  const Launch zipping{
      .command = {"/usr/bin/python3", "-m", "zipfile", "-c", office.path("a.zip"), office.path("a.csv")}};
  ASSERT_EQ(wait_for_process(start_process(zipping)), 0);
  for (const std::string& whole : {zip_with({"a.csv"}), office.read("a.zip")}) {
    ASSERT_TRUE(lone_member(whole));
    for (std::size_t at = 0; at < whole.size(); ++at) {
      EXPECT_FALSE(lone_member(whole.substr(0, at))) << at;
      for (int bit = 0; bit < 8; ++bit) {
        std::string damaged = whole;
        damaged[at] = static_cast<char>(damaged[at] ^ 1 << bit);
        const auto member = lone_member(damaged);
        if (!member) continue;
        EXPECT_EQ(member->name + ": " + member->content, by_general_reader(damaged))
            << "byte " << at << ", bit " << bit;
      }
    }
  }
}

}  // namespace
}  // namespace tuos::testing
