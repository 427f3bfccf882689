#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tools/io/documents/table.hpp"

namespace tuos {

struct Chart {
  struct Series {
    std::string name;
    std::vector<std::optional<std::int64_t>> values;  ///< One for each label, in units of the last decimal.
  };

  std::string title;
  bool bars = false;  ///< Bars of the first series, or else a line for each series.
  int decimals = 2;
  std::vector<std::string> labels;
  std::vector<Series> series;
  std::vector<Series> marks;  ///< Up to three. Each is a strip below the lines, filled wherever it has a value.
};

/// A line for each of some columns of decimals, against another column.
Chart chart_of(const Table& table, std::string title, std::string_view across,
               const std::vector<std::string_view>& columns, int decimals);

/// Red, green and blue, a byte each.
using Colour = std::uint32_t;
namespace palette {
constexpr Colour ink = 0x1B2733;
constexpr Colour muted = 0x5B6875;
constexpr Colour rule = 0xD5DBE1;
constexpr Colour wash = 0xF0F4F8;
constexpr Colour blue = 0x1F5C99;
constexpr Colour amber = 0xC2690F;
constexpr Colour green = 0x2B7D5B;
constexpr Colour violet = 0x7A4FA3;
}  // namespace palette

/// A chart as shapes, in tenths of a point from its top left corner. Whole numbers make it the same on any machine.
struct Drawing {
  static constexpr int width = 4950;
  static constexpr int height = 1500;
  static constexpr int text_size = 75;

  struct Point {
    int x = 0;
    int y = 0;
  };
  struct Box {
    Point corner;
    Point size;
    Colour colour = 0;
    std::string tip;
  };
  struct Path {
    std::vector<Point> points;
    Colour colour = 0;
    int thickness = 5;
  };
  enum class Anchor : std::uint8_t { start, middle, end };
  struct Label {
    Point at;
    Anchor anchor = Anchor::start;
    std::string text;
    Colour colour = palette::muted;
  };

  explicit Drawing(const Chart& chart);

  std::vector<Path> paths;
  std::vector<Box> boxes;
  std::vector<Label> labels;
};

}  // namespace tuos
