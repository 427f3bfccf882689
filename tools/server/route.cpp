#include "tools/server/route.hpp"

namespace tuos {

std::string Call::member() const {
  if (viewer.is_staff()) return given.text("member");
  if (given.has("member") && !viewer.sees_member(given.text("member"))) {
    throw HttpFault{403, "you may ask only about your own member"};
  }
  return token.members.at(0);
}

std::pair<Run, Statement> Call::statement() const {
  const RunId id = given.run("run").value();
  for (const auto* headers : {&view.run_headers(), &view.voided_runs()}) {
    for (const RunHeader& header : *headers) {
      if (header.run.order.id != id) continue;
      const Run run = view.run(header);
      for (const Statement* found : run.statements_of(given.text("account"))) {
        if (viewer.sees(*found) && (!given.has("statement") || given.text("statement") == found->number))
          return {header.run, *found};
      }
    }
  }
  throw HttpFault{404, "there is no such statement for you to see"};
}

std::vector<RouteField> Endpoint::all_fields() const {
  std::vector<RouteField> all = fields;
  if (writes()) {
    all.insert(all.end(), {{"override", "The first file was right", "Why it is to be recorded in spite of cautions"},
                           {"yes", "3f9a0c1d5e7b2468", "For pages: accepts the cautions that were shown"}});
    return all;
  }
  all.push_back({"as_of", "1500", "Read the log only up to this position"});
  if (gives != Gives::rows) return all;
  all.insert(
      all.end(),
      {{"offset", "0", "How many rows to skip"},
       {"limit", "100", fmt::format("At most this many rows: {} unless given, and up to {}", usual_page, largest_page)},
       {"format", "csv", "json, or csv for the same page as a file"}});
  return all;
}

const std::vector<Endpoint>& endpoints() {
  static const std::vector<Endpoint> all = [] {
    std::vector<Endpoint> list;
    for (const auto& family :
         {month_endpoints(), billing_endpoints(), cash_endpoints(), trading_endpoints(), audit_endpoints()}) {
      list.insert(list.end(), family.begin(), family.end());
    }
    return list;
  }();
  return all;
}

}  // namespace tuos
