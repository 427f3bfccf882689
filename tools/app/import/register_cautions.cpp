#include "tools/app/import/register_cautions.hpp"

#include <algorithm>

#include "billing/prudential/initial_assessment.hpp"
#include "events/access_events.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

bool differs_in_case(const std::string& a, const std::string& b) { return a != b && same_letters(a, b); }

bool looks_like(const std::string& a, const std::string& b) {
  return differs_in_case(a, b) || (std::min(a.size(), b.size()) > 3 && edit_distance(a, b) == 1);
}

std::set<std::string> remains_of(std::string name) {
  std::ranges::transform(name, name.begin(), ascii_lower);
  std::set all{name};
  for (std::size_t i = 0; i < name.size(); ++i) all.insert(std::string(name).erase(i, 1));
  return all;
}

std::string resemblance_of(const std::string& member, const Lookalikes& others,
                           bool (*alike)(const std::string&, const std::string&)) {
  const std::string* name = others.of(member, alike);
  if (name == nullptr) return "";
  return fmt::format("this makes a new member {}, which looks like {}", in_quotes(member), in_quotes(*name));
}

}  // namespace

Lookalikes::Lookalikes(const std::vector<Account>& accounts) {
  for (const Account& each : accounts) {
    names_.push_back(each.member);
    if (each.id != each.member) names_.push_back(each.id);
  }
  for (std::size_t i = 0; i < names_.size(); ++i) {
    for (const std::string& each : remains_of(names_[i])) by_remains_.emplace(each, i);
  }
}

const std::string* Lookalikes::of(const std::string& name,
                                  bool (*alike)(const std::string&, const std::string&)) const {
  std::size_t first = names_.size();
  for (const std::string& remains : remains_of(name)) {
    for (auto [each, end] = by_remains_.equal_range(remains); each != end; ++each) {
      if (each->second < first && alike(names_[each->second], name)) first = each->second;
    }
  }
  return first < names_.size() ? &names_[first] : nullptr;
}

Message RegisterCautions::if_unassessed(const NodeEntry& entry, const ImportContext& context) {
  const Date day = std::max(entry.days.from, context.at.date());
  if (entry.node.kind == NodeKind::retired || day > entry.days.to || context.before.run_headers().empty()) return "";
  const auto account = context.reference.parties.account(entry.node.account, day);
  const auto held = context.before.reference().parties.node(entry.node.id, day);
  if (!account || (held && held->account == account->id)) return "";
  const Books& books = books_ ? *books_ : books_.emplace(books_of(context.before));
  const auto [known, first] = first_trading_.try_emplace({account->id, account->from});
  if (first) known->second = caution_first_trading(books, *account, context.at);
  return known->second;
}

Message RegisterCautions::if_new_member(const Account& account, const ImportContext& context) {
  const Register& known = context.before.reference().parties;
  const std::string& member = account.member;
  if (known.knows_member(member)) return "";
  const Lookalikes& before = before_ ? *before_ : before_.emplace(known.accounts(eternity));
  // Accounts are often numbered, so for one that is its own member only the letters' case is taken for a slip.
  if (member == account.id) return resemblance_of(member, before, differs_in_case);
  // In the first register every member is new.
  if (before.empty()) return resemblance_of(member, Lookalikes({account}), looks_like);
  const Lookalikes& after = after_ ? *after_ : after_.emplace(context.reference.parties.accounts(eternity));
  const std::string alike = resemblance_of(member, after, looks_like);
  if (!alike.empty()) return alike;
  return fmt::format("this makes a new member {}, for the account {}", in_quotes(member), in_quotes(account.id));
}

FactCaution caution_if_bus_unknown(const Node& node) {
  return [bus = node.bus](const ImportContext& context) -> Message {
    if (bus.empty() || context.grid->buses.contains(bus)) return "";
    return compose("the bus {} is not registered; {} needs it in a Buses file", in_quotes(bus), advice(Op::clear));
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
