// Three months with a bank that is late, splits and lumps payments, returns some, and sends statements twice.

#include <random>
#include <ranges>

#include "domain/decimal.hpp"
#include "domain/office_records.hpp"
#include "tests/bank/banked_office.hpp"

namespace tuos::testing {
namespace {

/// An entry with what it really is.
struct Truth : Booking {
  ByName<std::int64_t> members;  ///< Whose money it is, with its sign.
  bool is_of_buyers = false;
};

class Quarter : public ::testing::TestWithParam<int>, public BankedOffice {
 protected:
  int draw(int choices) { return static_cast<int>(random_() % choices); }
  std::string now() const { return fmt::format(" --at \"{} 17:00\"", today_.text()); }

  /// Its text ends in a tag by which the test knows it again.
  std::string book(Date on, const ByName<std::int64_t>& members, const std::string& text, bool is_of_buyers,
                   const std::string& payer = "") {
    const std::string tag = fmt::format("X{}X", truths_.size());
    Truth& truth = truths_[tag] = {
        {on.text() + " 10:00", 0, draw(4) == 0 ? "" : "REF" + tag, text + " " + tag, payer}, members, is_of_buyers};
    for (const auto& entry : members) truth.centavos += entry.second;
    to_book_.emplace(on, &truth);
    return tag;
  }

