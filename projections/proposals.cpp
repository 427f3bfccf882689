#include "projections/proposals.hpp"

#include <algorithm>

#include "events/access_events.hpp"
#include "events/bytes.hpp"
#include "events/cash_events.hpp"
#include "events/fields.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"

namespace tuos {
namespace {

bool is_act(EventType type) {
  using enum EventType;
  if (type == payment || type == security || type == force_majeure) return false;
  return is_cash_event(type) || type == run || type == opening_lines || type == dispute_step || type == claim_step;
}

/// Empty for an event that one person may record.
std::string step_of(const Event& event) {
  if (event.trading_day) return "";
  const Json body = Json::parse(event.body);
  switch (type_of(event)) {
    case EventType::run: {
      const auto id = from_json<RunId>(body["run"]);
      return id.kind == RunKind::preliminary ? "" : name_of(id.kind) + " " + id.cycle().text();
    }
    case EventType::opening_lines:
    case EventType::opening_balances: return "opening history";
    case EventType::payout: return "payout " + from_json<RunId>(body["run"]).cycle().text();
    case EventType::refund:
    case EventType::write_off: return event.type + " " + body["reference"].text();
    case EventType::security_move:
      return body["move"].text() == name_of(Move::refund) ? "security refund " + body["reference"].text() : "";
    case EventType::voiding:
      return is_act(voided_type(event)) ? fmt::format("withdrawal of event {}", voided_position(event)) : "";
    case EventType::token: return read_token(event).role == Role::market_operator ? "token " + event.subject : "";
    default: return "";
  }
}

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
  for (const Event& event : now.source().read({.up_to = now.position(), .undated = true, .types = types})) {
    if (type_of(event) == EventType::proposal) {
      for (HeldProposal& each : all)
        each.state = each.step == event.subject && each.state <= approved ? lapsed : each.state;
      all.push_back({read_proposal(event), event.position, event.recorded_time,
                     now.is_voided(event.position) ? voided : waiting});
      continue;
    }
    const Endorsement endorsement = read_endorsement(event);
    const auto held = std::ranges::find(all, endorsement.proposal, &HeldProposal::event);
    if (held == all.end()) throw Discrepancy("event {} names no proposal; run `tuos verify`", event.position);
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
  std::ranges::copy_if(pending, std::back_inserter(settings), [](const Event& event) {
    return (type_of(event) == EventType::voiding ? voided_type(event) : type_of(event)) == EventType::parameter;
  });
  if (settings.empty()) return "";
  const LogView after = before.with(settings);
  const Rulebook& was = before.reference().rules;
  const Rulebook& is = after.reference().rules;
  std::vector<std::string> weaker;
  if (was.enforced() && !is.enforced()) weaker.emplace_back("controls from enforced to advisory");
  if (was.needs_two_persons() && !is.needs_two_persons()) weaker.emplace_back("approvers from 2 to 1");
  return joined(weaker, " and ");
}

std::optional<Proposal> proposal_for(const LogView& before, const std::vector<Event>& pending) {
  Proposal proposal;
  if (const std::string weaker = weakening_by(before, pending); !weaker.empty())
    proposal = {.step = "weaker controls", .figures = {weaker}};
  for (auto each = pending.begin(); each != pending.end() && proposal.step.empty(); ++each)
    proposal.step = step_of(*each);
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
