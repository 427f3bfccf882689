#include "projections/proposals.hpp"

#include <algorithm>

#include "events/bytes.hpp"
#include "events/fields.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"
#include "events/two_persons.hpp"

namespace tuos {
namespace {

/// The body without what must differ between a proposal and its carrying out: the place in the log, and a new secret.
std::string figures_in(const Event& event, std::initializer_list<std::string_view> also_left_out = {}) {
  const Json body = Json::parse(event.body);
  const EventType type = type_of(event);
  std::vector<std::string> parts;
  for (const std::string& name : body.names()) {
    if ((type == EventType::run && (name == "position" || name == "root")) ||
        (type == EventType::token && name == "sha256"))
      continue;
    const Json& value = body[name];
    if (std::ranges::count(also_left_out, name) == 0)
      parts.push_back(name + " " +
                      (value.kind() == Json::Kind::text && also_left_out.size() > 0 ? value.text() : value.compact()));
  }
  return event.type + ": " + joined(parts);
}

std::string in_words(const LogView& before, const Event& event) {
  if (type_of(event) != EventType::voiding || event.trading_day)
    return figures_in(event,
                      {"calculation", "lines", "rows", "sales", "in_mindanao", "name", "dispute", "override_reason"});
  const std::span<const Event> earlier = up_to(before.undated_events(), voided_position(event));
  const bool found = !earlier.empty() && earlier.back().position == voided_position(event);
  return fmt::format("withdraw event {}, {}", voided_position(event),
                     found ? in_words(before, earlier.back()) : event.subject);
}

}  // namespace

std::vector<HeldProposal> proposals_in(const LogView& now) {
  using enum ProposalState;
  const auto types = type_names(std::array{EventType::proposal, EventType::approval, EventType::execution});
  std::vector<HeldProposal> all;
  for (const Event& event : now.source().read({.undated = true, .types = types})) {
    if (type_of(event) == EventType::proposal) {
      for (HeldProposal& each : all)
        each.state = each.step == event.subject && each.state <= approved ? lapsed : each.state;
      all.push_back({read_proposal(event), event.position, event.recorded_time,
                     now.is_voided(event.position) ? voided : waiting});
      continue;
    }
    const Endorsement endorsement = read_endorsement(event);
    const auto held = std::ranges::find(all, endorsement.proposal, &HeldProposal::event);
    if (held == all.end()) throw Discrepancy("event {} names no proposal; run {}", event.position, advice(Op::verify));
    if (type_of(event) == EventType::execution) {
      held->state = done;
      held->executor = endorsement.person;
    } else if (held->state == waiting && !now.is_voided(event.position)) {
      held->state = approved;
      held->approval = event.position;
      held->approver = endorsement.person;
    }
  }
  return all;
}

std::string weakening_by(const LogView& before, const std::vector<Event>& pending) {
  std::vector<Event> settings;
  std::ranges::copy_if(pending, std::back_inserter(settings), may_weaken_controls);
  return settings.empty() ? "" : before.with(settings).reference().rules.weakening_from(before.reference().rules);
}

std::optional<Proposal> proposal_for(const LogView& before, const std::vector<Event>& pending) {
  Proposal proposal;
  if (const std::string weaker = weakening_by(before, pending); !weaker.empty())
    proposal = {.step = "weaker controls", .figures = {weaker}};
  for (auto each = pending.begin(); each != pending.end() && proposal.step.empty(); ++each)
    proposal.step = step_needing_approval(*each);
  if (proposal.step.empty()) return std::nullopt;
  Hash digest;
  std::size_t dated = 0;
  for (const Event& event : pending) {
    digest = sha256(
        {digest, sha256({event.subject}), event.trading_day.value_or(dawn).text(), event.block, figures_in(event)});
    if (event.trading_day) ++dated;
    if (!event.trading_day) proposal.figures.push_back(in_words(before, event));
  }
  if (dated > 0) proposal.figures.push_back("and " + counted(dated, "event") + " of trading days");
  proposal.digest = to_hex(digest);
  return proposal;
}

}  // namespace tuos
