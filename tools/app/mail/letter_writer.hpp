#pragma once

#include "projections/letters.hpp"
#include "tools/app/billing/run_documents.hpp"
#include "tools/app/prudential/notice_letters.hpp"

namespace tuos {

/// Puts letters into words. Those about one run share its recomputation.
class LetterWriter {
 public:
  /// Both must outlive it.
  LetterWriter(const Log& log, const LogView& now) : now_(now), notices_(log, now) {}

  Document document(const Letter& letter, Date today);
  /// The letter as a PDF, or for a run the member's statements.
  std::vector<Attachment> files(const Letter& letter, const Document& written);
  /// Where the site shows what it is about.
  static std::pair<std::string, std::vector<Input>> page_of(const Letter& letter);

 private:
  Document addressed(const Letter& letter, std::string title, std::string clause, bool pays = false) const;
  const Run& run_of(const Letter& letter);
  Document on_statements(const Letter& letter);
  Document on_withdrawal(const Letter& letter);
  Document on_decision(const Letter& letter) const;
  Document on_claim(const Letter& letter) const;
  Document on_payout(const Letter& letter);
  Document on_declarations(const Letter& letter, Date today) const;

  const LogView& now_;
  NoticeLetters notices_;
  Lazy<ByName<std::string>> names_{[this] { return now_.reference().parties.member_names(); }};
  std::optional<Run> run_;
  std::pair<Position, ByName<NetPosition>> positions_;  ///< At the issue of one run.
  std::pair<Position, ByName<BankAccount>> payees_;     ///< As they were at one payout.
  std::unique_ptr<const RunDocuments> statements_;
};

/// The letters to one member or to all, the latest first, with how each was delivered. With a folder it writes them.
Report list_letters(const Log& log, const LogView& now, const std::string& member, Date today,
                    const std::string& folder);

/// Refuses, as not found, one that is not to that member.
Letter find_letter(const LogView& now, Position event, const std::string& member, Date today);

}  // namespace tuos
