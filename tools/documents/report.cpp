#include "tools/documents/report.hpp"

namespace tuos {

std::string Report::text(Format format) const {
  if (document) return *document;
  if (format == Format::csv) return data.csv();
  if (format == Format::json) return data.json();
  std::string out;
  bool after_table = false;
  for (const Part& part : parts_) {
    const Table* table = part.is_data ? &data : part.table ? &*part.table : nullptr;
    if (table != nullptr && table->empty()) continue;
    if (!out.empty() && (after_table || table != nullptr)) out += '\n';
    if (table == nullptr || !part.text.empty()) out += printable(part.text) + "\n";
    if (table != nullptr) out += table->aligned();
    after_table = table != nullptr;
  }
  return out;
}

}  // namespace tuos
