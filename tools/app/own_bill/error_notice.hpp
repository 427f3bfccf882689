#pragma once

#include "billing/comparison/comparison.hpp"
#include "domain/reference.hpp"
#include "tools/io/documents/document.hpp"

namespace tuos {

/// By when a member must tell the operator of an error in a statement.
struct NoticeTerms {
  RunKind statement = RunKind::final;
  Date received;
  bool receipt_is_known = false;  ///< If it is not, `received` is the earliest day that it can have been.
  Date last_day;

  NoticeTerms(Period period, RunKind kind, std::optional<Date> came, const Rulebook& rules);
  std::string clause() const;
  /// One or two sentences.
  std::string deadline(Date today) const;
};

/// The lines that differ, with their causes: for one account, or for all if that is empty.
Table difference_table(const Comparison& comparison, const std::string& account = "");
Table worst_table(const Comparison& comparison, const std::string& account = "");

/// A draft for the member to check, sign and send.
Document error_notice(const Comparison& comparison, const std::string& account, const std::string& name, Period period,
                      const NoticeTerms& terms, Date today);

}  // namespace tuos
