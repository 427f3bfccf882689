#include "tools/io/readers/zip_reader.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <memory>

#include <fmt/core.h>

#include "domain/text.hpp"
#include "tools/io/readers/problems.hpp"

namespace tuos {
namespace {

/// libarchive converts names to the thread's locale, so that is UTF-8 while it reads one.
int next_entry(archive* zip, archive_entry** entry, std::string& name) {
  static locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  locale_t previous = uselocale(utf8);
  const int status = archive_read_next_header(zip, entry);
  const char* path = status == ARCHIVE_OK || status == ARCHIVE_WARN ? archive_entry_pathname(*entry) : nullptr;
  name = printable(path != nullptr ? path : "unnamed");
  uselocale(previous);
  return status;
}

[[noreturn]] void refuse_damaged(archive* zip) {
  const char* cause = archive_error_string(zip);
  throw Unreadable{0, fmt::format("the zip is cut off or damaged ({}); fetch it again",
                                  printable(cause != nullptr ? cause : "no reason given"))};
}

}  // namespace

bool starts_like_zip(std::string_view first_bytes) {
  return first_bytes.starts_with("PK\3\4") || first_bytes.starts_with("PK\5\6");
}

std::string read_all(const ByteStream& stream, std::size_t limit) {
  std::string bytes;
  std::string chunk(std::size_t{1} << 16, '\0');
  while (const std::size_t got = stream(chunk.data(), chunk.size())) {
    if (bytes.size() + got > limit) throw Unreadable{0, "it is larger than the limit of " + size_text(limit)};
    bytes.append(chunk, 0, got);
  }
  return bytes;
}

UnpackBudget::UnpackBudget(const Limits& limits, std::size_t packed_size)
    : limits_(&limits), most_bytes_(std::min(limits.unpacked, limits.unpacked_freely + limits.backlog * packed_size)) {}

void UnpackBudget::count_member() {
  if (++members_ > limits_->members) throw PastLimit{fmt::format("it holds more than {} files", limits_->members)};
}

void UnpackBudget::count_bytes(std::size_t more) {
  bytes_ += more;
  if (bytes_ <= most_bytes_) return;
  throw PastLimit{
      fmt::format("it unpacks to more than {}, the limit for an archive of its size", size_text(most_bytes_))};
}

void for_each_zip_member(std::string_view zip, UnpackBudget& budget,
                         const std::function<void(const std::string& name, ByteStream)>& visit) {
  const std::unique_ptr<archive, int (*)(archive*)> reader(archive_read_new(), archive_read_free);
  if (!reader) throw std::bad_alloc();
  // Only the seeking reader insists on the directory at the end, and so notices a zip cut between two members.
  archive_read_support_format_zip_seekable(reader.get());
  if (archive_read_open_memory(reader.get(), zip.data(), zip.size()) != ARCHIVE_OK) refuse_damaged(reader.get());
  archive_entry* entry = nullptr;
  std::string name;
  for (int status = 0; (status = next_entry(reader.get(), &entry, name)) != ARCHIVE_EOF;) {
    if (status < ARCHIVE_WARN) refuse_damaged(reader.get());
    budget.count_member();
    if (archive_entry_filetype(entry) != AE_IFREG) continue;
    // The size that a member declares gives a quick refusal, but only the bytes that come are believed.
    UnpackBudget(budget).count_bytes(std::max<la_int64_t>(archive_entry_size(entry), 0));
    visit(name, [&](char* buffer, std::size_t size) {
      if (archive_entry_is_encrypted(entry) != 0) {
        throw Unreadable{0, "the zip has a password; unpack it with that, and import the files"};
      }
      const la_ssize_t got = archive_read_data(reader.get(), buffer, size);
      if (got < 0) refuse_damaged(reader.get());
      budget.count_bytes(got);
      return static_cast<std::size_t>(got);
    });
  }
}

}  // namespace tuos
