#pragma once

#include <cereal/cereal.hpp>

#include "events/bytes.hpp"

// A pair of archives for cereal. Its own binary ones give every number and length its full width, and trust any length
// that they read. These write varints, and throw Discrepancy for a length that the bytes cannot hold.

namespace tuos {

struct CompactOutput : cereal::OutputArchive<CompactOutput> {
  CompactOutput() : OutputArchive(this) {}
  std::string bytes;
};

struct CompactInput : cereal::InputArchive<CompactInput> {
  explicit CompactInput(std::string_view bytes) : InputArchive(this), in(bytes) {}
  ByteReader in;
};

void save(CompactOutput& archive, const std::integral auto& number) {
  put_varint(archive.bytes, zigzag(static_cast<std::int64_t>(number)));
}
template <std::integral Number>
void load(CompactInput& archive, Number& number) {
  number = static_cast<Number>(archive.in.signed_varint());
}

/// A view that is loaded points into the bytes.
template <class T>
concept ArchivedText = std::same_as<T, std::string> || std::same_as<T, std::string_view>;
void save(CompactOutput& archive, const ArchivedText auto& text) {
  put_varint(archive.bytes, text.size());
  archive.bytes += text;
}
void load(CompactInput& archive, ArchivedText auto& text) { text = archive.in.take(archive.in.varint()); }

template <class T>
void serialize(CompactOutput& archive, cereal::SizeTag<T>& count) {
  put_varint(archive.bytes, count.size);
}
template <class T>
void serialize(CompactInput& archive, cereal::SizeTag<T>& count) {
  count.size = archive.in.varint();
  if (count.size > archive.in.rest().size()) ByteReader::malformed();
}

template <class T>
void serialize(auto& archive, cereal::NameValuePair<T>& named_value) {
  archive(named_value.value);
}

}  // namespace tuos

CEREAL_SETUP_ARCHIVE_TRAITS(tuos::CompactInput, tuos::CompactOutput)
