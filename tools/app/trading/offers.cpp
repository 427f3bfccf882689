#include "tools/app/trading/offers.hpp"

#include "projections/offer_book.hpp"
#include "tools/app/gate/answers.hpp"

namespace tuos {
namespace {

struct Block {
  OfferInForce held;
  Power from;
  OfferBlock block;
};

bool counts_in(const LogView& view, const std::string& node, Interval interval) {
  const Register& parties = view.reference().parties;
  const auto at = parties.node(node, interval.day);
  const auto account = at ? parties.account(at->account, interval.day) : std::nullopt;
  return account && view.cash().may_trade(account->member, interval.end(), account->indirect_member);
}

OfferBook book_of(const LogView& view, Date day, const std::string& node) {
  return {view, day, node.empty() ? std::nullopt : std::optional(node)};
}

std::vector<Block> blocks_in_force(const LogView& view, Interval interval, const std::string& node) {
  std::vector<Block> blocks;
  for (const auto& [key, held] : book_of(view, interval.day, node).in_force(interval.slot)) {
    if (!counts_in(view, key.first, interval)) continue;
    Power from = held.offer.curve.start;
    for (const OfferBlock& block : held.offer.curve.blocks)
      blocks.push_back({held, std::exchange(from, block.up_to), block});
  }
  return blocks;
}

Report report_of(Table table, Interval interval) {
  return listing(std::move(table), "No offer is in force in the interval ending " + interval.text() + ".",
                 answer_at(interval.text()));
}

}  // namespace

Report offers_in_force(const LogView& view, Interval interval, const std::string& node) {
  Table table{{"node"},
              {"product"},
              {"from_mw", Cells::decimal},
              {"to_mw", Cells::decimal},
              {"price", Cells::decimal},
              {"basis"},
              {"event", Cells::count}};
  for (const auto& [held, from, block] : blocks_in_force(view, interval, node)) {
    table.add({held.offer.node, name_of(held.offer.product), from.text(), block.up_to.text(), block.price.text(),
               held.offer.day ? "revision" : "standing", std::to_string(held.event)});
  }
  return report_of(std::move(table), interval);
}

Report merit_order(const LogView& view, Interval interval, Product product) {
  std::vector<Block> blocks = blocks_in_force(view, interval, "");
  std::erase_if(blocks, [&](const Block& each) { return each.held.offer.product != product; });
  std::stable_sort(blocks.begin(), blocks.end(), [&](const Block& a, const Block& b) {
    return product == Product::bid ? a.block.price > b.block.price : a.block.price < b.block.price;
  });
  // Supply is counted from every battery charging in full, so that the total is net injection.
  Power total;
  for (const Block& each : blocks) {
    if (each.from == each.held.offer.curve.start) total += each.from;
  }
  Table table{{"node"}, {"price", Cells::decimal}, {"mw", Cells::decimal}, {"total_mw", Cells::decimal}};
  for (const auto& [held, from, block] : blocks) {
    total += block.up_to - from;
    table.add({held.offer.node, block.price.text(), (block.up_to - from).text(), total.text()});
  }
  return report_of(std::move(table), interval);
}

Report offers_of_day(const LogView& view, const Viewer& viewer, Date day, const std::string& node) {
  struct Stretch {
    OfferInForce held;
    int first = 0;
    int last = 0;
  };
  std::map<std::pair<std::string, Product>, std::vector<Stretch>> all;
  const OfferBook book = book_of(view, day, node);
  for (int slot = 0; slot < slots_per_day; ++slot) {
    for (const auto& [key, held] : book.in_force(slot)) {
      if (!viewer.sees_trading_at(key.first, day) || !counts_in(view, key.first, {day, slot})) continue;
      std::vector<Stretch>& stretches = all[key];
      if (stretches.empty() || stretches.back().last != slot - 1 || stretches.back().held.event != held.event)
        stretches.push_back({held, slot});
      stretches.back().last = slot;
    }
  }
  Table table{{"node"},
              {"product"},
              {"first_interval_end"},
              {"last_interval_end"},
              {"from_mw", Cells::decimal},
              {"to_mw", Cells::decimal},
              {"price", Cells::decimal},
              {"basis"},
              {"event", Cells::count}};
  for (const auto& entry : all) {
    for (const auto& [held, first, last] : entry.second) {
      Power from = held.offer.curve.start;
      for (const OfferBlock& block : held.offer.curve.blocks) {
        table.add({held.offer.node, name_of(held.offer.product), Interval{day, first}.text(),
                   Interval{day, last}.text(), std::exchange(from, block.up_to).text(), block.up_to.text(),
                   block.price.text(), held.offer.day ? "revision" : "standing", std::to_string(held.event)});
      }
    }
  }
  return listing(std::move(table), "No offer is in force on " + day.text() + ".");
}

}  // namespace tuos
