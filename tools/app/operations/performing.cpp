#include "tools/app/operations/performing.hpp"

#include "domain/platform/memory.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/effect_report.hpp"

namespace tuos {
namespace {

Request request_for(const Operation& operation, const Call& call) {
  const bool is_varied = operation.variant && operation.access == Access::read;
  const std::string_view title = is_varied ? operation.variant->title : operation.summary;
  Request request{.operation = std::string(operation.name), .dated = call.settings().request.dated};
  std::set<std::string_view> seen{"dry_run"};
  std::vector<std::string> said;
  for (const Field& field : operation.fields) {
    if (field.is_path() || !call.has(field.name) || !seen.insert(field.name).second) continue;
    for (const std::string& value : call.list(field.name))
      request.inputs.push_back(fmt::format("{}={}", field.name, value));
    std::string words(field.name);
    std::ranges::replace(words, '_', ' ');
    if (field.takes != Takes::flag) words += " " + joined(call.list(field.name), " and ");
    if (field.name != "reason" && !(is_varied && field.name == operation.variant->flag)) said.push_back(words);
  }
  request.what = std::string(title.substr(0, title.find(';'))) + (said.empty() ? "" : ": " + joined(said));
  return request;
}

std::vector<Message> idle_fields(const Operation& operation, const Call& call) {
  std::vector<Message> warnings;
  for (const Field& field : operation.fields_at(call.visitor == nullptr ? Reach::terminal : Reach::site)) {
    if (!call.has(field.name)) continue;
    const Message name = input(std::string(field.name));
    const bool is_spare_output = field.name == "out" && field.required_at == Reach::nowhere;
    const std::string_view rival = is_spare_output && call.has("dry_run") ? "dry_run" : field.idle_with;
    if (call.has(rival)) warnings.push_back(compose("{} does nothing with {}", name, input(std::string(rival))));
    if (!field.idle_without.empty() && !call.has(field.idle_without))
      warnings.push_back(compose("{} does nothing without {}", name, input(std::string(field.idle_without))));
  }
  return warnings;
}

Reply reply_to(const Operation& operation, const Call& call) {
  try {
    return operation.perform(call);
  } catch (DryRun& ended) {
    if (call.visitor != nullptr && !call.visitor->viewer.is_staff()) {
      const bool is_member = call.visitor->token.role == Role::member;
      std::erase_if(ended.changes,
                    [&](const Change& each) { return !is_member || !call.visitor->viewer.sees_member(each.member); });
    }
    return call.settings().caller.will_confirm ? review_of(std::move(ended)) : dry_run_report(std::move(ended));
  }
}

/// Whether the failure itself tells of something that was written, or may have been.
bool tells_of_a_write(const Error& error) {
  return error.kind() == Failure::awaiting_approval || error.kind() == Failure::unfinished ||
         dynamic_cast<const Unconfirmed*>(&error) != nullptr;
}

/// The call that a proposal holds, with `more` inputs if its operation has such fields.
Call call_in(const HeldProposal& held, const Operation& operation, const Call& outer, std::vector<Input> more) {
  std::vector<Field> fields = operation.fields;
  for (Field& field : fields) field = field.optional();
  for (const std::string& each : held.request.inputs)
    more.emplace_back(each.substr(0, each.find('=')), each.substr(each.find('=') + 1));
  Session session = outer.session();
  Settings& settings = session.settings;
  if (held.request.dated && !settings.request.dated) settings.at = held.at;
  settings.request.dated |= held.request.dated;
  settings.carrying_out = held.event;
  settings.caller.accepted = held.cautions;
  settings.caller.accepted_for = held.override_reason;
  Call call({fields, more, Reach::terminal}, session, outer.view());
  call.is_proposed = true;
  call.attachments = read_attachments(event_in(outer.view(), held.event));
  return call;
}

Message obstacle_to(const HeldProposal& held, const Call& outer) {
  const Operation* operation = operations().find(held.request.operation);
  if (operation == nullptr) return "";
  Call call = call_in(held, *operation, outer, {});
  call.change_settings([&](Settings& settings) {
    settings.at = held.request.dated ? held.at : std::max(outer.at(), held.at);
    settings.caller = {};
    settings.dry_run = true;
  });
  try {
    operation->perform(call);
    return "the step has nothing left to record";
  } catch (const DryRun& ended) {
    if (!ended.proposal) return "the step no longer needs two persons";
    return held.covers(*ended.proposal) ? "" : "the step would now have another effect";
  } catch (const Error& error) {
    if (error.kind() != Failure::refused && error.kind() != Failure::usage) throw;
    return "the step would now be refused, as " + error.message();
  }
}

}  // namespace

Reply perform(const Operation& operation, Call& call) {
  const auto landed = std::make_shared<Message>();
  const Request request = request_for(operation, call);
  call.change_settings([&](Settings& settings) {
    settings.request = request;
    settings.dry_run = call.has("dry_run");
    settings.landed = landed;
  });
  const auto lacked_memory = [before = failed_allocations()] { return failed_allocations() != before; };
  try {
    Reply reply = reply_to(operation, call);
    if (reply.report.found_difference && lacked_memory()) throw std::bad_alloc();
    reply.report.warn(idle_fields(operation, call));
    if (!landed->empty()) reply.recorded = *landed;
    return reply;
  } catch (const std::exception& failure) {
    const auto* error = dynamic_cast<const Error*>(&failure);
    const bool is_for_memory = lacked_memory() && (error == nullptr || !tells_of_a_write(*error));
    if (landed->empty() && is_for_memory) throw std::bad_alloc();
    if (landed->empty()) throw;
    const Message cause = is_for_memory      ? Message("there is not enough memory")
                          : error != nullptr ? error->message()
                                             : Message(failure.what());
    throw Unfinished("{}. {}", cause, *landed);
  }
}

Reply carry_out(const HeldProposal& held, const Call& call) {
  const Operation* operation = operations().find(held.request.operation);
  if (operation == nullptr) throw Refusal("proposal {} does not hold its step, so give that command again", held.event);
  if (held.request.dated && call.settings().request.dated && call.at() != held.at)
    throw Refusal("proposal {} is for a step dated {}; leave out {}", held.event, held.at.text(), input("at"));
  const bool writes_file = call.has("out") && find_field(operation->fields, "out") != nullptr && !call.has("dry_run");
  std::vector<Input> more;
  if (writes_file) more.emplace_back("out", call.text("out"));
  if (call.has("dry_run")) more.emplace_back("dry_run", "true");
  Call step = call_in(held, *operation, call, more);
  step.visitor = call.visitor;
  step.for_people = call.for_people;
  Reply reply = perform(*operation, step);
  if (call.has("out") && !writes_file && !call.has("dry_run"))
    reply.report.warnings.push_back(input("out") + " does nothing, since this step writes no file");
  return reply;
}

Obstacle obstacles_for(const Call& call) {
  return [&call](const HeldProposal& held) { return obstacle_to(held, call); };
}

}  // namespace tuos
