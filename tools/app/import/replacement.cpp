#include "tools/app/import/replacement.hpp"

#include "events/fields.hpp"

namespace tuos {
namespace {

/// Empty for a field that is missing, null or false.
std::string value_text(const Json& body, std::string_view name) {
  const Json* value = body.find(name);
  if (value == nullptr || value->null()) return "";
  if (value->kind() == Json::Kind::boolean) return value->boolean() ? "yes" : "";
  return value->kind() == Json::Kind::text ? value->text() : value->compact();
}

std::optional<IntervalRange> intervals_in(const Json& body) {
  return body.find("first_interval_end") == nullptr ? std::nullopt : std::optional(from_json<IntervalRange>(body));
}

std::vector<std::string> moves_between(const Json& was, const Json& is) {
  std::vector<std::string> moves;
  const auto compare = [&](std::string_view what, const std::string& from, const std::string& to) {
    if (from != to)
      moves.push_back(fmt::format("from {} {} to {}", what, from.empty() ? "none" : from, to.empty() ? "none" : to));
  };
  for (const char* name :
       {"member", "account", "counterparty", "buyer", "seller", "node", "line", "area", "order", "period", "market"})
    compare(name, value_text(was, name), value_text(is, name));
  if (was.find("day") != nullptr)
    compare("period", Period::containing(from_json<Date>(was["day"])).text(),
            Period::containing(from_json<Date>(is["day"])).text());
  const auto before = intervals_in(was);
  if (const auto after = intervals_in(is); before && after && !before->days().overlaps(after->days()))
    compare("the intervals", before->text(), after->text());
  return moves;
}

}  // namespace

Replacement::Replacement(const FileKind& kind, const Fact& fact, const LogView& before) : kind_(kind), fact_(fact) {
  if (!fact.replaced) return;
  for (const Event& each : fact.replaced(before)) held_.push_back(Json::parse(each.body));
  if (!held_.empty()) given_ = Json::parse(fact.event.body);
}

Message Replacement::caution_if_clearing() const {
  for (const Json& was : held_) {
    std::vector<std::string> cleared;
    for (std::size_t i = 0; i < kind_.columns.size(); ++i) {
      const std::string_view column = kind_.columns[i];
      // The days of a dated row say what it is about, and are no value of it.
      if (!fact_.blank[i] || (fact_.is_dated() && (column == "from" || column == "to"))) continue;
      if (const std::string old = value_text(was, column); !old.empty() && old != value_text(given_, column))
        cleared.push_back(fmt::format("{} (it was {})", column, old));
    }
    if (cleared.empty()) continue;
    const bool is_transfer =
        type_of(fact_.event) == EventType::node && value_text(was, "account") != value_text(given_, "account");
    return compose("this row clears {} of {}, because it gives no value there{}", joined(cleared),
                   in_quotes(fact_.event.subject),
                   is_transfer ? compose("; {} changes only the owner", advice(Op::register_transfer)) : Message());
  }
  return "";
}

Message Replacement::caution_if_moving() const {
  if (held_.empty() || fact_.is_dated()) return "";
  const std::vector<std::string> moves = moves_between(held_.front(), given_);
  if (moves.empty()) return "";
  return fmt::format("this row moves {} {}, and so takes back the earlier one; a new one needs a new id",
                     in_quotes(fact_.event.subject), joined(moves, " and "));
}

bool Replacement::only_fills_in() const {
  const auto is_filled_in = [this](const Json& was) {
    std::vector<std::string> names = was.names();
    names.insert(names.end(), given_.names().begin(), given_.names().end());
    return std::ranges::all_of(names, [&](const std::string& name) {
      const std::string old = value_text(was, name);
      // An account with no member is its own.
      return old == value_text(given_, name) || (old.empty() && name != "to") ||
             (name == "member" && old == fact_.event.subject);
    });
  };
  return !held_.empty() && std::ranges::all_of(held_, is_filled_in);
}

}  // namespace tuos
