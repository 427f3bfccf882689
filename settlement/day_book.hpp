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
  std::string_view formula;               ///< Gives one term's amount; `{name}` stands for one of the figures.
  std::vector<std::string_view> labels;   ///< Columns of text, which say what a term is about.
  std::vector<std::string_view> figures;  ///< Columns of numbers.
  bool timeless = false;                  ///< Its terms belong to a day, not to an interval.
  bool is_share = false;                  ///< Of a market total, which an own settlement has from the publication.
  bool estimate = false;                  ///< It is never billed.
};

/// Keeps a rule for good, so that a file of supporting data can be traced to its formula.
const Rule& declare_rule(Rule rule);
/// Null if no rule has this name.
const Rule* rule_named(std::string_view name);

/// The real values behind one term.
struct Working {
  std::vector<std::string> values;  ///< The rule's labels, then its figures.
  std::vector<Position> events;     ///< Where they came from; zeros are ignored.
};

/// Takes a term's working piece by piece: the labels, then the figures, then the events. A month has tens of millions
/// of terms, and an export makes no text of them but its own.
class WorkingSink {
 public:
  virtual ~WorkingSink() = default;
  virtual void text(std::string_view value) = 0;
  virtual void number(Wide units, int decimals) = 0;
  virtual void event(Position position) = 0;

  template <class... Number>
  void figures(Number... each) {
    (number(each.units, Number::decimals), ...);
  }
};

using Describer = std::function<void(int slot, WorkingSink& out)>;

/// A rule with few terms may simply return a `Working` for a slot.
template <class Describe>
Describer describer(Describe describe) {
  if constexpr (std::invocable<Describe, int>) {
    return [describe = std::move(describe)](int slot, WorkingSink& out) {
      const Working working = describe(slot);
      for (const std::string& each : working.values) out.text(each);
      for (const Position each : working.events) out.event(each);
    };
  } else {
    return describe;
  }
}

/// The terms that one rule gives one account for one node, contract or share over a day.
struct Posting {
  const Rule* rule = nullptr;
  SlotSet slots;
  std::function<Billed<Exact>(int slot)> summand;  ///< Before the charge's divisor is applied.
  Describer describe;

  Working working(int slot) const;

  /// One of its rule's labels, as its first term has it; or empty.
  std::string label(std::string_view name) const;
  /// The node of its terms, which for a contract is the reference node; or empty.
  std::string node() const { return label("node") + label("reference_node"); }

  Billed<Exact> term(int slot) const {
    const Billed<Exact> billed = summand(slot);
    return divisor_of(rule->charge) == 1 ? billed : Billed<Exact>{billed.mwh, in_pesos(rule->charge, billed.amount)};
  }
};

/// The two parts of the net settlement surplus, each named after the price component that causes it.
enum class Part : std::uint8_t { loss, congestion };
constexpr auto names_of(Part /*tag*/) { return name_list("loss", "congestion"); }
inline constexpr std::array both_parts{Part::loss, Part::congestion};

template <class T>
struct ByPart {
  T loss{};
  T congestion{};

  T& operator[](Part part) { return part == Part::loss ? loss : congestion; }
  const T& operator[](Part part) const { return part == Part::loss ? loss : congestion; }
};

/// A party's pooled trading amounts as tax divides them, in twelfths so that reserve is exact.
struct HourlyNets {
  Exact positive_hours;
  Exact timeless;  ///< Amounts with no hour form one more hour over the whole period.

  Money sales() const { return rounded_line(Charge::reserve, positive_hours + std::max(timeless, Exact{})); }
  HourlyNets& operator+=(const HourlyNets& other) {
    return *this = {positive_hours + other.positive_hours, timeless + other.timeless};
  }
};

/// What a hold takes from a party, with the signs of the line `held`.
struct HeldTerms {
  Money amount;            ///< With its rounding, and its share of the balance.
  Exact sold;              ///< Its terms in the hours that were settled in the party's favour.
  Exact bought;            ///< Those in the other hours.
  Exact timeless;          ///< Those with no hour.
  ByParty<Exact> charged;  ///< Those of other charges that are paid to it, by payer.

  HeldTerms& operator+=(const HeldTerms& other);
};

/// A shared amount as the whole market gave it, before anything is withheld.
struct NotedShare {
  SharedAmount shared;
  std::vector<AccountIndex> sharers;
  bool is_private = false;  ///< The amount is what some one member is paid or charged.
};

