// Access by metering point (Rules 4.8.3).

#include <set>

#include "tests/support/flat_market.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

class MeterAccess : public FlatMarket {
 public:
  std::string token_for(const std::string& role, const std::string& party) const {
    return csv(fmt::format("token create {0}-{1} --role {0} --party {1}", role, party)).at(0).at("token");
  }

  /// All that the feed gives but what is public, in order, as "type subject day".
  std::string fed(const std::string& token) const {
    const std::set<std::string> open{"holiday", "parameter", "account", "node", "prices"};
    const Json page = Json::parse(site.value().get(token, "/api/feed?limit=1000").body);
    EXPECT_EQ(page["read_to"].integer(), head());
    std::multiset<std::string> seen;
    for (const Json& event : page["events"].items()) {
      if (open.contains(event["type"].text())) continue;
      const Json& date = event["trading_day"];
      seen.insert(event["type"].text() + " " + event["subject"].text() +
                  (date.null() ? "" : " " + date.text().substr(8)));
    }
    return joined(seen, "; ");
  }

  /// Two columns of a route's rows, as "a b; c d".
  std::string asked(const std::string& token, const std::string& address, const char* first, const char* second) const {
    std::vector<std::string> rows;
    for (const Record& row : site.value().get(token, "/api" + address).rows())
      rows.push_back(row.at(first) + " " + row.at(second));
    return joined(rows, "; ");
  }

  /// SUKAT reads L-CAPIZ until 24 June, and TIMBANG from then. A network provider has the name of the member ALON.
  void change_provider() const {
    trade("2026-06-24");
    trade("2026-06-25");
    ok(importing("meter,provider,network_provider,site\nL-CAPIZ,SUKAT,KABLE,Roxas\nG-BAYO,SUKAT,ALON,Iloilo\n",
                 "2026-06-26"));
    ok(importing("meter,provider,network_provider,site,from\nL-CAPIZ,TIMBANG,KABLE,Roxas,2026-06-25\n", "2026-06-26"));
  }

  std::optional<Served> site;
};

TEST_F(MeterAccess, EachPartySeesItsOwnMetersOnItsOwnDays) {
  change_provider();
  ok(importing("account,name,category,member,indirect_member,from\nDAGAT,Dagat,customer,CAPIZ,COOP,2026-06-25\n",
               "2026-06-26"));
  ok(importing("node,interval_end,mwh\nL-CAPIZ,2026-06-24 10:00,-4\nL-CAPIZ,2026-06-25 10:00,-4\n", "2026-06-26"));
  const std::string slip = csv("log list --type readings").back().at("position");
  const std::string sukat = token_for("metering-provider", "SUKAT");
  const std::string timbang = token_for("metering-provider", "TIMBANG");
  const std::string kable = token_for("network-provider", "KABLE");
  const std::string alon = token_for("network-provider", "ALON");
  const std::string coop = token_for("indirect-member", "COOP");
  const std::string by_member = make_token(*this, "metering", "ALON");
  site.emplace(*this, "--at 2026-06-27");

  EXPECT_EQ(fed(sukat),
            "metering-point G-BAYO; metering-point L-CAPIZ; readings G-BAYO 24; readings G-BAYO 25; "
            "readings L-CAPIZ 24; readings L-CAPIZ 24");
  EXPECT_EQ(fed(timbang), "metering-point L-CAPIZ; metering-point L-CAPIZ; readings L-CAPIZ 25; readings L-CAPIZ 25");
  EXPECT_EQ(fed(alon), "metering-point G-BAYO; readings G-BAYO 24; readings G-BAYO 25");
  EXPECT_EQ(fed(coop), "readings L-DAGAT 25");
  EXPECT_EQ(fed(by_member), "readings G-ALON 24; readings G-ALON 25");

  EXPECT_EQ(asked(sukat, "/readings?period=2026-06", "node", "intervals"), "G-BAYO 576; L-CAPIZ 288");
  EXPECT_EQ(asked(kable, "/readings?period=2026-06", "node", "intervals"), "L-CAPIZ 576");
  EXPECT_EQ(asked(coop, "/readings?period=2026-06", "node", "intervals"), "L-DAGAT 288");
  // 287 readings of 2.5 and one of 4.
  EXPECT_EQ(asked(timbang, "/readings?period=2026-06&node=L-CAPIZ", "day", "mwh"), "2026-06-25 -721.500000000");
  EXPECT_EQ(asked(sukat, "/meters?period=2026-06", "node", "first_interval_end"), "L-CAPIZ 2026-06-24 10:00");
  EXPECT_EQ(asked(timbang, "/meters?period=2026-06", "node", "first_interval_end"), "L-CAPIZ 2026-06-25 10:00");
  EXPECT_EQ(asked(sukat, "/register/meters?day=2026-06-25", "meter", "site"), "G-BAYO Iloilo");
  EXPECT_EQ(asked(sukat, "/register/meters?history=true", "meter", "to"), "G-BAYO ; L-CAPIZ 2026-06-24");
  EXPECT_EQ(asked(kable, "/register/meters?history=true", "meter", "provider"), "L-CAPIZ SUKAT; L-CAPIZ TIMBANG");
  EXPECT_EQ(asked(coop, "/register/meters?day=2026-06-24", "meter", "site"), "");
  for (const char* address : {"/readings?period=2026-06", "/readings?period=2026-06&format=csv",
                              "/register/meters?history=true", "/register/meters?day=2026-06-25&format=csv"}) {
    const std::string page = site->get(timbang, address).body;
    EXPECT_THAT(page, HasSubstr("L-CAPIZ")) << address;
    EXPECT_THAT(page, Not(::testing::ContainsRegex("G-BAYO|G-ALON|L-DAGAT|SUKAT|Iloilo"))) << address;
  }
  EXPECT_EQ(site->get(coop, "/").headers.at("Location"), "/readings");

  // The day of the change was wrong. An earlier position does not bring the right back.
  const std::string event = fmt::format("/api/event?position={}&as_of={}", slip, head());
  EXPECT_EQ(site->get(timbang, event).status, 200);
  EXPECT_EQ(site->get(sukat, event).status, 404);
  ok(importing("meter,provider,to\nL-CAPIZ,SUKAT,2026-06-25\n", "2026-06-27"));
  EXPECT_EQ(site->get(timbang, event).status, 404);
  EXPECT_EQ(site->get(sukat, event).status, 200);
}

