#include "tools/io/readers/xml_reader.hpp"

#include <expat.h>

#include <array>

#include <fmt/core.h>

#include "tools/io/readers/limits.hpp"
#include "tools/io/readers/problems.hpp"

namespace tuos {
namespace {

constexpr int deepest_element = 64;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char* const* each = attributes; *each != nullptr; each += 2) {
    if (local_name(each[0]) == attribute) return each[1];
  }
  return {};
}

template <class Step>
void XmlReader::guarded(void* reader, const Step& step) {
  XmlReader& self = *static_cast<XmlReader*>(reader);
  if (self.failure_) return;
  try {
    step(self);
  } catch (...) {
    self.failure_ = std::current_exception();
    XML_StopParser(self.parser_.get(), XML_FALSE);
  }
}

XmlReader::XmlReader(ByteStream stream, Start start, End end, Origin origin)
    : origin_(origin),
      stream_(std::move(stream)),
      start_(std::move(start)),
      end_(std::move(end)),
      parser_(XML_ParserCreate(origin == Origin::file ? "UTF-8" : nullptr), XML_ParserFree) {
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetStartElementHandler(parser_.get(), [](void* reader, const char* name, const char** attributes) {
    guarded(reader, [&](XmlReader& self) {
      if (++self.depth_ > deepest_element) self.refuse("is damaged (its XML is nested too deep)");
      self.text_.clear();
      self.bytes_since_tag_ = 0;
      if (self.start_) self.start_({local_name(name), attributes});
    });
  });
  XML_SetEndElementHandler(parser_.get(), [](void* reader, const char* name) {
    guarded(reader, [&](XmlReader& self) {
      --self.depth_;
      if (self.end_) self.end_(local_name(name), self.text_);
      self.text_.clear();
    });
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* reader, const char* text, int size) {
    guarded(reader, [&](XmlReader& self) { self.text_.append(text, size); });
  });
  XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* reader, const char*, const char*, const char*, int) {
    guarded(reader, [](XmlReader& self) { self.refuse("declares a document type, which none may"); });
  });
}

bool XmlReader::advance() {
  if (ended_) return false;
  std::array<char, 16 * kibibyte> chunk;
  const std::size_t got = stream_(chunk.data(), chunk.size());
  ended_ = got == 0;
  bytes_since_tag_ += got;
  if (bytes_since_tag_ > mebibyte) refuse("has an element of more than 1 MiB");
  const XML_Status status = XML_Parse(parser_.get(), chunk.data(), static_cast<int>(got), ended_ ? 1 : 0);
  if (failure_) std::rethrow_exception(failure_);
  if (status != XML_STATUS_OK) {
    refuse(fmt::format("is damaged ({}); {} it again", XML_ErrorString(XML_GetErrorCode(parser_.get())),
                       origin_ == Origin::file ? "fetch" : "save"));
  }
  return true;
}

long XmlReader::line() const { return static_cast<long>(XML_GetCurrentLineNumber(parser_.get())); }

void XmlReader::refuse(const std::string& fault) const {
  if (origin_ == Origin::file) throw Unreadable{line(), "the file " + fault};
  throw Unreadable{0, "the workbook " + fault};
}

}  // namespace tuos
