#include "projections/declarations.hpp"

#include "events/in_force.hpp"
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
      submitted.push_back(
          {event.batch, event.business_time, must_confirm ? Agreement::awaiting_confirmation : Agreement::by_silence});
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

}  // namespace tuos
