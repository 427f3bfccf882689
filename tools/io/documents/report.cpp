#include "tools/io/documents/report.hpp"

namespace tuos {

std::vector<std::string> Report::warning_texts() const {
  std::vector<std::string> texts;
  for (const Message& warning : warnings) texts.push_back(warning.text());
  return texts;
}

std::string Report::text(Format format, const Message::Spelling& spelling) const {
  if (document) return *document;
  if (format == Format::csv) return data.spelled(spelling).csv();
  if (format == Format::json) return data.spelled(spelling).json();
  std::string out;
  bool after_table = false;
  for (const Part& part : parts_) {
    const Table* table = table_of(part);
    if (part.chart || (table != nullptr && table->empty())) continue;
    if (!out.empty() && (after_table || table != nullptr)) out += '\n';
    if (table == nullptr || !part.text.empty()) out += printable(part.text.text(spelling)) + "\n";
    if (table != nullptr) out += table->spelled(spelling).aligned();
    after_table = table != nullptr;
  }
  return out;
}

}  // namespace tuos
