#pragma once

#include "projections/bank.hpp"
#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {

/// Appends matches and what they make, and keeps the reconciler in step.
class MatchRecorder {
 public:
  /// All must outlive it. `view` is the reconciler's.
  MatchRecorder(UnitOfWork& work, const LogView& view, Reconciler& bank) : work_(work), view_(view), bank_(bank) {}

  /// Throws a Refusal, having appended nothing, if the books do not allow a reversal or a return among the parts.
  void record(const BankBook::Line& line, const std::vector<Allotment>& parts, const Source& source = {},
              const std::string& security = "");

  /// Raises the cautions on what it has recorded, and refuses books that cannot be drawn up.
  void finish();

 private:
  /// A record with its item, before either has a position.
  struct Made {
    Event event;
    CashItem item;
    std::optional<Moment> dated;
  };

  Made undoing(const BankEntry& entry, const Allotment& part) const;
  void require_undoable(const BankEntry& entry, const std::vector<Allotment>& parts) const;
  Made receipt(const BankEntry& entry, const Allotment& part);
  std::optional<Made> redated(const BankBook::Line& line, const Allotment& part);
  LogView so_far() const { return view_.with(appended_); }
  void append(Event event, const Source& source, std::optional<Moment> dated = {});

  UnitOfWork& work_;
  const LogView& view_;
  Reconciler& bank_;
  std::vector<Event> appended_;  ///< Those that bear on the books.
  std::set<std::string> references_;
  std::vector<Receipt> untimed_;
};

}  // namespace tuos
