#pragma once

#include "tools/server/form_memory.hpp"
#include "tools/server/pages/visit.hpp"
#include "tools/server/reply_memory.hpp"

namespace tuos {

/// One request of a token that may use its route, with its body read.
class Asking {
 public:
  /// The session has the request's time. All that it is given must outlive it.
  Asking(Session session, ReplyMemory& memory, Visit& visit, bool as_page, std::string receipt_key);

  /// Performs the operation, and writes its reply as a page, a file or JSON. Throws as the operation does.
  HttpResponse answer(const std::vector<SentFile>& files);
  /// Only tries a step, and gives what it would do.
  Reply review(const std::vector<SentFile>& files);
  /// Puts the page of the thing that the step is about into the visit, if the inputs name one that is there to see.
  void find_context();

 private:
  /// They are judged by the head, so that an earlier position brings back none. A stream outlasts the request's token.
  struct Rights {
    Rights(Token given, LogView head) : token(std::move(given)), now(std::move(head)) {}

    const Token token;
    const LogView now;
    const Viewer viewer{token, now};
  };

  Reply perform_for(const Visit& visit, const std::vector<SentFile>& files, bool only_review,
                    const std::function<void(Reply&, const Call&)>& then = nullptr);

  Session session_;
  ReplyMemory& memory_;
  Visit& visit_;
  bool as_page_;
  std::string receipt_key_;
  Position size_;
  std::shared_ptr<const Rights> rights_;
};

/// An error as the API gives it, with each request that it points to.
std::string error_document(const Visit& visit, const Message& given);

constexpr const char* html_type = "text/html; charset=utf-8";
constexpr const char* json_type = "application/json";

}  // namespace tuos
