#pragma once

#include <list>
#include <mutex>

#include "tools/server/pages/visit.hpp"

namespace tuos {

/// The latest replies about issued runs. Such a reply follows from the question, the asker's rights and the undated
/// events, which are all in its key, so one that is given again is the one that would be worked out. Threads may share
/// it.
class ReplyMemory {
 public:
  /// `now` is the log's head, by which rights are judged.
  Reply answer(const Visit& visit, Call& call, const LogView& now);

 private:
  struct Entry {
    std::string key;
    std::shared_ptr<const Reply> reply;
    std::size_t size = 0;
  };

  std::shared_ptr<const Reply> find(const std::string& key);
  void add(Entry entry);

  std::mutex mutex_;
  std::list<Entry> entries_;  ///< The last used first.
  std::size_t size_ = 0;
};

}  // namespace tuos
