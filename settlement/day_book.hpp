#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "domain/charge.hpp"
#include "settlement/market_day.hpp"

namespace tuos {

/// How a rule presents itself in supporting data and in explanations.
struct Rule {
  Charge charge;
  std::string_view name;  ///< Names its file of supporting data.
  std::string_view clause;
  std::string_view formula;               ///< Gives one term's amount; `{name}` stands for one of the columns.
  std::vector<std::string_view> labels;   ///< Columns of text, which say what a term is about.
  std::vector<std::string_view> figures;  ///< Columns of numbers.
};

/// The real values behind one term.
struct Working {
  std::vector<std::string> values;  ///< The rule's labels, then its figures.
  std::vector<Position> events;     ///< Where they came from; zeros are ignored.
};

/// The terms that one rule gives one account for one node, contract or share over a day.
struct Posting {
  const Rule* rule = nullptr;
  SlotSet slots;
  std::function<Billed<Exact>(int slot)> term;
  std::function<Working(int slot)> working;
};

/// Where rules post a day's amounts. The function that is summed for a statement is the one that is kept for its
/// supporting data, so the two cannot drift apart. Postings point into the market day, which must outlive them.
class DayBook {
 public:
  explicit DayBook(const MarketDay& market) : market_(market), accounts_(market.accounts.size()) {}

  template <class Term, class Describe>
  void post(const Rule& rule, AccountIndex account, const SlotSet& slots, Term term, Describe describe) {
    if (slots.none()) return;
    // The limits on input keep a day's sum of one curve far from overflow, so this loop need not check.
    std::int64_t mwh = 0;
    Wide amount = 0;
    for_each_slot(slots, [&](int slot) {
      const Billed<Exact> billed = term(slot);
      mwh += billed.mwh.units;
      amount += billed.amount.units;
    });
    accounts_[account].totals[rule.charge] += {{mwh}, {amount}};
    accounts_[account].postings.push_back({&rule, slots, std::move(term), std::move(describe)});
  }

  const std::vector<Posting>& postings(AccountIndex account) const { return accounts_[account].postings; }

  Amounts amounts() const {
    Amounts all;
    for (AccountIndex account = 0; account < accounts_.size(); ++account) {
      for (const auto& [charge, total] : accounts_[account].totals) {
        add_line(all, {market_.accounts[account], charge}, total);
      }
    }
    return all;
  }

 private:
  struct AccountBook {
    std::map<Charge, Billed<Exact>> totals;
    std::vector<Posting> postings;
  };

  const MarketDay& market_;
  std::vector<AccountBook> accounts_;
};

}  // namespace tuos