/// Where rules post a day's amounts. The function that is summed for a statement is the one that is kept for its
/// supporting data, so the two cannot drift apart. Postings point into the market day, which must outlive them.
class DayBook {
 public:
  template <class Term, class Describe>
  void post(const Rule& rule, AccountIndex account, const SlotSet& slots, Term term, Describe describe) {
    if (!takes(rule, account, slots)) return;
    const Sums sums = sums_of(slots, term);
    add(account, sums, {&rule, slots, std::move(term), describer(std::move(describe))});
  }

  /// Posts terms to one account and their opposites to another, at the cost of one sum. `describe(is_opposite)` gives
  /// either side's description.
  template <class Term, class Describe>
  void post_between(const Rule& rule, AccountIndex opposite, AccountIndex account, const SlotSet& slots, Term term,
                    Describe describe) {
    const bool takes_opposite = takes(rule, opposite, slots);
    const bool takes_own = takes(rule, account, slots);
    if (!takes_opposite && !takes_own) return;
    const Sums sums = sums_of(slots, term);
    if (takes_opposite)
      add(opposite, -sums, {&rule, slots, [term](int slot) { return -term(slot); }, describer(describe(true))});
    if (takes_own) add(account, sums, {&rule, slots, term, describer(describe(false))});
  }

  /// Posts an amount that belongs to the day as a whole.
  void post_once(const Rule& rule, AccountIndex account, Exact amount, const Working& working);
  void post_once(const Rule& rule, AccountIndex account, Money amount, const Working& working) {
    post_once(rule, account, exactly(amount), working);
  }

  const std::vector<Posting>& postings(AccountIndex account) const;
  ByParty<AccountIndex> parties(const MarketDay& market) const;
  Amounts amounts(const ByParty<AccountIndex>& parties) const;
  ByParty<HourlyNets> nets(const ByParty<AccountIndex>& parties) const;
  /// By order.
  ByName<ByParty<HeldTerms>> held(const MarketDay& market) const;

  bool (*is_netted)(Charge charge) = is_pooled;
  /// Optional. What fails this is not posted.
  std::function<bool(const Rule&, AccountIndex)> only;
  /// By settlement region: amounts beside those of nodes and contracts that the surplus is the remainder of.
  std::array<Curve<Exact>, 2> beside_energy{};
  /// The side of an hour is known only when all is posted.
  struct Hold {
    HeldTerms terms;
    std::array<Exact, hours_per_day> hours{};
  };
  /// By order.
  ByName<std::map<AccountIndex, Hold>> holds;
  std::vector<ReleasedPart> released;
  std::vector<std::string> empty_releases;  ///< In words.
  /// The day's surplus, once a rule has shared it.
  ByPart<Exact> surplus;
  /// Only if the setup asks for them.
  std::vector<NotedShare> shares;
  /// In an own settlement: the charges that cannot be worked out after all, and why.
  std::map<Charge, std::string> unknown;

 private:
  using Hours = std::array<Wide, hours_per_day>;

  struct AccountBook {
    Hours twelfths{};
    Exact timeless_twelfths;
    std::map<Charge, Billed<Exact>> totals;
    std::vector<Posting> postings;
  };

  struct Sums {
    Energy mwh;
    Hours hours{};

    Sums operator-() const;
  };

  template <class Term>
  static Sums sums_of(const SlotSet& slots, const Term& term) {
    // The limits on input keep a day's sum of one curve far from overflow, so this loop need not check.
    std::int64_t mwh = 0;
    Hours hours{};
    const auto take = [&](int slot, Wide& sum) {
      const Billed<Exact> billed = term(slot);
      mwh += billed.mwh.units;
      sum += billed.amount.units;
    };
    if (slots.all()) {
      for (int hour = 0; hour < hours_per_day; ++hour) {
        Wide sum = 0;
        for (int slot = hour * slots_per_hour; slot < (hour + 1) * slots_per_hour; ++slot) take(slot, sum);
        hours[hour] = sum;
      }
    } else {
      for_each_slot(slots, [&](int slot) { take(slot, hours[static_cast<unsigned>(slot) / slots_per_hour]); });
    }
    return {{mwh}, hours};
  }

  bool takes(const Rule& rule, AccountIndex account, const SlotSet& slots) const {
    return slots.any() && (!only || only(rule, account));
  }
  void add(AccountIndex account, const Sums& sums, Posting posting);

  std::deque<AccountBook> accounts_;
};

/// A rule: one small unit that a rulebook selects. It may add accounts to the market day and note gaps in it.
using PostRule = void (*)(MarketDay& market, DayBook& book);

}  // namespace tuos
