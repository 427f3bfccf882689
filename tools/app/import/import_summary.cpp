#include "tools/app/import/import_summary.hpp"

#include "domain/text.hpp"

namespace tuos {
namespace {

/// Files of which the same is said are named together.
using PathsByRemark = std::map<Message, std::set<std::string>>;

std::string first_few(const std::set<std::string>& paths, std::size_t most) {
  std::vector<std::string> shown;
  for (auto at = paths.begin(); at != paths.end() && shown.size() < most; ++at) shown.push_back(printable(*at));
  if (shown.size() == paths.size()) return joined(shown);
  return joined(shown) + " and " + counted(paths.size() - shown.size(), "other file");
}

std::string replaced_text(const Plan::Count& count) {
  std::set<std::string> earlier;
  for (const auto& [batch, name] : count.replaced)
    earlier.insert(fmt::format("{}{}batch {}", name, name.empty() ? "" : " of ", batch));
  return earlier.empty() && count.rows.corrected > 0 ? "earlier rows" : first_few(earlier, 3);
}

std::string energy_text(Wide units) {
  constexpr int shown = 3;
  return units == 0 ? "" : format_decimal(divide_half_even(units, power_of_ten(Energy::decimals - shown)), shown);
}

std::string pesos_text(const Plan::Count& count) {
  return count.centavos ? format_decimal(*count.centavos, Money::decimals) : "";
}

}  // namespace

std::vector<Message> skipped_files(const ParsedFiles& files) {
  PathsByRemark skipped;
  bool has_others = false;
  for (const auto& file : files) {
    if (!file->skipped_as.empty()) skipped[file->skipped_as].insert(file->path);
    has_others = has_others || file->kind != nullptr || file->problems.count() > 0;
  }
  std::vector<Message> warnings;
  Message list;
  for (const auto& [what, paths] : skipped) {
    warnings.push_back(
        compose("{}: skipped, as {} is {}", first_few(paths, 3), paths.size() == 1 ? "it" : "each", what));
    list += "\n  " + warnings.back();
  }
  if (!warnings.empty() && !has_others) {
    throw Refusal("nothing was imported, because no file is of a kind that Tuos records:{}", list);
  }
  return warnings;
}

std::vector<Message> notes_on(const ParsedFiles& files) {
  PathsByRemark noted;
  for (const auto& file : files) {
    for (const Message& note : file->notes) noted[note].insert(file->path);
  }
  std::vector<Message> sentences;
  for (const auto& [note, paths] : noted) sentences.push_back(compose("{}: {}.", first_few(paths, 1), note));
  return sentences;
}

std::vector<Message> idle_read_options(const ParsedFiles& files, const ReadOptions& options) {
  const auto any = [&](const auto& holds) {
    return std::ranges::any_of(files, [&](const auto& file) { return file->kind != nullptr && holds(*file->kind); });
  };
  std::vector<Message> warnings;
  if (options.publication && !any([](const FileKind& kind) {
        return kind.series == EventType::prices || kind.series == EventType::reserve_results;
      }))
    warnings.push_back(input("publication") + " does nothing, since no file has prices");
  if (options.meter_interval && !any([](const FileKind& kind) { return kind.name == "meter-uploads"; }))
    warnings.push_back(input("meter_interval") + " does nothing, since no file is a meter upload");
  return warnings;
}

Table receipt_table(const ParsedFiles& files, const Plan& whole) {
  Table table{{"kind"},
              {"files", Cells::count},
              {"rows", Cells::count},
              {"new", Cells::count},
              {"unchanged", Cells::count},
              {"corrected", Cells::count},
              {"rounded", Cells::count},
              {"events", Cells::count}};
  for (const FileKind& kind : file_kinds()) {
    std::size_t file_count = 0;
    std::size_t rounded = 0;
    Plan::Count sum;
    for (const auto& file : files) {
      if (file->kind != &kind) continue;
      ++file_count;
      rounded += file->rounded;
      sum += value_in(whole.counts, file.get());
    }
    if (file_count == 0) continue;
    const Tally& rows = sum.rows;
    std::vector<std::string> cells{std::string(kind.name)};
    for (const std::size_t count :
         {file_count, rows.rows(), rows.added, rows.unchanged, rows.corrected, rounded, sum.events}) {
      cells.push_back(std::to_string(count));
    }
    table.add(cells);
  }
  return table;
}

Table file_table(const ParsedFiles& files, const Plan& whole) {
  Table table{{"file"},
              {"kind"},
              {"rows", Cells::count},
              {"new", Cells::count},
              {"corrected", Cells::count},
              {"pesos", Cells::decimal},
              {"mwh", Cells::decimal},
              {"mwh_withdrawn", Cells::decimal},
              {"replaces"}};
  for (const auto& file : files) {
    if (file->kind == nullptr) continue;
    const Plan::Count& count = value_in(whole.counts, file.get());
    table.add({printable(file->path), std::string(file->kind->name), std::to_string(count.rows.rows()),
               std::to_string(count.rows.added), std::to_string(count.rows.corrected), pesos_text(count),
               energy_text(count.energy[0]), energy_text(count.energy[1]), replaced_text(count)});
  }
  return table;
}

std::vector<std::string> file_sentences(const ParsedFiles& files, const Plan& whole) {
  constexpr std::size_t most_named = 20;
  std::vector<std::string> sentences;
  for (const auto& file : files) {
    const Plan::Count& count = value_in(whole.counts, file.get());
    if (count.events == 0) continue;
    std::vector<std::string> parts{counted(count.rows.rows(), "row"), fmt::format("{} new", count.rows.added)};
    if (count.rows.corrected > 0)
      parts.push_back(fmt::format("{} in place of {}", count.rows.corrected, replaced_text(count)));
    if (count.centavos) parts.push_back("PHP " + group_thousands(pesos_text(count)));
    if (count.energy[0] != 0) parts.push_back(group_thousands(energy_text(count.energy[0])) + " MWh");
    if (count.energy[1] != 0) parts.push_back(group_thousands(energy_text(count.energy[1])) + " MWh withdrawn");
    sentences.push_back(fmt::format("The file {} holds {}: {}.", file->source.name, file->kind->name, joined(parts)));
  }
  if (const std::size_t all = sentences.size(); all > most_named) {
    sentences.resize(most_named);
    sentences.push_back(fmt::format("It has {} as well.", counted(all - most_named, "other file")));
  }
  return sentences;
}

}  // namespace tuos
