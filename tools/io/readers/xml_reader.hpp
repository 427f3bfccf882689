#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "tools/io/readers/byte_stream.hpp"

struct XML_ParserStruct;

namespace tuos {

/// An element's start tag. Names come without their namespace prefix.
struct XmlTag {
  std::string_view name;
  const char* const* attributes = nullptr;

  /// Empty if the tag lacks it.
  std::string_view operator[](std::string_view attribute) const;
};

/// Streams XML. Throws Unreadable if it is malformed, declares a document type, or has a huge or deep element.
class XmlReader {
 public:
  using Start = std::function<void(const XmlTag&)>;
  /// `text` is what the element holds after its last child.
  using End = std::function<void(std::string_view name, std::string_view text)>;

  /// A part of a workbook, or a file of its own whose text is already UTF-8, whatever it declares.
  enum class Origin : std::uint8_t { workbook, file };
  XmlReader(ByteStream stream, Start start, End end, Origin origin = Origin::workbook);
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;

  /// Parses some more. False once the document has ended.
  bool advance();
  long line() const;

 private:
  /// Exceptions cannot pass through the parser, so they wait until it returns.
  template <class Step>
  static void guarded(void* reader, const Step& step);

  [[noreturn]] void refuse(const std::string& fault) const;

  Origin origin_;
  ByteStream stream_;
  Start start_;
  End end_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::string text_;
  std::size_t bytes_since_tag_ = 0;
  int depth_ = 0;
  bool ended_ = false;
  std::exception_ptr failure_;
};

}  // namespace tuos
