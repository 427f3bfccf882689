#pragma once

#include "billing/cash/ledger.hpp"
#include "domain/advice.hpp"
#include "tools/app/cash/ledger_reports.hpp"
#include "tools/app/gate/answers.hpp"

namespace tuos {

/// The ledger for a question, and the start of its answer.
struct AskedLedger {
  AskedLedger(Books all, const LedgerTime& time)
      : books(std::move(all)),
        ledger(books, {time.as_it_stood ? time.at : books.known_until(time.at)}),
        report(answer_at(ledger.horizon().text())) {
    if (!time.as_it_stood) report.warn(later_records(books, time.at, input("on", time.at.text())));
  }

  Books books;
  Ledger ledger;
  Report report;
};

}  // namespace tuos
