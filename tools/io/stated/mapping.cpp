#include "tools/io/stated/mapping.hpp"

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "tools/io/documents/table.hpp"
#include "tools/io/stated/table_file.hpp"

namespace tuos {
namespace {

constexpr std::string_view net_energy = "energy+contracts";

}  // namespace

std::string Mapping::add(const std::string& ours, const std::string& theirs, bool reversed) {
  Entry entry{.ours = ours, .theirs = normal_text(theirs), .reversed = reversed};
  const std::size_t dot = ours.find('.');
  const std::string first = ours.substr(0, dot);
  entry.charge = same_letters(first, net_energy) ? Charge::energy : named<Charge>(first);
  entry.field = named<StatedField>(dot == std::string::npos ? ours : ours.substr(dot + 1));
  const bool is_figure = entry.field == StatedField::mwh || entry.field == StatedField::price;
  if (dot == std::string::npos ? !entry.charge && !entry.field && !same_letters(ours, "ignore")
                               : !entry.charge || !is_figure) {
    return fmt::format("{} is not one of {}; nor a charge, such as energy, {} or contracts.mwh; nor ignore",
                       in_quotes(ours), joined(names_of(StatedField{})), net_energy);
  }
  if (entry.theirs.empty()) return "it does not say what " + ours + " is called in the file";
  if (reversed && !entry.charge && !is_figure && entry.field != StatedField::amount)
    return ours + " has no sign to reverse";
  if (std::ranges::count(entries, entry) > 0) return "";
  if (entry.field && column(*entry.field, entry.charge) != nullptr) return ours + " is mapped twice";
  const auto same_source = [&](const Entry& other) {
    return !other.field && plain_heading(other.theirs) == plain_heading(entry.theirs);
  };
  if (!entry.field && std::ranges::any_of(entries, same_source)) return in_quotes(theirs) + " is mapped twice";
  entries.push_back(std::move(entry));
  return "";
}

Mapping Mapping::of(const std::vector<std::string>& texts) {
  Mapping mapping;
  for (const std::string& text : texts) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos)
      throw UsageError("{} takes OURS=THEIRS, such as amount=-Total, not {}", input("map"), in_quotes(text));
    const bool reversed = text.substr(equals + 1).starts_with('-');
    const std::string fault =
        mapping.add(normal_text(text.substr(0, equals)), text.substr(equals + (reversed ? 2 : 1)), reversed);
    if (!fault.empty()) throw UsageError("{} {}: {}", input("map"), in_quotes(text), fault);
  }
  return mapping;
}

Mapping Mapping::read(const std::string& path) {
  Mapping mapping;
  Problems problems;
  read_columns(path, {"ours", "theirs", "reversed"}, problems, [&](Row& row) {
    const std::string ours = row.text("ours");
    const std::string theirs = row.text("theirs");
    const bool reversed = row.yes("reversed");
    if (!row.ok()) return;
    if (const std::string fault = mapping.add(ours, theirs, reversed); !fault.empty()) row.fail("ours", fault);
  });
  problems.refuse_if_any("the mapping cannot be used",
                         compose("try again; or give {}, which writes the file", input("map")));
  return mapping;
}

std::string Mapping::csv() const {
  Table table{{"ours"}, {"theirs"}, {"reversed"}};
  for (const Entry& each : entries) table.add({each.ours, each.theirs, yes_no(each.reversed)});
  return table.csv();
}

const Mapping::Entry* Mapping::column(StatedField field, std::optional<Charge> of) const {
  const auto found =
      std::ranges::find_if(entries, [&](const Entry& each) { return each.field == field && each.charge == of; });
  return found == entries.end() ? nullptr : &*found;
}

bool Mapping::nets_contracts() const {
  return std::ranges::any_of(entries, [](const Entry& each) { return same_letters(each.ours, net_energy); });
}

}  // namespace tuos