  void bill(const std::string& period) {
    const std::string run = period + "-F";
    std::string charges = "charge,account,day,amount,reason,counterparty\n";
    for (const char* buyer : {"CAPIZ", "DANAO", "ESTER", "FUGA"})
      charges += fmt::format("{0}{1},{2},{0}-10,{3},Supply,{1}\n", period, buyer, draw(2) == 0 ? "ALON" : "BAYO",
                             100'000 * (1 + draw(3)));
    if (period != "2026-06") {
      load(charges, today_.text());
      ok("issue final " + period + now());
    }
    runs_.push_back(run);
    ByName<std::int64_t> lump;
    std::string numbers;
    for (const Record& line : csv("statement lines " + run)) {
      const std::string& member = line.at("account");
      const std::string& number = line.at("statement");
      const std::int64_t due = -centavos(line.at("amount"));
      if (line.at("charge") != "total" || due <= 0) continue;
      const Date on = today_ + 8 + draw(9);
      switch (draw(7)) {
        case 0: lump[member] = due, numbers += number + " "; break;
        case 1:
          book(on, {{member, due / 2}}, number, true), book(on + draw(3), {{member, due / 2}}, number, true);
          break;
        case 2: book(on, {{member, due}}, "Cheque", true); break;
        case 3: to_key_.emplace(on, &truths_[book(on, {{member, due}}, number, true)]); break;
        case 4: {
          Truth& cheque = truths_[book(on, {{member, due}}, number, true)];
          cheque.reference = "CHQ" + member + period;
          book(on + 2, {{member, -due}}, "Unpaid " + cheque.reference, true);
          book(on + 2 + draw(3), {{member, due}}, number, true);
          break;
        }
        default:
          book(on, {{member, due}}, member == "CAPIZ" ? "Power" : number, true, member == "CAPIZ" ? "7770003333" : "");
      }
    }
    if (!lump.empty()) book(today_ + 10, lump, numbers, true);
    book(today_ + 17, {{"", -150'00}}, "Service fee", false);
  }

  void pay_out(const std::string& run) {
    const std::int64_t before = head();
    ok("payout " + run + " --out list.csv" + now());
    if (head() == before) return;
    const Records list = parse_csv(read("list.csv"));
    const bool as_one = draw(2) == 0;
    ByName<std::int64_t> whole;
    for (const Record& line : list) {
      const std::int64_t amount = centavos(line.at("amount"));
      whole[line.at("member")] = -amount;
      if (!as_one) book(today_ + 1, {{line.at("member"), -amount}}, line.at("reference"), false);
      if (draw(4) == 0) book(today_ + 3, {{line.at("member"), amount}}, "Returned " + line.at("reference"), false);
    }
    if (as_one) book(today_ + 1, whole, list.at(0).at("list"), false);
  }

  /// Each statement is for a few days. It may come after the next one, or twice.
  void send_statement() {
    Sent sent{(day(last.to.c_str()) + 1).text(), today_.text(), last.closing(), {}, last.number + 1};
    while (!to_book_.empty() && to_book_.begin()->first <= today_)
      sent.entries.push_back(*to_book_.extract(to_book_.begin()).mapped());
    last = sent;
    for (int copies = 1 + draw(4) / 3; copies > 0; --copies) {
      const std::string name = fmt::format("statement-{}-{}", sent.number, copies);
      const int format = draw(sent.entries.empty() ? 2 : 3);
      write(name, format == 0 ? sent.camt() : format == 1 ? sent.mt940() : sent.table());
      in_post_.emplace(today_ + (sent.number == 1 ? 0 : draw(7)), name);
    }
  }

  void take_post() {
    bool came = false;
    for (; !in_post_.empty() && in_post_.begin()->first <= today_; came = true)
      ok("import " + in_post_.extract(in_post_.begin()).mapped() + now());
    if (came) {
      EXPECT_THAT(run("bank reconcile --format csv" + now()).out, Not(HasSubstr("difference"))) << today_.text();
    }
  }

  const Truth& truth_of(const Record& entry) const {
    std::string text = entry.at("text");
    std::erase(text, ' ');
    const std::size_t end = text.rfind('X');
    const std::size_t start = text.rfind('X', end - 1);
    return truths_.at(text.substr(start, end - start + 1));
  }

  /// The clerk learns what the receipts and the charges were. A bounce waits for its cheque, or for other money.
  void clear_suspense() {
    const Records waiting = csv("bank entries --unmatched");
    for (const Record& entry : std::views::reverse(waiting)) {
      if (entry.at("text") == "Balance brought forward") continue;
      for (const auto& [member, amount] : truth_of(entry).members) {
        if (member.empty()) ok("bank match --as charge " + entry.at("entry") + now());
        if (amount > 0 && truth_of(entry).is_of_buyers)
          ok(fmt::format("bank match {} --member {} --amount {}{}", entry.at("entry"), member,
                         format_decimal(amount, 2), now()));
      }
      ++by_hand_;
    }
    ok("bank rematch" + now());
  }

  void work() {
    const int date = today_.day_of_month();
    const Period month = Period::containing(today_ - (date - 1));
    if (date == 13 && today_.month() <= 9) bill(month.plus(-1).text());
    for (auto [each, end] = to_key_.equal_range(today_); each != end; ++each)
      load(fmt::format("payment,member,amount,received\nSLIP-{0}-{1},{0},{2},{1} 09:00\n",
                       each->second->members.begin()->first, today_.text(), format_decimal(each->second->centavos, 2)),
           today_.text());
    if (today_.days % 4 == 0) send_statement();
    take_post();
    if (date == 8 || date == 20) clear_suspense();
    if ((date == 28 || date == 9) && !runs_.empty() && today_ < day("2026-10-10")) pay_out(runs_.back());
    if (date == 2 && today_.month() > 7) {
      ok("close " + month.plus(-1).text() + now());
      closed_[month.plus(-1)] = journal_of(month.plus(-1));
    }
  }

  std::string journal_of(Period month) const {
    return ok(fmt::format("ledger entries --format csv --from {} --to {}{}", calendar_days(month).from.text(),
                          calendar_days(month).to.text(), now()));
  }

  std::mt19937 random_{static_cast<unsigned>(GetParam())};
  Date today_ = day("2026-07-13");
  ByName<Truth> truths_;
  std::multimap<Date, const Truth*> to_book_;
  std::multimap<Date, const Truth*> to_key_;
  std::multimap<Date, std::string> in_post_;
  std::vector<std::string> runs_;
  std::map<Period, std::string> closed_;
  std::size_t by_hand_ = 0;
};

TEST_P(Quarter, EveryCentavoIsAccountedForAndNoClosedMonthChanges) {
  load("bank_account,holder,bank,name\n6660002222,BAYO,EXBKPHMM,Bayo Wind\n", "2026-07-13");
  for (; today_ < day("2026-10-25"); ++today_) work();
  clear_suspense();
  EXPECT_EQ(centavos(csv("bank reconcile" + now()).back().at("amount")), last.closing());
  EXPECT_LT(by_hand_, truths_.size() * 2 / 3);

  const Records entries = csv("bank entries");
  EXPECT_EQ(entries.size(), truths_.size());
  ByName<std::int64_t> paid_in;
  for (const Record& entry : entries) {
    EXPECT_EQ(entry.at("state"), "matched") << entry.at("text");
    for (const auto& [member, amount] : truth_of(entry).members) {
      EXPECT_THAT(entry.at("matched_to"), HasSubstr(member.empty() ? "charge" : " of " + member)) << entry.at("text");
      if (!member.empty()) paid_in[member] += amount;
    }
  }
  ByName<std::int64_t> in_books;
  for (const Record& each : csv("ledger payments"))
    in_books[each.at("member")] +=
        each.at("state").empty() ? centavos(each.at("amount")) * (each.at("kind") == "paid in" ? 1 : -1) : 0;
  EXPECT_EQ(in_books, paid_in);

  ASSERT_EQ(closed_.size(), 3U);
  ByName<std::int64_t> posted;
  for (Period month{2026, 7}; month.month <= 10; month = month.plus(1)) {
    const std::string rows = journal_of(month);
    EXPECT_EQ(rows, closed_.try_emplace(month, rows).first->second);
    for (const Record& each : parse_csv(rows)) posted[each.at("account")] += centavos(each.at("amount"));
  }
  std::erase_if(posted, [](const auto& each) { return each.second == 0; });
  ByName<std::int64_t> trial;
  for (const Record& each : csv("ledger trial" + now())) trial[each.at("account")] = centavos(each.at("balance"));
  EXPECT_EQ(posted, trial);
  write("all.journal", ok("ledger journal" + now()));
  ByName<std::int64_t> theirs;
  for (const Record& each : parse_csv(tool("hledger", "-f all.journal balance --flat --no-total -O csv")))
    theirs[each.at("account")] = centavos(each.at("balance").substr(4));
  EXPECT_EQ(theirs, trial);
  EXPECT_THAT(ok("replay"), Not(HasSubstr("different")));
}

int quarters() {
  const char* asked = std::getenv("TUOS_QUARTERS");
  return asked == nullptr ? 4 : std::stoi(asked);
}

INSTANTIATE_TEST_SUITE_P(Seeds, Quarter, ::testing::Range(1, quarters() + 1));

}  // namespace
}  // namespace tuos::testing
