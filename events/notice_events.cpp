#include <charconv>

#include "events/cash_events.hpp"
#include "events/fields.hpp"

namespace tuos {

void fields(auto& field, Notice& notice) {
  field("member", notice.member);
  field("kind", notice.kind);
  field("about", notice.about);
  field("amount", notice.amount);
  field("due", notice.due);
  field("delivery", notice.delivery);
  field("discretionary", notice.discretionary);
}

void fields(auto& field, Forbearance& decision) {
  field("member", decision.member);
  field("kind", decision.kind);
  field("about", decision.about);
  field("amount", decision.amount);
}

void fields(auto& field, Cure& cure) {
  field("day", cure.day);
  field("amount", cure.amount);
}

namespace cause {

void fields(auto& /*field*/, Decision& /*cause*/) {}
void fields(auto& /*field*/, Shortfall& /*cause*/) {}
void fields(auto& field, EarlierNotice& cause) { field("notice", cause.notice); }
void fields(auto& field, Drawdown& cause) { field("reference", cause.reference); }
void fields(auto& field, Assessment& cause) { field("year", cause.year); }
void fields(auto& field, LowSecurity& cause) { field("drawn", cause.drawn); }

void fields(auto& field, Debt& cause) {
  field("run", cause.run);
  field("stated_due", cause.stated_due);
}

void fields(auto& field, Expiry& cause) {
  field("security", cause.security);
  field("last_day", cause.last_day);
}

}  // namespace cause

namespace {

/// In the order of Cause.
constexpr auto cause_names =
    name_list("decision", "shortfall", "debt", "earlier-notice", "drawdown", "assessment", "low-security", "expiry");
static_assert(cause_names.size() == std::variant_size_v<Cause>);

template <std::size_t index = 0>
Cause read_cause(const Json& json) {
  if constexpr (index == cause_names.size()) {
    throw Discrepancy("{} is not a cause that this program knows", json.compact());
  } else {
    if (json["type"].text() != cause_names[index]) return read_cause<index + 1>(json);
    return from_json<std::variant_alternative_t<index, Cause>>(json);
  }
}

Json cause_body(const Cause& cause) {
  Json body = std::visit([](const auto& each) { return to_json(each); }, cause);
  body.set("type", std::string(cause_names.at(cause.index())));
  return body;
}

template <class Number>
Number number_in(std::string_view word) {
  Number number = 0;
  std::from_chars(word.data(), word.data() + word.size(), number);
  return number;
}

}  // namespace

Json notice_body(const Notice& notice) {
  return to_json(notice).set("cause", cause_body(notice.cause)).set("cures", to_json(notice.cures));
}

Json forbearance_body(const Forbearance& decision) {
  return to_json(decision).set("cause", cause_body(decision.cause));
}

Forbearance read_forbearance(const Event& event) {
  const Json body = Json::parse(event.body);
  auto decision = from_json<Forbearance>(body);
  decision.cause = read_cause(body["cause"]);
  return decision;
}

Notice read_notice(const Event& event) {
  const Json body = Json::parse(event.body);
  auto notice = from_json<Notice>(body);
  notice.cause = event.version == 1 ? cause_in_words(notice) : read_cause(body["cause"]);
  if (event.version > 1) notice.cures = from_json<std::vector<Cure>>(body["cures"]);
  return notice;
}

Cause cause_in_words(const Notice& notice) {
  const std::string& about = notice.about;
  const std::string last_word = about.substr(about.rfind(' ') + 1);
  if (notice.discretionary && notice.kind != NoticeKind::revocation) return cause::Decision{};
  switch (notice.kind) {
    case NoticeKind::margin_call: return cause::Shortfall{};
    case NoticeKind::drawdown: return cause::Drawdown{about};
    case NoticeKind::assessment: return cause::Assessment{number_in<int>(about)};
    case NoticeKind::top_up: return cause::LowSecurity{.drawn = about == "drawdown"};
    case NoticeKind::replacement:
      return cause::Expiry{about.substr(0, about.rfind(" expiring ")), Date::parse(last_word).value_or(dawn)};
    default: break;
  }
  constexpr std::string_view due = " due ";
  const std::size_t middle = about.find(due);
  if (middle == std::string::npos) return cause::EarlierNotice{number_in<Position>(last_word)};
  return cause::Debt{from_json<RunId>(about.substr(0, middle)), from_json<Moment>(about.substr(middle + due.size()))};
}

}  // namespace tuos
