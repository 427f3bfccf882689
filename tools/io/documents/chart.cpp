#include "tools/io/documents/chart.hpp"

#include <algorithm>
#include <array>

#include "domain/decimal.hpp"

namespace tuos {
namespace {

constexpr int plot_left = 620;
constexpr int plot_right = Drawing::width - 20;
constexpr int plot_top = 140;
constexpr int plot_bottom = Drawing::height - 140;

/// Round steps that take in zero and every value.
struct Scale {
  explicit Scale(const Chart& chart) : step(power_of_ten(chart.decimals)) {
    for (const Chart::Series& series : chart.series) {
      for (const auto& value : series.values) {
        low = std::min<Wide>(low, value.value_or(0));
        high = std::max<Wide>(high, value.value_or(0));
      }
    }
    for (int turn = 0; (high - low) / step > 4; ++turn) step = turn % 3 == 1 ? step / 2 * 5 : step * 2;
    low = -((-low + step - 1) / step) * step;
    high = std::max((high + step - 1) / step * step, low + step);
  }

  int y(Wide value) const {
    return plot_bottom - static_cast<int>((value - low) * (plot_bottom - plot_top) / (high - low));
  }

  Wide step;
  Wide low = 0;
  Wide high = 0;
};

/// The middle of a label's share of the width.
int column_middle(std::size_t index, std::size_t count) {
  return plot_left + static_cast<int>((2 * index + 1) * (plot_right - plot_left) / (2 * count));
}

void draw_bars(const Chart& chart, const Scale& scale, Drawing& drawing) {
  const std::size_t count = chart.labels.size();
  const int breadth = std::clamp(static_cast<int>((plot_right - plot_left) * 7 / (10 * count)), 1, 300);
  for (std::size_t i = 0; i < count; ++i) {
    const auto& value = chart.series.front().values.at(i);
    if (!value || *value == 0) continue;
    const int top = scale.y(std::max<std::int64_t>(*value, 0));
    const int bottom = scale.y(std::min<std::int64_t>(*value, 0));
    drawing.boxes.push_back({{column_middle(i, count) - breadth / 2, top},
                             {breadth, std::max(bottom - top, 4)},
                             *value < 0 ? palette::amber : palette::blue,
                             chart.labels[i] + ": " + group_thousands(format_decimal(*value, chart.decimals))});
  }
}

void draw_lines(const Chart& chart, const Scale& scale, Drawing& drawing) {
  constexpr std::array colours{palette::blue, palette::amber, palette::green, palette::violet};
  int legend = plot_left;
  for (std::size_t index = 0; index < chart.series.size(); ++index) {
    const Chart::Series& series = chart.series[index];
    const Colour colour = colours.at(index % colours.size());
    drawing.labels.push_back({{legend, 80}, Drawing::Anchor::start, series.name, colour});
    legend += 150 + 48 * static_cast<int>(series.name.size());
    bool broken = true;
    for (std::size_t i = 0; i < series.values.size(); ++i) {
      const auto& value = series.values[i];
      if (value) {
        const Drawing::Point point{column_middle(i, chart.labels.size()), scale.y(*value)};
        // A value with no neighbour shows as a short dash.
        if (broken) drawing.paths.push_back({{{point.x - 8, point.y}}, colour, 11});
        drawing.paths.back().points.push_back(point);
      }
      broken = !value;
    }
  }
}

void draw_marks(const Chart& chart, Drawing& drawing) {
  constexpr std::array colours{palette::green, palette::violet, palette::ink};
  constexpr int strip = 16;
  const std::size_t count = chart.labels.size();
  const auto edge = [&](std::size_t i) { return plot_left + static_cast<int>(i * (plot_right - plot_left) / count); };
  int legend = plot_right;
  for (std::size_t index = chart.marks.size(); index-- > 0;) {
    const Chart::Series& mark = chart.marks[index];
    const Colour colour = colours.at(index);
    drawing.labels.push_back({{legend, 80}, Drawing::Anchor::end, mark.name, colour});
    legend -= 100 + 42 * static_cast<int>(mark.name.size());
    for (std::size_t first = 0; first < count; ++first) {
      if (!mark.values.at(first)) continue;
      std::size_t last = first;
      while (last + 1 < count && mark.values[last + 1]) ++last;
      drawing.boxes.push_back({{edge(first), plot_bottom + 6 + strip * static_cast<int>(index)},
                               {std::max(edge(last + 1) - edge(first), 6), strip - 2},
                               colour,
                               mark.name + ": " + chart.labels[first] + " to " + chart.labels[last]});
      first = last;
    }
  }
}

}  // namespace

Chart chart_of(const Table& table, std::string title, std::string_view across,
               const std::vector<std::string_view>& columns, int decimals) {
  Chart chart{.title = std::move(title), .decimals = decimals};
  for (const auto& row : table.rows()) chart.labels.push_back(row[table.index_of(across)]);
  for (const std::string_view column : columns) {
    Chart::Series& series = chart.series.emplace_back(Chart::Series{heading_for(column)});
    for (const auto& row : table.rows()) {
      const ParsedDecimal value = parse_decimal(row[table.index_of(column)], decimals);
      series.values.push_back(value.usable() ? std::optional(value.units) : std::nullopt);
    }
  }
  return chart;
}

Drawing::Drawing(const Chart& chart) {
  if (chart.labels.empty() || chart.series.empty()) return;
  const Scale scale(chart);
  for (Wide value = scale.low; value <= scale.high; value += scale.step) {
    const int y = scale.y(value);
    paths.push_back({{{plot_left, y}, {plot_right, y}}, value == 0 ? palette::muted : palette::rule});
    labels.push_back({{plot_left - 40, y + 25},
                      Anchor::end,
                      group_thousands(format_decimal(value / power_of_ten(chart.decimals), 0))});
  }
  const std::size_t count = chart.labels.size();
  const std::size_t stride = (count + 7) / 8;
  for (std::size_t i = 0; i < count; i += stride) {
    const int x = std::min(column_middle(i, count), width - 220);
    labels.push_back({{x, height - 30}, Anchor::middle, chart.labels[i]});
  }
  if (chart.bars) {
    draw_bars(chart, scale, *this);
  } else {
    draw_lines(chart, scale, *this);
  }
  draw_marks(chart, *this);
}

}  // namespace tuos
