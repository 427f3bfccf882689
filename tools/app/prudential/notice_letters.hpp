#pragma once

#include "billing/cash/ledger.hpp"
#include "events/log.hpp"
#include "projections/log_view.hpp"
#include "tools/io/documents/letter.hpp"

namespace tuos {

/// Makes letters about security from the log as it stood when each was decided, so they are the same whenever they are
/// made. Those of one batch share their work.
class NoticeLetters {
 public:
  /// Both must outlive it.
  NoticeLetters(const Log& log, const LogView& now) : log_(log), now_(now) {}

  Document document(const Timed<Notice>& notice);
  std::string text(const Timed<Notice>& notice);
  /// Rules 3.15.2.3.
  Document end_of_exemption(const Timed<MemberRuling>& ruling);

 private:
  /// The log and the books at one position and time.
  struct Basis {
    Basis(const LogView& view, const Head& log_head, Moment time);

    LogView then;
    Head head;
    Moment at;
    Books books;
    Lazy<Ledger> ledger;
    Lazy<ByName<std::string>> names;
  };

  const Basis& basis_at(Position position, Moment at);
  Timed<Notice> as_issued(Timed<Notice> notice) const;
  Letterhead letterhead(const Timed<Notice>& notice);
  Table figures(const Timed<Notice>& notice);
  static Table figures(const Basis& basis, const std::string& member, bool of_maximum);

  const Log& log_;
  const LogView& now_;
  std::unique_ptr<const Basis> basis_;
};

}  // namespace tuos
