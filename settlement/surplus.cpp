#include <memory>

#include "settlement/own_day.hpp"
#include "settlement/rules.hpp"
#include "settlement/surplus_bases.hpp"

namespace tuos {
namespace {

const Rule& surplus_rule = declare_rule({.charge = Charge::surplus,
                                         .name = "surplus",
                                         .clause = "WESM Rules 3.13.12, by an assumed flow-back",
                                         .formula = "{market_surplus} x {basis} / {market_basis}",
                                         .labels = {"part", "shared_by"},
                                         .figures = {"market_surplus", "basis", "market_basis", "lowest_component"},
                                         .is_share = true});

const Rule& estimate_rule = declare_rule({.charge = Charge::surplus,
                                          .name = "surplus-estimate",
                                          .clause = "An estimate of WESM Rules 3.13.12, from the public schedules",
                                          .formula = surplus_rule.formula,
                                          .labels = surplus_rule.labels,
                                          .figures = surplus_rule.figures,
                                          .estimate = true});

/// A part and each share of it are kept to a billionth of a peso.
constexpr int share_decimals = 9;
constexpr Wide share_unit = power_of_ten(Exact::decimals - share_decimals);

enum class SharedBy : std::uint8_t { payment, withdrawal, operator_keeps };
constexpr auto names_of(SharedBy /*tag*/) { return name_list("payment", "withdrawal", "operator"); }

SharedBy shared_by(const SurplusBases& bases, SurplusMethod method, Part part, int slot) {
  if (method == SurplusMethod::retain) return SharedBy::operator_keeps;
  const bool somebody_paid = bases.market_total.paid[part][slot].positive();
  if (method == SurplusMethod::components && bases.all_flagged_ok[slot] && somebody_paid) return SharedBy::payment;
  return bases.market_total.withdrawal[slot].positive() ? SharedBy::withdrawal : SharedBy::operator_keeps;
}

/// One part of the surplus over a day, ready to be shared.
class Pool {
 public:
  Pool(std::shared_ptr<const SurplusBases> bases, AccountIndex operator_index, SurplusMethod method, Part part)
      : bases_(std::move(bases)), operator_index_(operator_index), part_(part) {
    const SurplusBases::OfAccount total(bases_->market_total);
    for (int slot = 0; slot < slots_per_day; ++slot) {
      amount_[slot] = divide_half_even(bases_->surplus[part][slot].units, share_unit);
      key_[slot] = shared_by(*bases_, method, part, slot);
      market_basis_[slot] = basis_of(total, true, slot);
      ratio_[slot] = {amount_[slot], market_basis_[slot]};
      shared_.at(static_cast<std::size_t>(key_[slot]))[slot] = amount_[slot] != 0;
    }
  }

  SlotSet slots_of(AccountIndex account) const {
    const SurplusBases::OfAccount& own = bases_->accounts[account];
    return (slots_shared_by(SharedBy::payment) & own.paid[part_].slots()) |
           (slots_shared_by(SharedBy::withdrawal) & own.withdrawal.slots()) |
           (account == operator_index_ ? slots_shared_by(SharedBy::operator_keeps) : SlotSet());
  }

  /// Gives the account's share in a slot. It keeps nothing alive, which the posting's working does.
  auto shares_of(AccountIndex account) const {
    return [this, own = &bases_->accounts[account], is_operator = account == operator_index_](int slot) {
      return Billed<Exact>{{}, {ratio_[slot].of(basis_of(*own, is_operator, slot)) * share_unit}};
    };
  }

  void describe(AccountIndex account, int slot, WorkingSink& out) const {
    const SharedBy key = key_[slot];
    const int decimals = key == SharedBy::payment      ? Exact::decimals
                         : key == SharedBy::withdrawal ? Energy::decimals
                                                       : 0;
    out.text(all_names<Part>.at(static_cast<std::size_t>(part_)));
    out.text(all_names<SharedBy>.at(static_cast<std::size_t>(key)));
    out.number(amount_[slot], share_decimals);
    out.number(basis(account, slot), decimals);
    out.number(market_basis_[slot], decimals);
    key == SharedBy::payment ? out.figures(bases_->lowest[part_][slot]) : out.text("");
  }

