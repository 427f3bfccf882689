#include "events/control_events.hpp"

#include "events/bytes.hpp"
#include "events/fields.hpp"

namespace tuos {

void fields(auto& field, Request& request) {
  field("operation", request.operation);
  field("inputs", request.inputs);
  field("what", request.what);
  field("dated", request.dated);
}

void fields(auto& field, Change& change) {
  field("member", change.member);
  field("aspect", change.aspect);
  field.added("about", change.about);
  field("amount", change.amount);
  field.added("before", change.before);
  field.added("after", change.after);
}

void fields(auto& field, ListSent& sent) { field("payout", sent.payout); }

void fields(auto& field, Proposal& proposal) {
  field("step", proposal.step);
  field("person", proposal.person);
  field("figures", proposal.figures);
  field("digest", proposal.digest);
  field("cautions", proposal.cautions);
  field("override_reason", proposal.override_reason);
  field.added("request", proposal.request);
  field.added("grounds", proposal.grounds);
  field.added("notes", proposal.notes);
  field.added("changes", proposal.changes);
  field.added("terms", proposal.terms);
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

Event to_event(const Proposal& proposal, const std::vector<Attachment>& files) {
  Event event = event_for(EventType::proposal, proposal.step, proposal);
  for (const Attachment& each : files) {
    put_sized(event.block, each.name);
    put_sized(event.block, each.bytes);
  }
  return event;
}

Event to_event(const ListSent& sent, const std::string& run) { return event_for(EventType::list_sent, run, sent); }

std::vector<Attachment> read_attachments(const Event& proposal) {
  std::vector<Attachment> files;
  for (ByteReader in(proposal.block); !in.done();) files.push_back({std::string(in.sized()), std::string(in.sized())});
  return files;
}

Event to_event(const Endorsement& endorsement, EventType type, const std::string& step) {
  return event_for(type, step, endorsement);
}

Event to_event(const Override& passed) { return event_for(EventType::override, passed.person, passed); }

Proposal read_proposal(const Event& event) { return from_body<Proposal>(event.body); }
ListSent read_list_sent(const Event& event) { return from_body<ListSent>(event.body); }
Endorsement read_endorsement(const Event& event) { return from_body<Endorsement>(event.body); }
Override read_override(const Event& event) { return from_body<Override>(event.body); }

}  // namespace tuos
