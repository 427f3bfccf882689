#include "events/publication_events.hpp"

#include "events/fields.hpp"

namespace tuos {

void fields(auto& field, PublishedVersion& published) {
  field("of", published.subject);
  field("version", published.version);
  field("first_day", published.days.from);
  field("last_day", published.days.to);
  field("runs", published.runs);
  field("position", published.position);
  field("sha256", published.sha256);
  field("folder", published.folder);
}

void fields(auto& field, SharedAmount& shared) {
  field.added("market", shared.market);
  field("charge", shared.charge);
  field("item", shared.item);
  field("shared_by", shared.basis);
  fields(field, shared.intervals);
  field("regions", shared.regions);
  field.added("except", shared.except);
  field.added("amount", shared.amount);
  field.added("total", shared.total);
  field("rate", shared.rate);
  field.added("rounds_up_from", shared.rounds_up_from);
  field.added("lowest", shared.lowest);
}

Event to_event(const PublishedVersion& published) {
  return event_for(EventType::publication, published.subject, published);
}

PublishedVersion read_published_version(const Event& event) { return from_body<PublishedVersion>(event.body); }

Event to_event(const std::vector<SharedAmount>& amounts, Date day) {
  return {.type = name_of(EventType::shared_amounts),
          .subject = day.text(),
          .trading_day = day,
          .body = Json::object({{"amounts", to_json(amounts)}}).compact()};
}

std::vector<SharedAmount> read_shared_amounts(const Event& event) {
  return from_json<std::vector<SharedAmount>>(Json::parse(event.body)["amounts"]);
}

}  // namespace tuos
