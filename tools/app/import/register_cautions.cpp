#include "tools/app/import/register_cautions.hpp"

#include <algorithm>

#include "billing/prudential/initial_assessment.hpp"
#include "events/access_events.hpp"
#include "events/json.hpp"
#include "events/reference_events.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

std::vector<const char*> blank_among(const Row& row, std::vector<const char*> columns) {
  std::erase_if(columns, [&](const char* column) { return !row.cell(column).empty(); });
  return columns;
}

/// A body's fields are named after the file's columns.
std::string cleared_columns(const Event& held, const Event& given, const std::vector<const char*>& blank) {
  const Json was = Json::parse(held.body);
  const Json is = Json::parse(given.body);
  std::vector<std::string> cleared;
  for (const char* column : blank) {
    if (was.find(column) == nullptr || (is.find(column) != nullptr && was[column].compact() == is[column].compact()))
      continue;
    cleared.push_back(
        fmt::format("{} (it was {})", column, was[column].kind() == Json::Kind::text ? was[column].text() : "yes"));
  }
  if (cleared.empty()) return "";
  return fmt::format("this row clears {} of {}, because it gives no value there", joined(cleared),
                     in_quotes(given.subject));
}

bool differs_in_case(const std::string& a, const std::string& b) { return a != b && same_letters(a, b); }

bool looks_like(const std::string& a, const std::string& b) {
  return differs_in_case(a, b) || (std::min(a.size(), b.size()) > 3 && edit_distance(a, b) == 1);
}

std::string resemblance_of(const std::string& member, const std::vector<Account>& others,
                           bool (*alike)(const std::string&, const std::string&)) {
  for (const Account& other : others) {
    for (const std::string& name : {other.member, other.id}) {
      if (alike(name, member))
        return fmt::format("this makes a new member {}, which looks like {}", in_quotes(member), in_quotes(name));
    }
  }
  return "";
}

}  // namespace

FactCaution caution_if_clearing(const Row& row, const Account& account) {
  return [account, blank = blank_among(row, {"member", "indirect_member", "withholding_agent", "tax_holiday",
                                             "non_vatable", "zero_rated"})](const ImportContext& context) {
    const auto held = context.before.reference().parties.account(account.id, account.from);
    return held ? cleared_columns(to_event(*held), to_event(account), blank) : "";
  };
}

FactCaution caution_if_clearing(const Row& row, const NodeEntry& entry) {
  return [entry, blank = blank_among(row, {"region", "embedded_generation", "zone", "meter", "host", "offtake",
                                           "unmetered", "meter_reversed", "capacity_mw", "bus", "price_taker"})](
             const ImportContext& context) -> Message {
    if (entry.node.kind == NodeKind::retired) return "";
    for (const NodeEntry& held : context.before.reference().parties.stretches(entry.node.id, entry.days)) {
      const std::string cleared = cleared_columns(to_event(held), to_event(entry), blank);
      if (!cleared.empty())
        return cleared + (held.node.account == entry.node.account
                              ? ""
                              : compose("; {} changes only the owner", advice(Op::register_transfer)));
    }
    return "";
  };
}

FactCaution caution_if_unassessed(const NodeEntry& entry) {
  return [entry](const ImportContext& context) -> Message {
    const Date day = std::max(entry.days.from, context.at.date());
    if (entry.node.kind == NodeKind::retired || day > entry.days.to || context.before.run_headers().empty()) return "";
    const auto account = context.reference.parties.account(entry.node.account, day);
    const auto held = context.before.reference().parties.node(entry.node.id, day);
    if (!account || (held && held->account == account->id)) return "";
    return caution_first_trading(books_of(context.before), *account, context.at);
  };
}

FactCaution caution_if_bus_unknown(const Node& node) {
  return [bus = node.bus](const ImportContext& context) -> Message {
    if (bus.empty() || context.grid->buses.contains(bus)) return "";
    return compose("the bus {} is not registered; {} needs it in a Buses file", in_quotes(bus), advice(Op::clear));
  };
}

FactCaution caution_if_new_member(const Account& account) {
  return [account](const ImportContext& context) -> Message {
    const Register& known = context.before.reference().parties;
    const std::string& member = account.member;
    if (known.knows_member(member)) return "";
    const std::vector<Account> before = known.accounts(eternity);
    // Accounts are often numbered, so for one that is its own member only the letters' case is taken for a slip.
    if (member == account.id) return resemblance_of(member, before, differs_in_case);
    // In the first register every member is new.
    if (before.empty()) return resemblance_of(member, {account}, looks_like);
    const std::string alike = resemblance_of(member, context.reference.parties.accounts(eternity), looks_like);
    return !alike.empty() ? alike
                          : fmt::format("this makes a new member {}, for the account {}", in_quotes(member),
                                        in_quotes(account.id));
  };
}

FactCaution caution_if_moving(const OtherCharge& charge) {
  return [charge](const ImportContext& context) -> Message {
    const auto* held = context.before.reference().orders.other_charges.find(charge.id);
    if (held == nullptr) return "";
    const OtherCharge& was = held->value;
    const Period period = Period::containing(was.day);
    if (period == Period::containing(charge.day) && was.account == charge.account &&
        was.counterparty == charge.counterparty)
      return "";
    for (const RunHeader& header : context.before.run_headers()) {
      const RunId& run = header.run.order.id;
      if (run.period != period || header.position < held->event) continue;
      return fmt::format(
          "the charge {} was billed to {} in {}, and this row takes that back; a new charge needs a new id",
          in_quotes(charge.id), was.account, run.text());
    }
    return "";
  };
}

FactCaution caution_about_control(const Setting& setting, Date from) {
  return [setting, from](const ImportContext& context) -> Message {
    if (!is_control(setting.parameter)) return "";
    if (from > context.at.date())
      return fmt::format("{} holds from now, not from {}", name_of(setting.parameter), from.text());
    if (setting.value != "2") return "";
    std::set<std::string> operators;
    const auto types = type_names(std::array{EventType::token, EventType::token_revocation});
    for (const Event& event :
         context.before.source().read({.up_to = context.before.position(), .undated = true, .types = types})) {
      if (type_of(event) == EventType::token_revocation) operators.erase(event.subject);
      if (type_of(event) == EventType::token && read_token(event).role == Role::market_operator)
        operators.insert(event.subject);
    }
    if (operators.size() > 1) return "";
    return compose(
        "fewer than two persons have an operator's token, and from now on a new one needs approval too. Make them "
        "first with {}, unless staff have database logins of their own",
        advice(Op::token_create));
  };
}

}  // namespace tuos
