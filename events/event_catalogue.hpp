#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "domain/names.hpp"
#include "events/event_traits.hpp"

// The catalogue of event types. A type without a row, or a row without one of its columns, does not compile.

namespace tuos {

/// Stored by name. An import records a day's series in this order.
enum class EventType : std::uint8_t {
  account,
  node,
  capacity_list,
  parameter,
  holiday,
  prices,
  readings,
  contract,
  voiding,
  run,
  statement,
  dispute_step,
  link,
  island_node,
  contract_terms,
  intervention,
  pricing_error,
  other_charge,
  claim_step,
  shared_meter,
  telemetry,
  notified_correction,
  declaration,
  confirmation,
  nullification,
  ordered_prices,
  reserve_prices,
  reserve_schedule,
  transmission_right,
  link_readings,
  link_schedule,
  instructions,
  must_run,
  must_run_contest,
  must_run_ruling,
  offer,
  standing_offer,
  payment,
  reversal,
  funds,
  payout,
  deferral,
  security,
  security_move,
  member_ruling,
  force_majeure,
  notice,
  late_receipt,
  token,
  token_revocation,
  refund,
  payout_return,
  refund_return,
  hold,
  waiver,
  write_off,
  pricing_error_end,
  proposal,
  approval,
  rejection,
  list_sent,
  execution,
  override,
  reserve_results,
  reserve_capacity,
  constrained_on,
  average_prices,
  regional_summary,
  opening_lines,
  opening_balances,
  non_compliance,
  reserve_provider,
  regulator_order,
  release,
  substitution,
  withholding_rates,
  certificate,
  details,
  extension,
  membership,
  forbearance,
  bus,
  line,
  hvdc_link,
  outage,
  overriding_constraint,
  forecast,
  reserve_requirement,
  clearing,
  contact,
  attachment,
  mail_setting,
  mailing,
  bank_account,
  bank_layout,
  account_code,
  bank_statement,
  bank_entry,
  bank_match,
  month_close,
  closed_journal,
  contingency,
  metering_point,
  shared_amounts,
  publication,
  end_of_types,  ///< No type: it counts them.
};
constexpr auto event_type_count = static_cast<std::size_t>(EventType::end_of_types);

namespace trait {

/// All that is known of a type apart from its body.
struct Row {
  EventType type;
  std::string_view name;  ///< As it is stored, so it never changes.
  int version;            ///< The latest. All before it stay readable.
  Family family;
  Nature nature;
  Audience audience;
  Voidable voidable;
  Bears bears;
  Persons persons;
  Reach reach;
  Shown shown;
  Volume volume;
  Form form;
  Limit limit;
};

/// A fact that one person enters or voids, on which nothing rests, and that gives no rows in the SQL views.
consteval Row plain_fact(EventType type, std::string_view name, int version, Family in, Audience seen_by, Reach goes) {
  return {type,           name,         version, in,        Nature::fact,   seen_by,    Voidable::yes,
          Bears::nothing, Persons::one, goes,    Shown::no, Volume::sparse, Form::body, Limit::none};
}

/// Market data is such a fact, in the family `day` or `aside`.
consteval Row market_data(EventType type, std::string_view name, int version, Family in, Form as, Audience seen_by,
                          Voidable voided = Voidable::yes) {
  Row row = plain_fact(type, name, version, in, seen_by, in == Family::day ? Reach::its_day : Reach::nothing);
  row.voidable = voided;
  row.form = as;
  return row;
}

struct Catalogue {
  using enum EventType;
  static constexpr std::array<Row, event_type_count> rows{{
      market_data(prices, "prices", 1, Family::day, Form::series, Audience::everyone),
      market_data(ordered_prices, "ordered-prices", 1, Family::day, Form::series, Audience::everyone),
      market_data(readings, "readings", 1, Family::day, Form::series, Audience::metered_node),
      market_data(shared_meter, "shared-meter", 1, Family::day, Form::series, Audience::meter),
      market_data(telemetry, "telemetry", 1, Family::day, Form::series, Audience::node),
      market_data(notified_correction, "notified-correction", 1, Family::day, Form::series, Audience::node),
      market_data(contract, "contract", 1, Family::day, Form::series, Audience::pair),
      market_data(declaration, "declaration", 1, Family::day, Form::series, Audience::pair),
      market_data(confirmation, "confirmation", 1, Family::day, Form::body, Audience::pair),
      market_data(nullification, "nullification", 1, Family::day, Form::body, Audience::pair),
      market_data(transmission_right, "transmission-right", 1, Family::day, Form::series, Audience::account),
      market_data(link_readings, "link-readings", 1, Family::day, Form::series, Audience::everyone),
      market_data(link_schedule, "link-schedule", 1, Family::day, Form::series, Audience::everyone),
      market_data(reserve_prices, "reserve-prices", 1, Family::day, Form::series, Audience::everyone),
      market_data(reserve_schedule, "reserve-schedule", 1, Family::day, Form::series, Audience::node),
      market_data(reserve_results, "reserve-results", 1, Family::day, Form::series, Audience::everyone),
      market_data(reserve_capacity, "reserve-capacity", 1, Family::day, Form::body, Audience::everyone),
      market_data(shared_amounts, "shared-amounts", 1, Family::day, Form::body, Audience::everyone),
      market_data(non_compliance, "non-compliance", 1, Family::day, Form::series, Audience::node),

      market_data(instructions, "instructions", 1, Family::aside, Form::series, Audience::node),
      market_data(must_run, "must-run", 1, Family::aside, Form::series, Audience::node, Voidable::until_final),
      market_data(must_run_contest, "must-run-contest", 1, Family::aside, Form::body, Audience::node),
      market_data(must_run_ruling, "must-run-ruling", 1, Family::aside, Form::body, Audience::node),
      market_data(offer, "offer", 1, Family::aside, Form::body, Audience::node),
      market_data(standing_offer, "standing-offer", 1, Family::aside, Form::body, Audience::node),
      market_data(constrained_on, "constrained-on", 1, Family::aside, Form::series, Audience::everyone),
      market_data(average_prices, "average-prices", 1, Family::aside, Form::series, Audience::everyone),
      market_data(regional_summary, "regional-summary", 1, Family::aside, Form::series, Audience::everyone),
      market_data(forecast, "forecast", 1, Family::aside, Form::series, Audience::node),
      market_data(reserve_requirement, "reserve-requirement", 1, Family::aside, Form::series, Audience::everyone),
      market_data(clearing, "clearing", 1, Family::aside, Form::series, Audience::staff),

      plain_fact(account, "account", 1, Family::roster, Audience::everyone, Reach::from_its_day),
      plain_fact(node, "node", 2, Family::roster, Audience::everyone, Reach::from_its_day),
      plain_fact(metering_point, "metering-point", 1, Family::roster, Audience::meter, Reach::nothing),
      plain_fact(capacity_list, "capacity-list", 2, Family::roster, Audience::everyone, Reach::from_its_day),

      {parameter, "parameter", 1, Family::reference, Nature::fact, Audience::everyone, Voidable::yes, Bears::nothing,
       Persons::two_if_weaker, Reach::rules, Shown::no, Volume::sparse, Form::body, Limit::none},
      plain_fact(holiday, "holiday", 1, Family::reference, Audience::everyone, Reach::calendar),
      plain_fact(link, "link", 2, Family::reference, Audience::everyone, Reach::from_its_day),
      plain_fact(island_node, "island-node", 2, Family::reference, Audience::everyone, Reach::from_its_day),
      plain_fact(contract_terms, "contract-terms", 1, Family::reference, Audience::staff, Reach::from_its_day),
      plain_fact(reserve_provider, "reserve-provider", 1, Family::reference, Audience::everyone, Reach::from_its_day),
      plain_fact(withholding_rates, "withholding-rates", 1, Family::reference, Audience::member, Reach::from_its_day),
      plain_fact(intervention, "intervention", 1, Family::reference, Audience::everyone, Reach::its_intervals),
      plain_fact(pricing_error, "pricing-error", 2, Family::reference, Audience::everyone, Reach::its_intervals),
      plain_fact(pricing_error_end, "pricing-error-end", 1, Family::reference, Audience::everyone, Reach::nothing),
      plain_fact(substitution, "substitution", 1, Family::reference, Audience::everyone, Reach::its_intervals),
      {other_charge, "other-charge", 1, Family::reference, Nature::fact, Audience::staff, Voidable::yes, Bears::nothing,
       Persons::one, Reach::its_day, Shown::no, Volume::bulk, Form::body, Limit::none},
      {claim_step, "claim-step", 2, Family::reference, Nature::act, Audience::staff, Voidable::yes, Bears::claim_steps,
       Persons::one, Reach::its_claim, Shown::no, Volume::sparse, Form::body, Limit::none},
      {regulator_order, "regulator-order", 1, Family::reference, Nature::fact, Audience::staff, Voidable::yes,
       Bears::releases, Persons::one, Reach::from_first_interval, Shown::no, Volume::sparse, Form::body, Limit::none},
      plain_fact(release, "release", 1, Family::reference, Audience::staff, Reach::from_its_period),
      plain_fact(certificate, "certificate", 1, Family::tax, Audience::staff, Reach::nothing),
      plain_fact(details, "details", 1, Family::reference, Audience::member, Reach::nothing),
      plain_fact(contact, "contact", 1, Family::reference, Audience::member, Reach::nothing),

      {run, "run", 1, Family::billing, Nature::act, Audience::staff, Voidable::yes, Bears::run_acts,
       Persons::two_if_binding, Reach::later_books, Shown::runs, Volume::sparse, Form::body, Limit::none},
      {statement, "statement", 2, Family::billing, Nature::fact, Audience::member_in_body, Voidable::with_its_run,
       Bears::nothing, Persons::one, Reach::nothing, Shown::lines, Volume::sparse, Form::body, Limit::none},
      {opening_lines, "opening-lines", 2, Family::billing, Nature::act, Audience::staff, Voidable::yes,
       Bears::opening_acts, Persons::two_for_opening, Reach::all_books, Shown::openings, Volume::sparse, Form::body,
       Limit::none},
      {dispute_step, "dispute-step", 2, Family::billing, Nature::act, Audience::disputant, Voidable::yes,
       Bears::dispute_outcomes, Persons::one, Reach::nothing, Shown::disputes, Volume::sparse, Form::body, Limit::none},

      {opening_balances, "opening-balances", 2, Family::cash, Nature::act, Audience::staff, Voidable::yes,
       Bears::nothing, Persons::two_for_opening, Reach::all_books, Shown::openings, Volume::sparse, Form::body,
       Limit::none},
      {payment, "payment", 1, Family::cash, Nature::fact, Audience::member, Voidable::yes, Bears::reversals,
       Persons::one_for_the_bank, Reach::later_books, Shown::cash, Volume::bulk, Form::body, Limit::none},
      {reversal, "reversal", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::reversals,
       Persons::one_for_the_bank, Reach::all_books, Shown::cash, Volume::sparse, Form::body, Limit::own},
      {funds, "funds", 2, Family::cash, Nature::act, Audience::staff, Voidable::yes, Bears::nothing, Persons::one,
       Reach::later_books, Shown::cash, Volume::sparse, Form::body, Limit::amount_on_run},
      {payout, "payout", 2, Family::cash, Nature::act, Audience::member_in_body, Voidable::yes, Bears::returns,
       Persons::two_by_cycle, Reach::later_books, Shown::cash, Volume::bulk, Form::body, Limit::none},
      {payout_return, "payout-return", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::nothing,
       Persons::one_for_the_bank, Reach::later_books, Shown::cash_and_acts, Volume::sparse, Form::body, Limit::own},
      {refund, "refund", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::returns,
       Persons::two_by_reference, Reach::later_books, Shown::cash_and_acts, Volume::sparse, Form::body, Limit::amount},
      {refund_return, "refund-return", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::nothing,
       Persons::one_for_the_bank, Reach::later_books, Shown::cash_and_acts, Volume::sparse, Form::body, Limit::own},
      {deferral, "deferral", 2, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::nothing,
       Persons::one, Reach::later_books, Shown::acts, Volume::sparse, Form::body, Limit::own},
      {hold, "hold", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::nothing, Persons::one,
       Reach::later_books, Shown::acts, Volume::sparse, Form::body, Limit::own},
      {waiver, "waiver", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::nothing, Persons::one,
       Reach::later_books, Shown::acts, Volume::sparse, Form::body, Limit::amount_on_run},
      {write_off, "write-off", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::nothing,
       Persons::two_by_reference, Reach::later_books, Shown::acts, Volume::sparse, Form::body, Limit::amount_on_run},
      {security, "security", 1, Family::cash, Nature::fact, Audience::member_in_body, Voidable::yes, Bears::moves,
       Persons::one, Reach::all_books, Shown::no, Volume::sparse, Form::body, Limit::none},
      {security_move, "security-move", 2, Family::cash, Nature::act, Audience::member_in_body, Voidable::yes,
       Bears::later_moves, Persons::two_if_refund, Reach::later_books, Shown::cash_and_acts, Volume::sparse, Form::body,
       Limit::own},
      {member_ruling, "member-ruling", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::nothing,
       Persons::one, Reach::later_books, Shown::no, Volume::sparse, Form::body, Limit::none},
      plain_fact(force_majeure, "force-majeure", 1, Family::cash, Audience::member_in_body, Reach::later_books),
      {notice, "notice", 2, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::later_notices,
       Persons::one, Reach::later_books, Shown::notices, Volume::sparse, Form::body, Limit::none},
      {late_receipt, "late-receipt", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::nothing,
       Persons::one, Reach::later_books, Shown::no, Volume::sparse, Form::body, Limit::none},
      {forbearance, "forbearance", 1, Family::cash, Nature::act, Audience::staff, Voidable::yes, Bears::nothing,
       Persons::two_by_subject, Reach::later_books, Shown::acts, Volume::sparse, Form::body, Limit::own},
      {extension, "extension", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::nothing,
       Persons::one, Reach::later_books, Shown::acts, Volume::sparse, Form::body, Limit::own},
      {membership, "membership", 1, Family::cash, Nature::act, Audience::member, Voidable::yes, Bears::nothing,
       Persons::one, Reach::later_books, Shown::acts, Volume::sparse, Form::body, Limit::own},

      plain_fact(bus, "bus", 1, Family::network, Audience::staff, Reach::nothing),
      plain_fact(line, "line", 1, Family::network, Audience::staff, Reach::nothing),
      plain_fact(hvdc_link, "hvdc-link", 1, Family::network, Audience::staff, Reach::nothing),
      plain_fact(outage, "outage", 1, Family::network, Audience::staff, Reach::nothing),
      plain_fact(contingency, "contingency", 1, Family::network, Audience::staff, Reach::nothing),
      plain_fact(overriding_constraint, "overriding-constraint", 1, Family::network, Audience::staff, Reach::nothing),

      {token, "token", 2, Family::control, Nature::fact, Audience::staff, Voidable::by_revocation, Bears::nothing,
       Persons::two_if_operator, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {token_revocation, "token-revocation", 1, Family::control, Nature::fact, Audience::staff, Voidable::by_revocation,
       Bears::nothing, Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {proposal, "proposal", 2, Family::control, Nature::fact, Audience::staff, Voidable::until_executed,
       Bears::nothing, Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {approval, "approval", 1, Family::control, Nature::fact, Audience::staff, Voidable::until_executed,
       Bears::nothing, Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {rejection, "rejection", 1, Family::control, Nature::fact, Audience::staff, Voidable::by_proposing,
       Bears::nothing, Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {execution, "execution", 1, Family::control, Nature::fact, Audience::staff, Voidable::with_its_batch,
       Bears::nothing, Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {override, "override", 1, Family::control, Nature::fact, Audience::staff, Voidable::with_its_batch,
       Bears::nothing, Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      plain_fact(list_sent, "list-sent", 1, Family::control, Audience::staff, Reach::nothing),
      {attachment, "attachment", 1, Family::control, Nature::fact, Audience::member_in_body, Voidable::with_its_batch,
       Bears::nothing, Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {publication, "publication", 1, Family::control, Nature::fact, Audience::staff, Voidable::never, Bears::nothing,
       Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {mail_setting, "mail-setting", 1, Family::control, Nature::fact, Audience::staff, Voidable::never, Bears::nothing,
       Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {mailing, "mailing", 1, Family::control, Nature::fact, Audience::staff, Voidable::never, Bears::nothing,
       Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},

      plain_fact(bank_account, "bank-account", 1, Family::reference, Audience::member, Reach::nothing),
      plain_fact(bank_layout, "bank-layout", 1, Family::reference, Audience::staff, Reach::nothing),
      plain_fact(account_code, "account-code", 1, Family::reference, Audience::staff, Reach::nothing),
      {bank_statement, "bank-statement", 1, Family::bank, Nature::fact, Audience::staff, Voidable::yes, Bears::matches,
       Persons::one_for_the_bank, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {bank_entry, "bank-entry", 1, Family::bank, Nature::fact, Audience::staff, Voidable::yes, Bears::matches,
       Persons::one_for_the_bank, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {bank_match, "bank-match", 1, Family::bank, Nature::fact, Audience::staff, Voidable::yes, Bears::its_record,
       Persons::one_for_the_bank, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {month_close, "month-close", 1, Family::reference, Nature::act, Audience::staff, Voidable::yes,
       Bears::later_closes, Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {closed_journal, "closed-journal", 1, Family::bank, Nature::fact, Audience::staff, Voidable::with_its_batch,
       Bears::nothing, Persons::one, Reach::nothing, Shown::no, Volume::sparse, Form::body, Limit::none},
      {voiding, "withdrawal", 1, Family::voiding, Nature::fact, Audience::its_target, Voidable::by_entering,
       Bears::nothing, Persons::two_if_act, Reach::all_books, Shown::voidings, Volume::sparse, Form::body, Limit::none},
  }};
};
static_assert(std::ranges::count(Catalogue::rows, Limit{}, &Row::limit) == 0, "a row lacks its last columns");

}  // namespace trait

constexpr const trait::Row& traits_of(EventType type) {
  return row_in<trait::Catalogue::rows, &trait::Row::type>(type);
}

constexpr auto names_of(EventType /*tag*/) {
  std::array<std::string_view, event_type_count> names;
  for (const trait::Row& row : trait::Catalogue::rows) names.at(static_cast<std::size_t>(row.type)) = row.name;
  return names;
}

constexpr int latest_version(EventType type) { return traits_of(type).version; }

template <auto Column, auto... Values>
constexpr bool has_trait(EventType type) {
  return ((traits_of(type).*Column == Values) || ...);
}
template <trait::Family... Families>
constexpr auto is_in = has_trait<&trait::Row::family, Families...>;

constexpr auto is_cash_event = is_in<trait::Family::cash>;
/// No amount depends on these, so settlement does not read them.
constexpr auto is_beside_settlement = is_in<trait::Family::aside, trait::Family::network, trait::Family::control,
                                            trait::Family::bank, trait::Family::tax>;
constexpr auto is_series = has_trait<&trait::Row::form, trait::Form::series>;
constexpr auto is_bulk = has_trait<&trait::Row::volume, trait::Volume::bulk>;

template <bool (*Holds)(EventType)>
inline constexpr auto types_where = [] {
  std::array<EventType, std::ranges::count_if(trait::Catalogue::rows, Holds, &trait::Row::type)> types{};
  auto next = types.begin();
  for (const trait::Row& row : trait::Catalogue::rows) {
    if (Holds(row.type)) *next++ = row.type;
  }
  return types;
}();

inline constexpr auto types_beside_settlement = types_where<is_beside_settlement>;
inline constexpr auto roster_types = types_where<is_in<trait::Family::roster>>;
inline constexpr auto network_types = types_where<is_in<trait::Family::network>>;

template <class Types>
std::vector<std::string> type_names(const Types& types) {
  std::vector<std::string> names;
  for (const EventType type : types) names.push_back(name_of(type));
  return names;
}

/// A function for each type of which `Holds` is true. It does not compile unless it has exactly those.
template <bool (*Holds)(EventType), class Function>
class PerType {
 public:
  struct Entry {
    consteval Entry(EventType of, Function* its) : type(of), function(its) {}
    EventType type;
    Function* function;
  };

  consteval PerType(std::initializer_list<Entry> entries) {
    if (!std::ranges::is_permutation(entries, types_where<Holds>, {}, &Entry::type))
      throw std::logic_error("the entries are not those that the catalogue asks for");
    for (const Entry& each : entries) functions_.at(static_cast<std::size_t>(each.type)) = each.function;
  }

  /// Null for another type.
  Function* find(EventType type) const { return functions_.at(static_cast<std::size_t>(type)); }
  Function& at(EventType type) const {
    if (!Holds(type)) throw std::logic_error("a '" + name_of(type) + "' event is out of place");
    return *find(type);
  }

 private:
  std::array<Function*, event_type_count> functions_{};
};

}  // namespace tuos
