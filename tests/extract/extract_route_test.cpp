// The route /extract.

#include "tests/support/flat_market.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class ExtractRoute : public FlatMarket {
 protected:
  static std::string address(const std::string& kind, const std::string& from = "2026-06-25") {
    return "/api/extract?kind=" + kind + "&from=" + from + "&to=2026-06-25";
  }

  static std::string all_in(const WebAnswer& answer, const std::string& column) {
    std::set<std::string> values;
    for (const Record& row : parse_csv(answer.body)) values.insert(row.at(column));
    return joined(values, " ");
  }
};

TEST_F(ExtractRoute, GivesEachTokenOnlyWhatItMaySee) {
  trade("2026-06-25");
  write("corrected.csv", "node,interval_end,corrected_mwh\nL-CAPIZ,2026-06-25 00:05,-7\n");
  ok(importing("seller,buyer,reference_node,interval_end,mwh\nALON,CAPIZ,,2026-06-25 10:00,1\n"
               "BAYO,DAGAT,,2026-06-25 10:00,2\n",
               "2026-06-26") +
     " corrected.csv");
  ok("issue final 2026-06 --at 2026-07-13");
  const std::string auditor = make_token(*this, "auditor");
  const std::string member = make_token(*this, "member", "CAPIZ");
  const std::string provider = make_token(*this, "metering", "CAPIZ");
  const Served site(*this, "");
  for (const std::string kind : {"prices", "readings", "contracts", "lines", "registrar", "price-variations"})
    EXPECT_TRUE(site.get(auditor, address(kind)).body == ok("extract " + kind + " --from 2026-06-25 --to 2026-06-25"))
        << kind;
  EXPECT_EQ(all_in(site.get(member, address("prices")), "RESOURCE_NAME"), "G-ALON G-BAYO L-CAPIZ L-DAGAT");
  EXPECT_EQ(all_in(site.get(member, address("contracts")), "seller"), "ALON");
  EXPECT_EQ(all_in(site.get(member, address("lines")), "account"), "CAPIZ");
  for (const std::string& token : {member, provider}) {
    for (const char* kind : {"readings", "registrar"})
      EXPECT_EQ(all_in(site.get(token, address(kind)), "node"), "L-CAPIZ") << kind;
  }
  EXPECT_EQ(all_in(site.get(member, address("readings")), "mwh"), "-2.500000000 -7.000000000");
  EXPECT_EQ(all_in(site.get(provider, address("readings")), "mwh"), "-2.500000000");
  for (const char* kind : {"contracts", "lines"}) EXPECT_EQ(site.get(provider, address(kind)).status, 403) << kind;
  EXPECT_EQ(site.get("", address("prices")).status, 401);
  EXPECT_EQ(site.get(member, address("prices", "2026-06-26")).status, 400);
  EXPECT_EQ(site.post(member, "/api/extract/sql").status, 403);
  EXPECT_EQ(Json::parse(site.get(member, address("contracts") + "&format=json").body).items().at(0)["mwh"].text(),
            "1.000000000");
}

TEST_F(ExtractRoute, StreamsAndBreaksOffAtAFailure) {
  trade("2026-06-24");
  trade("2026-06-25");
  const std::string token = make_token(*this, "auditor");
  const Served site(*this, "");
  const std::string both = address("prices", "2026-06-24");
  // More of them than may be under way at once, so each must have given its places back.
  for (int i = 0; i < 9; ++i)
    EXPECT_EQ(fetch(site.origin, "HEAD", both, {{"Authorization", "Bearer " + token}}).status, 200);
  WebAnswer whole = site.get(token, both);
  EXPECT_EQ(whole.headers["Transfer-Encoding"], "chunked");
  EXPECT_EQ(parse_csv(whole.body).size(), 2U * 4 * 288);

  tamper("UPDATE tuos.events SET reason = 'x' WHERE type = 'prices' AND trading_day = '2026-06-25'");
  EXPECT_EQ(site.get(token, address("prices")).status, 409);
  program = "/usr/bin/curl";
  const std::string asking =
      fmt::format("-s --noproxy * -H \"Authorization: Bearer {}\" {}{}", token, site.origin, both);
  const Outcome cut = run(asking);
  EXPECT_EQ(cut.status, 18) << "curl's status for a partial file";
  EXPECT_THAT(cut.out, HasSubstr("2026-06-24 00:05,LUZON,G-ALON"));
  // HTTP/1.0 has no chunks, and a proxy may speak it.
  EXPECT_THAT(run("--http1.0 " + asking).out, HasSubstr("\n\"this file is cut off"));
  EXPECT_THAT(site.log(), HasSubstr("an answer was cut off"));
}

}  // namespace
}  // namespace tuos::testing