TEST_F(MeterAccess, OnlyTheProviderOfTheDayMayUpload) {
  change_provider();
  EXPECT_THAT(fails("token create t --role metering-provider --party KABLE"), HasSubstr("no meter has the provider"));
  EXPECT_THAT(fails("token create t --role indirect-member --party CAPIZ"), HasSubstr("no account has the indirect"));
  EXPECT_THAT(fails("token create t --role network-provider --member ALON", 2), HasSubstr("give --party"));
  EXPECT_THAT(fails("token create t --role member --member ALON --party KABLE", 2), HasSubstr("only for the roles"));
  const std::string sukat = token_for("metering-provider", "SUKAT");
  const std::string timbang = token_for("metering-provider", "TIMBANG");
  const std::string kable = token_for("network-provider", "KABLE");
  const std::string by_member = make_token(*this, "metering", "CAPIZ");
  site.emplace(*this, "--at 2026-06-26");
  const auto send = [&](const std::string& token, const std::string& rows) {
    return site.value().post(token, "/api/uploads?name=r.csv", "node,interval_end,mwh\n" + rows);
  };
  const std::int64_t before = head();
  const WebAnswer refused = send(sukat, "L-CAPIZ,2026-06-25 10:00,-2.5\n");
  EXPECT_EQ(refused.status, 422);
  EXPECT_THAT(refused.body, HasSubstr("does not name SUKAT as the provider for 'L-CAPIZ' on 2026-06-25"));
  EXPECT_EQ(send(sukat, "L-CAPIZ,2026-06-25 10:00,-9\n").body, refused.body);
  EXPECT_EQ(send(timbang, "L-CAPIZ,2026-06-24 10:00,-2\nL-CAPIZ,2026-06-25 10:00,-2\n").status, 422);
  EXPECT_EQ(send(sukat, "L-DAGAT,2026-06-24 10:00,-2\n").status, 422);
  EXPECT_EQ(send(kable, "L-CAPIZ,2026-06-24 10:00,-2\n").status, 403);
  EXPECT_THAT(site->post(sukat, "/api/uploads?name=m.csv", "meter,provider\nL-DAGAT,SUKAT\n").body,
              HasSubstr("you may upload only"));
  EXPECT_EQ(head(), before);
  // The interval that ends at midnight is the last of 24 June.
  EXPECT_EQ(send(sukat, "L-CAPIZ,2026-06-25 00:00,-2\n").status, 200);
  EXPECT_EQ(send(timbang, "L-CAPIZ,2026-06-25 00:05,-2\n").status, 200);
  EXPECT_EQ(send(by_member, "L-CAPIZ,2026-06-25 00:10,-2\n").status, 200);
  EXPECT_EQ(head(), before + 3);
  EXPECT_EQ(site->get(timbang, "/api/uploads/past").rows().size(), 1U);
}

