#pragma once

#include <memory>
#include <string>
#include <vector>

#include <hpdf.h>

#include "tools/io/documents/chart.hpp"

namespace tuos {

struct Type {
  int size = 90;
  bool bold = false;
  Colour colour = palette::ink;
};

/// A4 pages, measured in tenths of a point from the top left corner.
///
/// Text is UTF-8, set in the Helvetica that every PDF reader has. That covers Western European letters; any other
/// character prints as its code, like [U+20B1].
class PdfCanvas {
 public:
  static constexpr int width = 5950;
  static constexpr int height = 8420;

  explicit PdfCanvas(const std::string& title);

  void add_page();
  int pages() const { return static_cast<int>(pages_.size()); }
  void turn_to(int page) { page_ = pages_.at(page); }

  int measure(std::string_view text, const Type& type) const;
  /// Lines no wider than `room`, broken at spaces where it can be done.
  std::vector<std::string> wrap(std::string_view text, const Type& type, int room) const;

  void write(Drawing::Point baseline, std::string_view text, const Type& type,
             Drawing::Anchor anchor = Drawing::Anchor::start);
  void fill(Drawing::Point corner, Drawing::Point size, Colour colour);
  void stroke(const Drawing::Path& path, Drawing::Point origin = {});

  std::string bytes();

 private:
  HPDF_Font font(const Type& type) const { return type.bold ? bold_ : regular_; }
  void fill_with(Colour colour);

  std::unique_ptr<std::remove_pointer_t<HPDF_Doc>, void (*)(HPDF_Doc)> document_{HPDF_New(nullptr, nullptr), HPDF_Free};
  HPDF_Font regular_ = HPDF_GetFont(document_.get(), "Helvetica", "WinAnsiEncoding");
  HPDF_Font bold_ = HPDF_GetFont(document_.get(), "Helvetica-Bold", "WinAnsiEncoding");
  std::vector<HPDF_Page> pages_;
  HPDF_Page page_ = nullptr;
};

}  // namespace tuos
