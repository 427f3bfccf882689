#include "tools/io/documents/row_stream.hpp"

#include <utility>

#include "events/json.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

Table table_from(RowStream& rows) {
  Table table(rows.columns());
  rows.visit_all([&](RowCells cells) { table.add(std::vector<std::string>(cells.begin(), cells.end())); });
  return table;
}

StreamedText::StreamedText(std::unique_ptr<RowStream> rows, Format format, bool verbatim)
    : rows_(std::move(rows)), columns_(rows_->columns()), is_json_(format == Format::json), verbatim_(verbatim) {}

void StreamedText::put_csv(std::string& out, RowCells cells) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::size_t start = out.size();
    if (columns_[i].cells != Cells::text) {
      out += cells[i];
    } else if (!cells[i].empty()) {
      put_csv_text(out, cells[i]);
      const std::size_t first = start + (out[start] == '"' ? 1 : 0);
      const bool is_guarded = out[first] == '\'' && cells[i].front() != '\'';
      if (is_guarded && verbatim_) out.erase(first, 1);
      if (is_guarded && !verbatim_ && guarded_.empty()) guarded_ = cells[i];
    }
    out += i + 1 < cells.size() ? ',' : '\n';
  }
}

void StreamedText::put_json(std::string& out, RowCells cells) const {
  Json object = Json::object();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto& [name, holds] = columns_[i];
    const std::string cell(cells[i]);
    object.set(name, holds != Cells::text && cell.empty() ? Json()
                     : holds == Cells::count              ? Json(std::int64_t{std::stoll(cell)})
                                                          : Json(cell));
  }
  out += (count_ == 0 ? "\n  " : ",\n  ") + object.compact();
}

std::string StreamedText::next() {
  constexpr std::size_t least = std::size_t{32} * 1024;
  std::string out;
  if (!std::exchange(has_begun_, true)) out = is_json_ ? "[" : Table(columns_).csv();
  const RowVisitor put = [&](RowCells cells) {
    if (cells.size() != columns_.size()) throw std::logic_error("a row does not fit its stream");
    is_json_ ? put_json(out, cells) : put_csv(out, cells);
    ++count_;
  };
  while (!has_ended_ && out.size() < least) {
    has_ended_ = !rows_->next(put);
    if (has_ended_ && is_json_) out += count_ == 0 ? "]\n" : "\n]\n";
  }
  return out;
}

void StreamedText::save(const std::string& path) {
  NewFile draft(path);
  for (std::string text = next(); !text.empty(); text = next()) draft.file().write(text);
  draft.keep();
}

std::vector<Message> StreamedText::warnings() const {
  std::vector<Message> all = rows_->warnings();
  if (!guarded_.empty()) {
    all.push_back(
        compose("names such as {} have an apostrophe before them, so that no spreadsheet runs them; for a file to "
                "import, add {}",
                printable(guarded_), input("verbatim")));
  }
  return all;
}

}  // namespace tuos
