#include "tools/server/form_memory.hpp"

namespace tuos {

template <class Value>
const Value* FormMemory::Recent<Value>::find(const std::string& token, const std::string& form) {
  const auto oldest = std::chrono::steady_clock::now() - std::chrono::hours(1);
  for (auto& entry : by_token_) entry.second.remove_if([&](const Entry& each) { return each.added < oldest; });
  const std::list<Entry>& own = value_in(by_token_, token);
  const auto found = std::ranges::find(own, form, &Entry::form);
  return found == own.end() ? nullptr : &found->value;
}

template <class Value>
void FormMemory::Recent<Value>::add(const std::string& token, const std::string& form, Value value, std::size_t most) {
  std::list<Entry>& own = by_token_[token];
  own.push_front({form, std::chrono::steady_clock::now(), std::move(value)});
  if (own.size() > most) own.pop_back();
}

template <class Value>
void FormMemory::Recent<Value>::erase(const std::string& token, const std::string& form) {
  by_token_[token].remove_if([&](const Entry& each) { return each.form == form; });
}

void FormMemory::keep_files(const std::string& token, const std::string& form, SentFiles files) {
  constexpr std::size_t most_forms = 4;
  const std::lock_guard lock(mutex_);
  files_.add(token, form, std::move(files), most_forms);
}

SentFiles FormMemory::files_of(const std::string& token, const std::string& form) {
  const std::lock_guard lock(mutex_);
  const SentFiles* kept = files_.find(token, form);
  return kept == nullptr ? SentFiles() : *kept;
}

HttpResponse FormMemory::answer_once(const std::string& token, const std::string& form,
                                     const std::function<HttpResponse()>& answer) {
  constexpr std::size_t most_answers = 20;
  std::unique_lock lock(mutex_);
  if (const auto* first = answers_.find(token, form)) {
    const std::shared_future<HttpResponse> given = *first;
    lock.unlock();
    return given.get();
  }
  std::promise<HttpResponse> promised;
  answers_.add(token, form, promised.get_future().share(), most_answers);
  lock.unlock();
  try {
    HttpResponse response = answer();
    promised.set_value(response);
    lock.lock();
    files_.erase(token, form);
    return response;
  } catch (...) {
    promised.set_exception(std::current_exception());
    lock.lock();
    answers_.erase(token, form);
    throw;
  }
}

}  // namespace tuos
