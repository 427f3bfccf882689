#include "tools/io/documents/pdf_canvas.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

#include <fmt/core.h>

#include "domain/text.hpp"

namespace tuos {
namespace {

std::size_t character_size(char first) { return std::max(std::countl_one(static_cast<unsigned char>(first)), 1); }

std::string as_windows_1252(std::string_view given) {
  constexpr std::u32string_view from_0x80 = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  if (std::ranges::all_of(given, [](char c) { return c >= ' ' && c <= '~'; })) return std::string(given);
  const std::string text = printable(given);
  std::string out;
  for (std::string_view rest = text; !rest.empty();) {
    const auto [code, length] = first_character(rest);
    rest.remove_prefix(length);
    if (code < 0x80 || (code >= 0xA0 && code <= 0xFF)) {
      out += static_cast<char>(code);
    } else if (const std::size_t place = from_0x80.find(static_cast<char32_t>(code));
               place != std::u32string_view::npos) {
      out += static_cast<char>(0x80 + place);
    } else {
      out += fmt::format("[U+{:04X}]", code);
    }
  }
  return out;
}

HPDF_REAL in_points(int tenths) { return static_cast<HPDF_REAL>(tenths) / 10; }
HPDF_REAL channel(Colour colour, int shift) { return static_cast<HPDF_REAL>(colour >> shift & 0xFF) / 255; }

}  // namespace

PdfCanvas::PdfCanvas(const std::string& title) {
  HPDF_SetInfoAttr(document_.get(), HPDF_INFO_TITLE, as_windows_1252(title).c_str());
}

void PdfCanvas::add_page() {
  page_ = pages_.emplace_back(HPDF_AddPage(document_.get()));
  HPDF_Page_SetWidth(page_, in_points(width));
  HPDF_Page_SetHeight(page_, in_points(height));
}

void PdfCanvas::fill_with(Colour colour) {
  HPDF_Page_SetRGBFill(page_, channel(colour, 16), channel(colour, 8), channel(colour, 0));
}

int PdfCanvas::measure(std::string_view text, const Type& type) const {
  const std::string bytes = as_windows_1252(text);
  const HPDF_TextWidth thousandths =
      HPDF_Font_TextWidth(font(type), reinterpret_cast<const HPDF_BYTE*>(bytes.c_str()), bytes.size());
  return static_cast<int>((std::int64_t{thousandths.width} * type.size + 999) / 1000);
}

std::vector<std::string> PdfCanvas::wrap(std::string_view text, const Type& type, int room) const {
  std::vector<std::string> lines;
  while (!text.empty()) {
    std::size_t end = text.size();
    if (end > 400 || measure(text, type) > room) {
      end = character_size(text[0]);
      while (end < text.size() && measure(text.substr(0, end + character_size(text[end])), type) <= room) {
        end += character_size(text[end]);
      }
      if (const std::size_t space = text.rfind(' ', end); end < text.size() && space != std::string_view::npos) {
        end = space;
      }
    }
    lines.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(text.find_first_not_of(' ', end), text.size()));
  }
  return lines;
}

void PdfCanvas::write(Drawing::Point baseline, std::string_view text, const Type& type, Drawing::Anchor anchor) {
  const int x = baseline.x - measure(text, type) * static_cast<int>(anchor) / 2;
  fill_with(type.colour);
  HPDF_Page_BeginText(page_);
  HPDF_Page_SetFontAndSize(page_, font(type), in_points(type.size));
  HPDF_Page_TextOut(page_, in_points(x), in_points(height - baseline.y), as_windows_1252(text).c_str());
  HPDF_Page_EndText(page_);
}

void PdfCanvas::fill(Drawing::Point corner, Drawing::Point size, Colour colour) {
  fill_with(colour);
  HPDF_Page_Rectangle(page_, in_points(corner.x), in_points(height - corner.y - size.y), in_points(size.x),
                      in_points(size.y));
  HPDF_Page_Fill(page_);
}

void PdfCanvas::stroke(const Drawing::Path& path, Drawing::Point origin) {
  HPDF_Page_SetRGBStroke(page_, channel(path.colour, 16), channel(path.colour, 8), channel(path.colour, 0));
  HPDF_Page_SetLineWidth(page_, in_points(path.thickness));
  decltype(&::HPDF_Page_MoveTo) step = HPDF_Page_MoveTo;
  for (const auto& [x, y] : path.points) {
    step(page_, in_points(origin.x + x), in_points(height - origin.y - y));
    step = HPDF_Page_LineTo;
  }
  HPDF_Page_Stroke(page_);
}

std::string PdfCanvas::bytes() {
  HPDF_Doc document = document_.get();
  // After any failure the library does nothing more and keeps the code, so one check serves for all calls.
  if (HPDF_GetError(document) != HPDF_OK || HPDF_SaveToStream(document) != HPDF_OK) {
    throw std::runtime_error(fmt::format("cannot make a PDF (libharu error {:#x})", HPDF_GetError(document)));
  }
  HPDF_UINT32 size = HPDF_GetStreamSize(document);
  std::string out(size, '\0');
  HPDF_ResetStream(document);
  HPDF_ReadFromStream(document, reinterpret_cast<HPDF_BYTE*>(out.data()), &size);
  return out;
}

}  // namespace tuos