  void note(const MarketDay& market, SettlementRegion region, DayBook& book) const {
    const std::size_t first = book.shares.size();
    for (int slot = 0; slot < slots_per_day; ++slot) {
      SharedAmount shared{.item = name_of(part_),
                          .intervals = {{market.day, slot}, {market.day, slot}},
                          .regions = market.regions_in(region)};
      Exact total;
      if (key_[slot] == SharedBy::payment) {
        shared.basis = part_ == Part::loss ? ShareBasis::loss_paid : ShareBasis::congestion_paid;
        shared.lowest = bases_->lowest[part_][slot];
        total = {market_basis_[slot]};
      } else if (key_[slot] == SharedBy::withdrawal) {
        shared.basis = ShareBasis::withdrawal;
        total = as_basis({narrow(market_basis_[slot])});
      }
      shared.share({amount_[slot] * share_unit}, total);
      book.shares.push_back({std::move(shared)});
    }
    for (AccountIndex account = 0; account < bases_->accounts.size(); ++account) {
      for (int slot = 0; slot < slots_per_day && account != operator_index_; ++slot) {
        if (basis(account, slot) != 0) book.shares[first + slot].sharers.push_back(account);
      }
    }
  }

 private:
  const SlotSet& slots_shared_by(SharedBy key) const { return shared_.at(static_cast<std::size_t>(key)); }

  Wide basis(AccountIndex account, int slot) const {
    return basis_of(bases_->accounts[account], account == operator_index_, slot);
  }

  Wide basis_of(const SurplusBases::OfAccount& account, bool holds_operator, int slot) const {
    if (key_[slot] == SharedBy::payment) [[likely]]
      return account.paid[part_].at(slot);
    if (key_[slot] == SharedBy::withdrawal) return account.withdrawal.at(slot);
    return holds_operator ? 1 : 0;
  }

  std::shared_ptr<const SurplusBases> bases_;
  AccountIndex operator_index_;
  Part part_;
  Curve<Wide> amount_{};
  Curve<Wide> market_basis_{};
  Curve<SharedBy> key_{};
  Curve<Ratio> ratio_;
  std::array<SlotSet, all_names<SharedBy>.size()> shared_;  ///< Where there is something to share.
};

void post_region(const Rule& rule, const MarketDay& market, SettlementRegion region, DayBook& book) {
  const auto method = market.setup.reference.rules.choice<SurplusMethod>(Parameter::surplus_method, market.day);
  const auto bases = std::make_shared<const SurplusBases>(market, region, book.beside_energy.at(region),
                                                          rule.estimate ? Quantities::schedule : Quantities::metered);
  for (const Part part : both_parts) {
    for (const Exact amount : bases->surplus[part]) book.surplus[part] += amount;
    const auto pool = std::make_shared<const Pool>(bases, market.operator_index, method, part);
    if (market.setup.notes_shares) pool->note(market, region, book);
    for (AccountIndex account = 0; account < market.accounts.size(); ++account) {
      if (!market.concerns(market.accounts[account])) continue;
      book.post(rule, account, pool->slots_of(account), pool->shares_of(account),
                [pool, account](int slot, WorkingSink& out) { pool->describe(account, slot, out); });
    }
  }
}

}  // namespace

void post_surplus(MarketDay& market, DayBook& book) {
  for (SettlementRegion region = 0; region < market.settlement_regions(); ++region)
    post_region(surplus_rule, market, region, book);
}

void post_surplus_estimate(MarketDay& market, DayBook& book) {
  if (market.is_published() || !has_whole_schedules(market)) return;
  for (SettlementRegion region = 0; region < market.settlement_regions(); ++region)
    post_region(estimate_rule, market, region, book);
}

}  // namespace tuos
