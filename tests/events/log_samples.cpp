#include "tests/events/log_samples.hpp"

#include "tools/dev/generator/random.hpp"

namespace tuos::testing {
namespace {

Event random_event(Random& random) {
  const auto text = [&] {
    constexpr std::array pieces{"a", "ñ", "'", "\"", "\\", "\n", "\t", "%s", "; DROP TABLE x", "電", "\\N", " "};
    std::string result;
    for (auto count = random.between(0, 6); count > 0; --count)
      result += pieces.at(random.between(0, pieces.size() - 1));
    return result;
  };
  Event event{.type = text(),
              .version = static_cast<int>(random.between(1, 9)),
              .subject = text(),
              .source = {text(), random.one_in(2) ? "" : sha256({text()})},
              .body = text()};
  if (random.one_in(2)) event.trading_day = Date{static_cast<std::int32_t>(random.between(-5000, 40'000))};
  event.block.resize(random.one_in(20) ? 300'000 : random.between(0, 50));
  for (char& byte : event.block) byte = static_cast<char>(random.next());
  return event;
}

}  // namespace

Event note(const std::string& subject, const std::string& key) {
  return {.type = "note", .key = key, .subject = subject, .body = "{}"};
}

LogWriter::Outcome append_alone(const Log& log, Event event) {
  LogWriter writer(log, {});
  const LogWriter::Outcome outcome = writer.append(event);
  writer.commit();
  return outcome;
}

std::vector<Event> append_random_events(const Log& log) {
  Random random{3};
  std::vector<Event> written;
  for (int batch = 0; batch < 12; ++batch) {
    LogWriter writer(log, {{random.between(0, 4'000'000'000'000'000)}, "actor ñ", "it's \"why\""});
    for (auto count = random.between(1, 40); count > 0; --count)
      writer.append(written.emplace_back(random_event(random)));
    writer.commit();
  }
  return written;
}

}  // namespace tuos::testing
