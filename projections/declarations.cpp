#include "projections/declarations.hpp"

#include "events/in_force.hpp"
#include "events/series_events.hpp"
#include "events/trading_events.hpp"

namespace tuos {

std::map<ContractParties, std::vector<Declaration>> fold_declarations(std::span<const Event> events, Date day,
                                                                      const Reference& reference) {
  std::map<ContractParties, std::vector<Declaration>> all;
  for_each_in_force(events, [&](EventType type, const Event& event) {
    if (type != EventType::declaration && type != EventType::confirmation && type != EventType::nullification) return;
    const ContractParties pair = parties_of(event);
    std::vector<Declaration>& submitted = all[pair];
    if (type == EventType::nullification) {
      for (Declaration& each : submitted) each.agreement = Agreement::nullified;
    } else if (type == EventType::confirmation) {
      // A confirmation names its submission, so that voiding that one cannot confirm an earlier one.
      for (Declaration& each : submitted) {
        if (each.batch == replied_batch(event) && each.agreement != Agreement::nullified)
          each.agreement = Agreement::confirmed;
      }
    } else if (submitted.empty() || submitted.back().batch != event.batch) {
      const ContractTerms* terms = reference.parties.terms(pair.seller, pair.buyer, day);
      const bool must_confirm = terms != nullptr
                                    ? terms->confirmation_required
                                    : reference.rules.is(Parameter::declaration_agreement, AgreedBy::confirmation, day);
      submitted.push_back({event.batch, event.business_time,
                           must_confirm ? Agreement::awaiting_confirmation : Agreement::by_silence, event.position});
    }
  });
  std::erase_if(all, [](const auto& entry) { return entry.second.empty(); });
  return all;
}

std::map<ContractParties, std::vector<Declaration>> declarations_on(const LogView& view, Date day) {
  constexpr std::array types{EventType::declaration, EventType::confirmation, EventType::nullification,
                             EventType::voiding};
  const Selection selection{.days = DateRange{day, day}, .types = type_names(types), .without_blocks = true};
  return fold_declarations(view.source().read(selection), day, view.reference());
}

std::vector<Submission> awaiting_reply(const LogView& view, Date today) {
  const Rulebook& rules = view.reference().rules;
  const DateRange open{today - (last_reply_day(today, rules) - today), today + 366};
  std::set<Date> days;
  for (const Event& event :
       view.source().read({.days = open, .types = {name_of(EventType::declaration)}, .without_blocks = true}))
    days.insert(event.trading_day.value());
  std::vector<Submission> awaiting;
  for (const Date day : days) {
    if (today > last_reply_day(day, rules)) continue;
    for (const auto& [parties, submitted] : declarations_on(view, day)) {
      const Agreement state = submitted.back().agreement;
      if (state == Agreement::by_silence || state == Agreement::awaiting_confirmation)
        awaiting.push_back({submitted.back(), day, parties});
    }
  }
  return awaiting;
}

Declared declared_on(const LogView& view, Date day) {
  Declared all;
  for (const Event& event :
       view.source().read({.days = DateRange{day, day}, .types = {name_of(EventType::declaration)}})) {
    Series<Energy>& declared = all[{parties_of(event), event.batch}];
    for (SeriesReader reader(*series_shape(EventType::declaration), event); reader.next();) {
      reader.each(0, [&](int slot, std::int64_t units) { declared.value[slot] += Energy{units}; });
      declared.slots |= reader.slots();
    }
  }
  return all;
}

Energy total_of(const Series<Energy>& series) {
  Energy total;
  for_each_slot(series.slots, [&](int slot) { total += series.value[slot]; });
  return total;
}

}  // namespace tuos
