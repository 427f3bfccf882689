#include "projections/pending_step.hpp"

#include <algorithm>

#include "billing/prudential/books_difference.hpp"
#include "events/bytes.hpp"
#include "events/fields.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"
#include "events/two_persons.hpp"

namespace tuos {
namespace {

/// The body without what must differ between a proposal and its carrying out: the place in the log, and a new secret.
std::string figures_in(const Event& event, const std::vector<std::string_view>& also_left_out = {}) {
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
                      (value.kind() == Json::Kind::text && !also_left_out.empty() ? value.text() : value.compact()));
  }
  return event.type + ": " + joined(parts);
}

/// Those that follow from the minute in which a step is taken.
std::vector<std::string_view> timed_fields(const Event& event) {
  switch (type_of(event)) {
    case EventType::notice:
    case EventType::late_receipt: return {"due"};
    case EventType::membership: return {"from"};
    default: return {};
  }
}

std::string in_words(const LogView& before, const Event& event) {
  if (type_of(event) != EventType::voiding)
    return figures_in(event,
                      {"calculation", "lines", "rows", "sales", "in_mindanao", "name", "dispute", "override_reason"});
  const std::span<const Event> earlier = up_to(before.undated_events(), voided_position(event));
  const bool found = !earlier.empty() && earlier.back().position == voided_position(event);
  return fmt::format("withdraw event {}, {}", voided_position(event),
                     found ? in_words(before, earlier.back()) : event.subject);
}

/// For a step that needs two persons by its effect alone.
std::string step_named_after(const Event& event) {
  if (type_of(event) == EventType::voiding) return fmt::format("withdrawal of event {}", voided_position(event));
  const Json body = Json::parse(event.body);
  const Json* run = body.find("run");
  return event.type + " " + event.subject + (run != nullptr ? " " + run->text() : "") +
         (event.trading_day ? " " + event.trading_day->text() : "");
}

/// A notice only asks for what the books show.
bool is_decision_in_books(const Event& event) {
  const EventType type = type_concerned(event);
  return is_cash_event(type) && type != EventType::notice && !is_bank_fact(event);
}

}  // namespace

void PendingStep::add(const Event& event) {
  ++counts_[event.type];
  dated_ += event.trading_day ? 1 : 0;
  if (!event.trading_day || Effect::bears_on(before_, event)) events_.push_back(event);
  if (is_confirmed_) {
    gist_ = sha256({gist_, sha256({event.subject}), event.trading_day.value_or(dawn).text(), sha256({event.block}),
                    figures_in(event, timed_fields(event))});
  }
  if (!before_.reference().rules.needs_two_persons()) return;
  digest_ = sha256({digest_, sha256({event.subject}), event.trading_day.value_or(dawn).text(), sha256({event.block}),
                    figures_in(event)});
}

Hash PendingStep::gist() const {
  Hash whole = gist_;
  for (const Change& each : effect_.on_books()) {
    if (each.is_amount())
      whole = sha256({whole, fmt::format("{} {} {}", each.member, name_of(each.aspect), each.amount.text())});
  }
  return whole;
}

std::string PendingStep::weakening() const {
  std::vector<Event> settings;
  std::ranges::copy_if(events_, std::back_inserter(settings), may_weaken_controls);
  return settings.empty() ? "" : before_.with(settings).reference().rules.weakening_from(before_.reference().rules);
}

std::string PendingStep::grounds_in_effect() const {
  const std::vector<Change> changes = effect_.beyond_the_bank();
  if (const auto reserved = reserved_effects(changes); !reserved.empty()) return "it " + joined(reserved, ", and it ");
  if (!before_.reference().rules.approves_all()) return "";
  const auto is_booked = [](const Change& each) {
    return each.aspect != Aspect::preliminary && each.aspect != Aspect::notice;
  };
  if (std::ranges::any_of(changes, is_booked) || std::ranges::any_of(events_, is_decision_in_books))
    return "it changes the books";
  return effect_.on_billed_periods().empty() ? "" : "it changes a billed period";
}

std::optional<Proposal> PendingStep::need_of_approval() const {
  if (const std::string weaker = weakening(); !weaker.empty())
    return Proposal{.step = "weaker controls", .figures = {weaker}, .grounds = "it weakens " + weaker};
  for (const Event& event : events_) {
    if (std::string step = step_needing_approval(event); !step.empty())
      return Proposal{.step = std::move(step), .grounds = "it is of a kind that always does"};
  }
  const std::string grounds = grounds_in_effect();
  if (grounds.empty()) return std::nullopt;
  return Proposal{.step = step_named_after(*std::ranges::find_if_not(events_, is_bank_fact)), .grounds = grounds};
}

std::vector<std::string> PendingStep::payees(const std::vector<Change>& changes) const {
  const Reference& reference = effect_.after().reference();
  const auto accounts = reference.office.payees(events_.empty() ? dawn : events_.front().business_time.date());
  const auto how_to_pay = [&](const std::string& id) {
    const BankAccount* account =
        accounts && !counts_.contains(name_of(EventType::run)) ? find_in(*accounts, id) : nullptr;
    return account == nullptr ? value_in(reference.tax.details, id).value.how_to_pay
                              : fmt::format("account {} at {}, of {}", account->number, account->bank, account->name);
  };
  std::vector<std::string> said;
  if (counts_.contains(name_of(EventType::run))) {
    const std::string told = how_to_pay(operator_account);
    said.push_back(told.empty() ? "The statements name no account to pay into."
                                : "The statements tell members to pay: " + told);
  }
  for (const Change& each : changes) {
    if (each.aspect == Aspect::paid_out && each.amount.positive() && !how_to_pay(each.member).empty())
      said.push_back(fmt::format("{} is to be paid: {}", each.member, how_to_pay(each.member)));
  }
  return said;
}

std::optional<Proposal> PendingStep::proposal(const std::string& reason, std::vector<std::string> notes) const {
  std::optional<Proposal> wanted = before_.reference().rules.needs_two_persons() ? need_of_approval() : std::nullopt;
  if (!wanted) return wanted;
  for (const Event& event : events_) {
    if (!event.trading_day) wanted->figures.push_back(in_words(before_, event));
  }
  if (dated_ > 0) wanted->figures.push_back("and " + counted(dated_, "event") + " of trading days");
  wanted->digest = to_hex(digest_);
  wanted->changes = effect_.all();
  const std::vector<std::string> told = payees(wanted->changes);
  wanted->terms =
      to_hex(sha256({sha256({reason}), to_event(Proposal{.notes = told, .changes = wanted->changes}, {}).body}));
  wanted->notes = std::move(notes);
  std::ranges::copy(told, std::back_inserter(wanted->notes));
  return wanted;
}

}  // namespace tuos
