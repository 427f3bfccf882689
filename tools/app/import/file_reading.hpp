#pragma once

#include <atomic>
#include <future>

#include "tools/app/import/import.hpp"
#include "tools/app/import/parse_file.hpp"

namespace tuos {

/// Lists and parses the files of an import, in the background if there is more than one thread. Any failure is kept
/// for `take_files`. The request must outlive it, and it must outlive the files.
class FileReading {
 public:
  FileReading(const ImportRequest& request, unsigned threads)
      : request_(request), threads_(threads), spool_(request.memory_budget) {}
  FileReading(const FileReading&) = delete;
  FileReading& operator=(const FileReading&) = delete;
  /// Stops work that nobody will take.
  ~FileReading() { abandoned_ = true; }

  /// Optional.
  void begin();
  /// The bytes of all the files, once it has begun.
  std::size_t size() const { return size_; }
  /// Whether it has begun in the background, and is sure to end in a moment. A pipe never is.
  bool is_brief() const { return brief_; }
  /// Works once.
  ParsedFiles take_files();
  const std::vector<Message>& warnings() const { return listing_.warnings; }

 private:
  /// Returns whether they are all regular files, whose sizes are known.
  bool list();
  ParsedFiles parse();

  const ImportRequest& request_;
  unsigned threads_;
  Spool spool_;
  Report listing_;
  std::vector<std::string> paths_;
  std::vector<std::pair<std::size_t, std::size_t>> by_size_;  ///< With the index of each path.
  std::size_t size_ = 0;
  bool brief_ = false;
  std::atomic<bool> abandoned_ = false;
  std::future<ParsedFiles> files_;  ///< Last, so that its work ends before the rest goes.
};

}  // namespace tuos
