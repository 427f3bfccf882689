#pragma once

#include <optional>

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/letterhead.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Which notices are meant, and where their letters go.
struct NoticeChoice {
  std::string member;
  std::optional<NoticeKind> kind;
  Delivery delivery = Delivery::hand;
  std::string folder;

  bool has(const Notice& notice) const {
    return (member.empty() || notice.member == member) && (!kind || notice.kind == *kind);
  }
};

/// The notices that are due or unmet, or with `all` every one ever issued. With a folder, also writes the letters of
/// those that were issued.
Report list_notices(const Session& session, const NoticeChoice& choice, bool all);

/// Records each notice that is due, once, and with a folder writes its letter.
Report issue_notices(const Session& session, const NoticeChoice& choice);

/// A suspension, revocation or deregistration that the operator decides on itself (Rules 3.14.11.2(b), 3.15.8).
Report decide_standing(const Session& session, const NoticeChoice& choice, const std::string& reason);

/// Records that a notice reached its member only at the session's time, which moves its deadline (Rules 9.6.2).
Report record_late_receipt(const Session& session, Position notice, const std::string& reason);

}  // namespace tuos
