#include "tools/dev/generator/office_history.hpp"

#include "tools/dev/generator/input_text.hpp"
#include "tools/dev/generator/random.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

/// Returns its commands. One receipt in a hundred comes late, with a little more for the interest.
std::string write_month(const InventedMarket& market, Period period, const std::string& folder) {
  const std::string name = period.text();
  const Date end = period.last_day();
  const Date due = period.plus(1).last_day();
  Random random{market.seed, static_cast<std::uint64_t>(end.days)};
  std::string charges = "charge,account,day,amount,reason,counterparty\n";
  std::string payments = "payment,member,amount,received\n";
  for (std::size_t i = 0; i + 1 < market.accounts.size(); i += 2) {
    const std::string& payer = market.accounts[i + 1].id;
    const std::int64_t pesos = random.between(10'000, 5'000'000);
    const bool late = random.one_in(100);
    const std::string id = name + "-" + payer;
    put_row(charges, {"C-" + id, payer, end.text(), std::to_string(-pesos), "Invented", market.accounts[i].id});
    put_row(payments, {"B-" + id, payer, Money{pesos * (late ? 113 : 112)}.text(),
                       fmt::format("{} {}:00", (late ? due + 5 : due - 3).text(), random.between(10, 14))});
  }
  write_new(fmt::format("{}/{}-charges.csv", folder, name), charges);
  write_new(fmt::format("{}/{}-payments.csv", folder, name), payments);
  return fmt::format(
      "tuos import {0}-charges.csv --at {1}\ntuos issue preliminary {0} --at {2}\ntuos issue final {0} --at {3}\n"
      "tuos import {0}-payments.csv --at {4}\ntuos payout {0}-F --at {4}\n",
      name, (end + 1).text(), (end + 7).text(), (end + 18).text(), (due + 6).text());
}

}  // namespace

Report generate_history(const GenerateRequest& request, int months) {
  const InventedMarket market(request.size, 1, request.seed);
  const Period first = request.period.plus(1 - months);
  const std::string start = first.first_day().text();
  make_folder(request.folder);
  std::string accounts = "account,name,category\n";
  std::string securities = "security,member,form,amount,from\n";
  for (const Account& each : market.accounts) {
    put_row(accounts, {each.id, each.name, name_of(each.category)});
    if (each.category == Category::customer) put_row(securities, {"S-" + each.id, each.id, "cash", "15000000", start});
  }
  write_new(request.folder + "/accounts.csv", accounts);
  write_new(request.folder + "/securities.csv", securities);
  write_new(request.folder + "/parameters.csv", "parameter,value,from\ninterest_rate,6.5," + start + "\n");
  std::string steps =
      fmt::format("tuos init --at {0}\ntuos import accounts.csv parameters.csv securities.csv --at {0}\n", start);
  for (Period period = first; period <= request.period; period = period.plus(1))
    steps += write_month(market, period, request.folder);
  write_new(request.folder + "/steps.sh", steps);

  Report report;
  Table table{{"first"}, {"last"}, {"accounts", Cells::count}, {"commands", Cells::count}};
  table.add({first.text(), request.period.text(), std::to_string(market.accounts.size()),
             std::to_string(std::ranges::count(steps, '\n'))});
  report.add(std::move(table));
  report.say(fmt::format("Wrote an invented history. Enter it into a new database with `cd {} && sh -e steps.sh`.",
                         shell_word(request.folder)));
  return report;
}

}  // namespace tuos
