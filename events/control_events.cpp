#include "events/control_events.hpp"

#include "events/fields.hpp"

namespace tuos {

void fields(auto& field, Proposal& proposal) {
  field("step", proposal.step);
  field("person", proposal.person);
  field("figures", proposal.figures);
  field("digest", proposal.digest);
  field("cautions", proposal.cautions);
  field("override_reason", proposal.override_reason);
}

void fields(auto& field, Endorsement& endorsement) {
  field("proposal", endorsement.proposal);
  field("person", endorsement.person);
  field("digest", endorsement.digest);
}

void fields(auto& field, Override& passed) {
  field("person", passed.person);
  field("reason", passed.reason);
  field("cautions", passed.cautions);
}

Event to_event(const Proposal& proposal) { return event_for(EventType::proposal, proposal.step, proposal); }

Event to_event(const Endorsement& endorsement, EventType type, const std::string& step) {
  return event_for(type, step, endorsement);
}

Event to_event(const Override& passed) { return event_for(EventType::override, passed.person, passed); }

Proposal read_proposal(const Event& event) { return from_body<Proposal>(event.body); }
Endorsement read_endorsement(const Event& event) { return from_body<Endorsement>(event.body); }
Override read_override(const Event& event) { return from_body<Override>(event.body); }

}  // namespace tuos
