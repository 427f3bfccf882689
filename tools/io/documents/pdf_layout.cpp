// Sets a Document on pages.

#include <numeric>

#include <fmt/core.h>

#include "tools/io/documents/document.hpp"
#include "tools/io/documents/pdf_canvas.hpp"

namespace tuos {
namespace {

constexpr int margin = 500;
constexpr int measure_width = PdfCanvas::width - 2 * margin;
constexpr int foot = PdfCanvas::height - 520;
constexpr int cell_padding = 45;
constexpr Type body_type;
constexpr Type bold_type{90, true};
constexpr Type column_type{80, true, palette::muted};
constexpr Type small_type{75, false, palette::muted};

constexpr int leading(const Type& type) { return type.size * 13 / 10; }

class Typesetter {
 public:
  explicit Typesetter(const Document& document) : canvas_(document.title + " " + document.reference) {
    canvas_.add_page();
    paragraph(market_name, {100, true, palette::blue});
    paragraph(document.title, {200, true});
    paragraph(document.clause, {90, false, palette::muted});
    rule(y_ + 50, palette::blue, 15);
    y_ += 130;
    fields(document.fields, body_type);
    if (document.headline) headline(*document.headline);
    for (const Report::Part& part : document.body.parts()) put(part, document.body.table_of(part));
    y_ += 110;
    make_room(400);
    rule(y_, palette::rule, 5);
    y_ += 40;
    fields(document.provenance, {75});
    for (int page = 0; page < canvas_.pages(); ++page) {
      canvas_.turn_to(page);
      canvas_.write({margin, foot + 200}, document_imprint, small_type);
      canvas_.write({margin + measure_width, foot + 200},
                    fmt::format("{}, page {} of {}", document.reference, page + 1, canvas_.pages()), small_type,
                    Drawing::Anchor::end);
    }
  }

  std::string bytes() { return canvas_.bytes(); }

 private:
  /// True if it had to turn the page.
  bool make_room(int needed) {
    if (y_ + needed <= foot) return false;
    canvas_.add_page();
    y_ = margin;
    return true;
  }

  void rule(int y, Colour colour, int thickness) {
    canvas_.stroke({{{margin, y}, {margin + measure_width, y}}, colour, thickness});
  }

  void paragraph(const std::string& text, const Type& type, int indent = 0) {
    for (const std::string& line : canvas_.wrap(printable(text), type, measure_width - indent)) {
      make_room(leading(type));
      canvas_.write({margin + indent, y_ + type.size}, line, type);
      y_ += leading(type);
    }
  }

  void fields(const Document::Fields& all, const Type& type) {
    for (const auto& [name, value] : all) {
      if (value.empty()) continue;
      make_room(leading(type));
      canvas_.write({margin, y_ + type.size}, name, {type.size, false, palette::muted});
      paragraph(value, type, 800);
    }
  }

  void headline(const Document::Headline& headline) {
    constexpr int box = 480;
    make_room(box + 90);
    y_ += 90;
    canvas_.fill({margin, y_}, {measure_width, box}, palette::wash);
    canvas_.fill({margin, y_}, {30, box}, palette::blue);
    canvas_.write({margin + 140, y_ + 165}, headline.label, body_type);
    canvas_.write({margin + 140, y_ + 380}, headline.figure, {190, true});
    canvas_.write({margin + measure_width - 140, y_ + 380}, headline.remark, {100, true}, Drawing::Anchor::end);
    y_ += box;
  }

  void put(const Report::Part& part, const Table* table) {
    if (part.is_advice || (table != nullptr && table->empty())) return;
    if (table == nullptr && !part.chart) {
      y_ += 70;
      return paragraph(part.text.text(), body_type);
    }
    y_ += 130;
    make_room(part.chart ? Drawing::height + 150 : 500);
    paragraph(part.text.text(), {105, true});
    if (table != nullptr) put_table(table->filled());
    if (part.chart) put_chart(Drawing(*part.chart));
  }

  void put_chart(const Drawing& drawing) {
    for (const Drawing::Path& path : drawing.paths) canvas_.stroke(path, {margin, y_});
    for (const Drawing::Box& box : drawing.boxes)
      canvas_.fill({margin + box.corner.x, y_ + box.corner.y}, box.size, box.colour);
    for (const auto& [at, anchor, text, colour] : drawing.labels) {
      canvas_.write({margin + at.x, y_ + at.y}, text, {Drawing::text_size, false, colour}, anchor);
    }
    y_ += Drawing::height;
  }

  /// Spare room is shared out. If there is none, the widest column of text gives way and wraps.
  std::vector<int> column_widths(const Table& table) const {
    std::vector<int> widths;
    std::size_t widest_text = 0;
    for (std::size_t i = 0; i < table.columns().size(); ++i) {
      const auto& [name, cells] = table.columns()[i];
      int most = canvas_.measure(heading_for(name), column_type);
      for (const auto& row : table.rows()) most = std::max(most, canvas_.measure(shown_cell(row[i], cells), bold_type));
      widths.push_back(most + 2 * cell_padding);
      if (cells == Cells::text && widths[i] > widths[widest_text]) widest_text = i;
    }
    const int spare = measure_width - std::accumulate(widths.begin(), widths.end(), 0);
    if (spare < 0) widths.at(widest_text) = std::max(widths.at(widest_text) + spare, 500);
    for (int& each : widths) each += std::max(spare, 0) / static_cast<int>(widths.size());
    return widths;
  }

  /// Row -1 is the headings, which return at the top of each page.
  void put_row(const Table& table, const std::vector<int>& widths, long index) {
    const bool total = index >= 0 && table.is_total(table.rows()[index]);
    const Type& type = index < 0 ? column_type : total ? bold_type : body_type;
    std::vector<std::vector<std::string>> cells;
    std::size_t lines = 1;
    for (std::size_t i = 0; i < widths.size(); ++i) {
      const auto& [name, kind] = table.columns()[i];
      const std::string text = index < 0 ? heading_for(name) : shown_cell(table.rows()[index][i], kind);
      lines = std::max(lines, cells.emplace_back(canvas_.wrap(text, type, widths[i] - 2 * cell_padding)).size());
    }
    const int depth = static_cast<int>(lines) * leading(type) + 30;
    if (make_room(depth) && index >= 0) put_row(table, widths, -1);
    if (total) canvas_.fill({margin, y_ + 3}, {measure_width, depth - 3}, palette::wash);
    int x = margin;
    for (std::size_t i = 0; i < widths.size(); x += widths[i++]) {
      const bool text = table.columns()[i].cells == Cells::text;
      int baseline = y_ + 15 + type.size;
      for (const std::string& line : cells[i]) {
        canvas_.write({text ? x + cell_padding : x + widths[i] - cell_padding, baseline}, line, type,
                      text ? Drawing::Anchor::start : Drawing::Anchor::end);
        baseline += leading(type);
      }
    }
    y_ += depth;
    rule(y_, index < 0 ? palette::muted : palette::rule, 5);
  }

  void put_table(const Table& table) {
    const std::vector<int> widths = column_widths(table);
    for (long index = -1; index < std::ssize(table.rows()); ++index) put_row(table, widths, index);
  }

  PdfCanvas canvas_;
  int y_ = 420;
};

}  // namespace

std::string pdf_of(const Document& document) { return Typesetter(document).bytes(); }

}  // namespace tuos
