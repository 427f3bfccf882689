#pragma once

#include <vector>

#include "domain/change.hpp"
#include "events/event.hpp"

namespace tuos {

// Who proposed, approved, carried out and overrode. No amount depends on these. A person is "token NAME" or "login
// ROLE".

/// A use of an operation, as it can be made again.
struct Request {
  std::string operation;            ///< Empty if it can only be given again by hand.
  std::vector<std::string> inputs;  ///< Each as `name=value`. None is a path.
  std::string what;                 ///< In words.
  bool dated = false;               ///< Whether its business time was given.

  bool operator==(const Request&) const = default;
};

/// A file that a step reads or keeps.
struct Attachment {
  std::string name;
  std::string bytes;
};

/// A step that waits for a second person. Its event has the step's business time and reason.
struct Proposal {
  std::string step;  ///< Such as "final 2026-06". A later proposal of the same step makes this one lapse.
  std::string person;
  std::vector<std::string> figures;  ///< Its events, member by member.
  std::string digest;                ///< Of all that the step would record.
  std::vector<std::string> cautions;
  std::string override_reason;
  // Version 1 has none of the rest.
  Request request;
  std::string grounds;  ///< Why it needs two persons.
  std::vector<std::string> notes;
  std::vector<Change> changes;
  std::string terms;  ///< A digest of its reason, its changes and the payees that its notes name.

  /// Whether it is for what another would record and bring about.
  bool covers(const Proposal& other) const { return digest == other.digest && (terms.empty() || terms == other.terms); }
};

/// A proposal's approval, rejection or carrying out.
struct Endorsement {
  Position proposal = 0;
  std::string person;
  std::string digest;
};

/// The payment list of a payout has gone to the bank.
struct ListSent {
  Position payout = 0;  ///< Its batch.
};

/// The cautions that the rest of its batch was recorded in spite of.
struct Override {
  std::string person;  ///< Empty if nobody was authenticated.
  std::string reason;
  std::vector<std::string> cautions;
};

Event to_event(const Proposal& proposal, const std::vector<Attachment>& files);
/// `type` is that of an approval, a rejection or an execution.
Event to_event(const Endorsement& endorsement, EventType type, const std::string& step);
Event to_event(const Override& passed);
Event to_event(const ListSent& sent, const std::string& run);

Proposal read_proposal(const Event& event);
std::vector<Attachment> read_attachments(const Event& proposal);
ListSent read_list_sent(const Event& event);
Endorsement read_endorsement(const Event& event);
Override read_override(const Event& event);

}  // namespace tuos