TEST_F(MeterAccess, AMemberSeesTheMetersThatDetermineItsAmountsAndNothingElseOfTheirNodes) {
  // ALON's generator is behind DAGAT's node, which is behind CAPIZ's. ALON and BAYO share the meter M.
  write("in/nodes.csv",
        "node,account,kind,host,offtake,meter,capacity_mw\nGRID,CAPIZ,customer,,,,\nSHOP,DAGAT,customer,,GRID,,\n"
        "ROOF,ALON,generator,SHOP,,,10\nU1,ALON,generator,,,M,10\nU2,BAYO,generator,,,M,10\n");
  write("in/readings.csv",
        "node,interval_end,mwh\nGRID,2026-06-25 10:00,-9\nSHOP,2026-06-25 10:00,-2\nROOF,2026-06-25 10:00,0.5\n"
        "U1,2026-06-25 11:00,0.5\n");
  write("in/corrected.csv", "node,interval_end,corrected_mwh\nSHOP,2026-06-25 10:00,-3\n");
  write("in/telemetry.csv", "node,interval_end,telemetry_mw\nU1,2026-06-25 10:05,3\n");
  write("in/offers.csv",
        "node,product,first_interval_end,last_interval_end,mw,price,ramp_mw,ramp_up,ramp_down\n"
        "ROOF,energy,2026-06-27 14:05,2026-06-27 15:00,10,4321,10,1,1\n");
  write("in/meters.csv", "meter,provider\nM,SUKAT\nSHOP,TIMBANG\n");
  ok("import in --at 2026-06-26");
  std::map<std::string, std::string> tokens;
  for (const char* member : {"ALON", "BAYO", "CAPIZ", "DAGAT"}) tokens[member] = make_token(*this, "member", member);
  const std::string for_bayo = make_token(*this, "metering", "BAYO");
  const std::string for_capiz = make_token(*this, "metering", "CAPIZ");
  const std::string sukat = token_for("metering-provider", "SUKAT");
  const std::string timbang = token_for("metering-provider", "TIMBANG");
  site.emplace(*this, "--at 2026-06-26");
  const std::string upload = "SEIL,BDATE,TIME,KW_DEL,KWH_DEL,KW_REC,KWH_REC\nM,2026-06-25,10:05,0,0,6000,500\n";
  EXPECT_EQ(site->post(timbang, "/api/uploads?name=m.csv", upload).status, 422);
  EXPECT_EQ(site->post(sukat, "/api/uploads?name=m.csv", upload).status, 200);

  EXPECT_EQ(fed(tokens["CAPIZ"]),
            "metering-point SHOP; notified-correction SHOP 25; readings GRID 25; readings ROOF 25; readings SHOP 25");
  EXPECT_EQ(fed(tokens["DAGAT"]),
            "metering-point SHOP; notified-correction SHOP 25; readings ROOF 25; readings SHOP 25");
  EXPECT_EQ(fed(tokens["BAYO"]), "metering-point M; shared-meter M 25");
  EXPECT_EQ(fed(sukat), "metering-point M; readings U1 25; shared-meter M 25");
  EXPECT_EQ(fed(timbang), "metering-point SHOP; notified-correction SHOP 25; readings SHOP 25");
  EXPECT_EQ(fed(for_bayo), "");
  EXPECT_EQ(fed(for_capiz), "readings GRID 25");
  for (const char* address : {"/api/offers/day?day=2026-06-27", "/api/offers?interval=2026-06-27%2014:05"}) {
    EXPECT_THAT(site->get(tokens["ALON"], address).body, HasSubstr("4321")) << address;
    EXPECT_THAT(site->get(tokens["DAGAT"], address).body, Not(HasSubstr("4321"))) << address;
  }
}

}  // namespace
}  // namespace tuos::testing
