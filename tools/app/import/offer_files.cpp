// Our own files of offers and bids. Each row is one block; the rows of one node, product and time make one offer.

#include <memory>

#include "billing/prudential/trading_bar.hpp"
#include "events/trading_events.hpp"
#include "projections/offer_book.hpp"
#include "settlement/offer_checks.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

enum class Weekday : std::uint8_t { monday, tuesday, wednesday, thursday, friday, saturday, sunday, every };
constexpr auto names_of(Weekday /*tag*/) {
  return name_list("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "every");
}

std::optional<Fault> check_offer(const Offer& offer, const ImportContext& context) {
  const Reference& reference = context.reference;
  const Date day = offer.day.value_or(context.at.date() + 1);
  if (auto fault = check_node(offer.node, "node", day, reference.parties)) return fault;
  const Node node = reference.parties.node(offer.node, day).value();
  std::string fault = fault_in_offer(offer, node, day, reference);
  if (fault.empty() && offer.day) fault = fault_in_timing(offer, context.at, reference.rules);
  const auto account = reference.parties.account(node.account, day);
  if (const auto bar = account ? bar_to_trading(context.before.cash(), *account, context.at) : std::nullopt)
    fault = fmt::format("its member {} {} ({})", bar->member, bar->has_left ? "has left the market" : "is suspended",
                        bar->clause());
  if (fault.empty()) return std::nullopt;
  const std::string what = name_of(offer.product) + (offer.product == Product::bid ? "" : " offer");
  return Fault{"", fmt::format("this {} of {} is refused: {}", what, in_quotes(offer.node), fault)};
}

class OfferFile {
 public:
  explicit OfferFile(ParsedFile& file) : file_(file) {}

  /// Adds the row's block to the offer of each of these times.
  void read(Row& row, const std::vector<Offer>& times) {
    const std::string node(row.id("node"));
    const auto product = row.choice<Product>("product");
    const OfferBlock block{row.number("mw", largest_power), row.number("price", largest_price)};
    const bool has_start = !row.cell("start_mw").empty();
    const Power start = has_start ? row.number("start_mw", largest_power) : Power{};
    std::optional<RampRate> ramp;
    if (!row.cell("ramp_mw").empty() || !row.cell("ramp_up").empty() || !row.cell("ramp_down").empty()) {
      ramp = {row.number("ramp_mw", largest_power), row.number("ramp_up", largest_power),
              row.number("ramp_down", largest_power)};
    }
    const std::string reason = row.cell("reason").empty() ? "" : row.text("reason");
    for (const Offer& time : times) {
      if (!row.ok()) return;
      file_.count_fact();
      Gathered& held = offers_
                           .try_emplace({node, product, time.weekday, time.day, time.first_slot, time.last_slot},
                                        Gathered{time, row.line()})
                           .first->second;
      held.offer.node = node;
      held.offer.product = product;
      OfferCurve& curve = held.offer.curve;
      curve.blocks.push_back(block);
      if (ramp) curve.ramps.push_back(*ramp);
      if (has_start && std::exchange(held.has_start, true) && start != curve.start)
        row.fail("start_mw", "another row of this offer gives another");
      if (has_start) curve.start = start;
      curve.reason = std::max(curve.reason, reason);
    }
  }

  void finish() {
    const auto tidy = [](auto& items) {
      std::sort(items.begin(), items.end());
      items.erase(std::unique(items.begin(), items.end()), items.end());
    };
    for (auto& entry : offers_) {
      Offer& offer = entry.second.offer;
      tidy(offer.curve.blocks);
      tidy(offer.curve.ramps);
      file_.facts.push_back(
          {.line = entry.second.line,
           .event = to_event(offer),
           .identity = fmt::format("{} {} on {}", offer.node, name_of(offer.product),
                                   offer.day ? offer.day->text() : name_of(static_cast<Weekday>(offer.weekday - 1))),
           .extent = {offer.first_slot, offer.last_slot},
           .compare =
               [offer](const LogView& before) {
                 const OfferComparison compared = compare_offer(before, offer);
                 return Tally::of(compared.known, compared.same);
               },
           .check = [offer](const ImportContext& context) { return check_offer(offer, context); }});
    }
  }

 private:
  struct Gathered {
    Offer offer;
    long line = 0;
    bool has_start = false;
  };

  ParsedFile& file_;
  std::map<std::tuple<std::string, Product, int, std::optional<Date>, int, int>, Gathered> offers_;
};

std::vector<Offer> revised_times(Row& row) {
  const IntervalRange range = intervals_cells(row);
  std::vector<Offer> times;
  for (Date day = range.first.day; row.ok() && day <= range.last.day; ++day) {
    const SlotSet slots = range.slots_on(day);
    times.push_back({.day = day, .first_slot = first_slot(slots), .last_slot = last_slot(slots)});
  }
  return times;
}

std::vector<Offer> standing_times(Row& row) {
  const auto hour = [&](const char* column, int blank) {
    const std::optional<int> value = row.cell(column).empty() ? blank : count_cell(row, column, hours_per_day);
    if (!value) row.fail(column, "an hour is named by its end, from 1 to 24");
    return value.value_or(blank);
  };
  const int first = hour("first_hour", 1);
  const int last = hour("last_hour", hours_per_day);
  if (row.ok() && last < first) row.fail("last_hour", "it is before the first hour");
  const auto chosen = row.choice<Weekday>("weekday");
  std::vector<Offer> times;
  for (int weekday = 1; weekday <= 7; ++weekday) {
    if (chosen != Weekday::every && static_cast<int>(chosen) != weekday - 1) continue;
    times.push_back(
        {.weekday = weekday, .first_slot = (first - 1) * slots_per_hour, .last_slot = last * slots_per_hour - 1});
  }
  return times;
}

template <std::vector<Offer> (*times_of)(Row&)>
RowReader open_offers(ParsedFile& file) {
  const auto offers = std::make_shared<OfferFile>(file);
  return {[offers](Row& row) { offers->read(row, times_of(row)); }, [offers] { offers->finish(); }};
}

}  // namespace

std::vector<FileKind> offer_file_kinds() {
  return {{.name = "standing-offers",
           .columns = {"node", "product", "weekday", "mw", "price", "first_hour", "last_hour", "start_mw", "ramp_mw",
                       "ramp_up", "ramp_down", "reason"},
           .required = 5,
           .open = open_offers<standing_times>},
          {.name = "offers",
           .columns = {"node", "product", "first_interval_end", "last_interval_end", "mw", "price", "start_mw",
                       "ramp_mw", "ramp_up", "ramp_down", "reason"},
           .required = 6,
           .open = open_offers<revised_times>}};
}

}  // namespace tuos
