#include "tools/io/documents/pdf_canvas.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

#include <fmt/core.h>
#include <hpdf.h>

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

using PdfDocument = std::unique_ptr<std::remove_pointer_t<HPDF_Doc>, void (*)(HPDF_Doc)>;

/// The library keeps its fonts' tables from one document to the next.
thread_local PdfDocument spare_document(nullptr, HPDF_Free);

PdfDocument blank_document() {
  if (spare_document && HPDF_NewDoc(spare_document.get()) == HPDF_OK) return std::move(spare_document);
  return {HPDF_New(nullptr, nullptr), HPDF_Free};
}

HPDF_REAL in_points(int tenths) { return static_cast<HPDF_REAL>(tenths) / 10; }
HPDF_REAL channel(Colour colour, int shift) { return static_cast<HPDF_REAL>(colour >> shift & 0xFF) / 255; }

}  // namespace

struct PdfCanvas::Handles {
  Handles() = default;
  Handles(const Handles&) = delete;
  Handles& operator=(const Handles&) = delete;
  ~Handles() {
    if (!document || HPDF_GetError(document.get()) != HPDF_OK) return;
    HPDF_FreeDoc(document.get());
    spare_document = std::move(document);
  }

  PdfDocument document = blank_document();
  HPDF_Font regular = HPDF_GetFont(document.get(), "Helvetica", "WinAnsiEncoding");
  HPDF_Font bold = HPDF_GetFont(document.get(), "Helvetica-Bold", "WinAnsiEncoding");
  std::vector<HPDF_Page> pages;
  HPDF_Page page = nullptr;

  HPDF_Font font(const Type& type) const { return type.bold ? bold : regular; }
  void fill_with(Colour colour) const {
    HPDF_Page_SetRGBFill(page, channel(colour, 16), channel(colour, 8), channel(colour, 0));
  }
};

PdfCanvas::PdfCanvas(const std::string& title) : pdf_(std::make_unique<Handles>()) {
  HPDF_SetInfoAttr(pdf_->document.get(), HPDF_INFO_TITLE, as_windows_1252(title).c_str());
}

PdfCanvas::~PdfCanvas() = default;

void PdfCanvas::add_page() {
  pdf_->page = pdf_->pages.emplace_back(HPDF_AddPage(pdf_->document.get()));
  HPDF_Page_SetWidth(pdf_->page, in_points(width));
  HPDF_Page_SetHeight(pdf_->page, in_points(height));
}

int PdfCanvas::pages() const { return static_cast<int>(pdf_->pages.size()); }
void PdfCanvas::turn_to(int page) { pdf_->page = pdf_->pages.at(page); }

int PdfCanvas::measure(std::string_view text, const Type& type) const {
  const std::string bytes = as_windows_1252(text);
  const HPDF_TextWidth thousandths =
      HPDF_Font_TextWidth(pdf_->font(type), reinterpret_cast<const HPDF_BYTE*>(bytes.c_str()), bytes.size());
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
  pdf_->fill_with(type.colour);
  HPDF_Page_BeginText(pdf_->page);
  HPDF_Page_SetFontAndSize(pdf_->page, pdf_->font(type), in_points(type.size));
  HPDF_Page_TextOut(pdf_->page, in_points(x), in_points(height - baseline.y), as_windows_1252(text).c_str());
  HPDF_Page_EndText(pdf_->page);
}

void PdfCanvas::fill(Drawing::Point corner, Drawing::Point size, Colour colour) {
  pdf_->fill_with(colour);
  HPDF_Page_Rectangle(pdf_->page, in_points(corner.x), in_points(height - corner.y - size.y), in_points(size.x),
                      in_points(size.y));
  HPDF_Page_Fill(pdf_->page);
}

void PdfCanvas::stroke(const Drawing::Path& path, Drawing::Point origin) {
  HPDF_Page_SetRGBStroke(pdf_->page, channel(path.colour, 16), channel(path.colour, 8), channel(path.colour, 0));
  HPDF_Page_SetLineWidth(pdf_->page, in_points(path.thickness));
  decltype(&::HPDF_Page_MoveTo) step = HPDF_Page_MoveTo;
  for (const auto& [x, y] : path.points) {
    step(pdf_->page, in_points(origin.x + x), in_points(height - origin.y - y));
    step = HPDF_Page_LineTo;
  }
  HPDF_Page_Stroke(pdf_->page);
}

std::string PdfCanvas::bytes() {
  HPDF_Doc document = pdf_->document.get();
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
