#pragma once

#include <future>
#include <list>
#include <mutex>

#include "tools/server/forms.hpp"

namespace tuos {

/// What the server remembers between a form, its review and its confirmation: the files that came with it, and the
/// answer that it got. It keeps the latest of each token for an hour. Threads may share it.
class FormMemory {
 public:
  void keep_files(const std::string& token, const std::string& form, SentFiles files);
  /// None if they are no longer kept.
  SentFiles files_of(const std::string& token, const std::string& form);

  /// The same form again gets the first answer, and waits for it if need be. A failure is not remembered.
  HttpResponse answer_once(const std::string& token, const std::string& form,
                           const std::function<HttpResponse()>& answer);

 private:
  template <class Value>
  class Recent {
   public:
    const Value* find(const std::string& token, const std::string& form);
    void add(const std::string& token, const std::string& form, Value value, std::size_t most);
    void erase(const std::string& token, const std::string& form);

   private:
    struct Entry {
      std::string form;
      std::chrono::steady_clock::time_point added;
      Value value;
    };
    ByName<std::list<Entry>> by_token_;
  };

  std::mutex mutex_;
  Recent<SentFiles> files_;
  Recent<std::shared_future<HttpResponse>> answers_;
};

}  // namespace tuos
