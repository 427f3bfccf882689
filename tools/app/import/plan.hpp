#pragma once

#include <map>
#include <vector>

#include "tools/app/import/parse_file.hpp"

namespace tuos {

/// A row that is allowed but looks like a slip.
struct RowCaution {
  const ParsedFile* file = nullptr;
  long line = 0;
  int kind = 0;  ///< With the file's kind, it tells like cautions from others.
  Message text;
};

/// Of each kind, the first few rows, and how many more there are.
std::vector<Message> cautions_from(std::vector<RowCaution> cautions);

/// The events that a part of an import comes to. They depend on what the files say, never on their order or the order
/// of their rows, provided the files are listed by kind and source.
struct Plan {
  std::vector<Event> events;
  struct Count {
    Tally rows;
    std::size_t events = 0;
    // The rest is worked out only if the context summarises.
    std::optional<Wide> centavos;
    std::array<Wide, 2> energy{};  ///< In the units of Energy: what is injected or contracted, and what is withdrawn.
    std::map<Position, std::string> replaced;  ///< The names of the earlier files, by batch.

    Count& operator+=(const Count& more);
  };
  std::map<const ParsedFile*, Count> counts;
  Problems problems;
  std::vector<Message> warnings;
  std::vector<RowCaution> cautions;
};

/// By kind and source, whatever order they were named in.
void sort_files(ParsedFiles& files);
/// The trading days of the files' interval values. Refuses more than the limit.
std::vector<Date> days_in(const ParsedFiles& files, const Limits& limits);

bool may_change_reference(const ParsedFiles& files);

/// Plans the events that have no block, and applies them to `reference`. If they may change it, it must be the
/// context's.
Plan plan_facts(const ParsedFiles& files, Reference& reference, const ImportContext& context);

/// Plans one trading day's events, draining its rows from the files. Different days may be planned at the same time.
Plan plan_day(const ParsedFiles& files, Date day, const ImportContext& context);

/// Gives `accept` the plan of the facts, and then of each day in order, while later days are being planned. It
/// may drain the files of their facts, as of their rows.
void plan_files(const ParsedFiles& files, const std::vector<Date>& days, Reference& reference,
                const ImportContext& context, unsigned threads,
                const std::function<void(Plan, std::size_t days_done)>& accept);

}  // namespace tuos
