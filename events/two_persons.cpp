#include "events/two_persons.hpp"

#include "events/access_events.hpp"
#include "events/cash_events.hpp"
#include "events/fields.hpp"
#include "events/reference_events.hpp"

namespace tuos {

std::string step_needing_approval(const Event& event) {
  using enum trait::Persons;
  const auto text = [&](const char* field) { return std::string(Json::parse(event.body)[field].text()); };
  switch (traits_of(type_of(event)).persons) {
    case one:
    case one_for_the_bank:
    case two_if_weaker: break;
    case two_by_reference: return event.type + " " + text("reference");
    case two_by_cycle: return event.type + " " + from_json<RunId>(text("run")).cycle().text();
    case two_by_subject: return event.type + " " + event.subject;
    case two_for_opening: return "opening history";
    case two_if_binding: {
      const auto id = from_json<RunId>(text("run"));
      return id.kind == RunKind::preliminary ? "" : name_of(id.kind) + " " + id.cycle().text();
    }
    case two_if_refund: return text("move") == name_of(Move::refund) ? "security refund " + text("reference") : "";
    case two_if_operator: return read_token(event).role == Role::market_operator ? "token " + event.subject : "";
    case two_if_act:
      if (traits_of(voided_type(event)).nature == trait::Nature::act)
        return fmt::format("withdrawal of event {}", voided_position(event));
  }
  return "";
}

bool may_weaken_controls(const Event& event) {
  return traits_of(type_concerned(event)).persons == trait::Persons::two_if_weaker;
}

}  // namespace tuos
