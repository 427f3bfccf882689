#include "tools/app/import/file_reading.hpp"

#include <filesystem>

#include "projections/parallel.hpp"
#include "tools/app/import/input_paths.hpp"

namespace tuos {

void FileReading::begin() {
  if (files_.valid()) return;
  bool sized = false;
  std::future<void> listed = std::async(std::launch::deferred, [&] { sized = list(); });
  listed.wait();
  const bool in_background = threads_ > 1 && size_ > 64 * kibibyte;
  brief_ = in_background && sized && size_ <= mebibyte;
  files_ = std::async(in_background ? std::launch::async : std::launch::deferred,
                      [this, listing = std::move(listed)]() mutable {
                        listing.get();
                        return parse();
                      });
}

ParsedFiles FileReading::take_files() {
  begin();
  return files_.get();
}

bool FileReading::list() {
  paths_ = list_files(request_.paths, listing_);
  bool all_regular = true;
  for (const std::string& path : paths_) {
    const bool regular = std::filesystem::is_regular_file(path);
    const std::size_t size = regular ? std::filesystem::file_size(path) : 0;
    all_regular &= regular;
    by_size_.emplace_back(size, by_size_.size());
    size_ += size;
  }
  std::ranges::sort(by_size_);
  return all_regular;
}

ParsedFiles FileReading::parse() {
  std::atomic<std::size_t> done = 0;
  const auto progress = [&](std::size_t bytes) {
    if (abandoned_) throw Refusal("the import was given up");
    if (request_.progress) request_.progress("Reading", done += bytes, size_);
  };
  std::vector<ParsedFiles> parsed(paths_.size());
  // The small files first: a register is slow for its size, and at the end it would keep the other threads waiting.
  const auto parse_next = [&](std::size_t turn) {
    const std::size_t i = by_size_[turn].second;
    parsed[i] = parse_file(paths_[i], request_.options, spool_, progress);
  };
  in_order(paths_.size(), threads_, parse_next, nullptr);
  ParsedFiles files;
  for (ParsedFiles& some : parsed) std::ranges::move(some, std::back_inserter(files));
  return files;
}

}  // namespace tuos
