#pragma once

#include "billing/bank/clues.hpp"
#include "domain/message.hpp"

namespace tuos {

/// What is to be done with an entry, or with a part of it.
struct Allotment {
  enum class Does : std::uint8_t {
    link,     ///< To a record that is in the books.
    undo,     ///< Such a record: a receipt has bounced, or a payout or a refund has come back.
    receive,  ///< As a new receipt of the member's.
    deposit,  ///< As a new cash security of the member's.
    post      ///< As something that is no member's.
  };
  Does does = Does::link;
  Money amount;  ///< With the entry's sign.
  Position record = 0;
  std::string member;
  std::string grounds;
  MatchedAs as = MatchedAs::record;
};

/// Decides what an entry is. Only a match that is certain is proposed, and docs/bank.md lists which are.
class Matcher {
 public:
  /// Both must outlive it.
  Matcher(const Books& books, const BankBook& book, ClueFinder::ReadRun read_run);

  /// For a record that is being made, under its own reference and that of its entry.
  void note(const CashItem& item, const std::string& entry_reference);

  /// Parts that add up to the entry, or none.
  std::vector<Allotment> certain(const BankBook::Line& line) const;

  /// The likeliest step for an entry that has no certain match, with why it is likely; or nothing.
  Message suggestion(const BankBook::Line& line) const;

  /// The member's records that no entry has shown and that lie within some days of one, the nearest first.
  std::vector<const BankBook::Item*> waiting(const std::string& member, const BankEntry& entry) const;

  /// The lines of a payment file.
  std::vector<const BankBook::Item*> lines_of(Position batch) const;

  /// How an entry of this sign answers a record: it shows it, undoes it, or shows an undoing that was keyed by hand.
  std::optional<Allotment> answer_to(const BankBook::Item& item, bool is_credit) const;

 private:
  std::vector<Allotment> by_reference(const BankBook::Line& line, const Clues& clues) const;
  std::vector<Allotment> by_payer(const BankBook::Line& line, const Clues& clues) const;
  std::optional<Allotment> from_member(const BankEntry& entry, const std::string& member, Money amount,
                                       const Clues& clues) const;

  const Books& books_;
  const BankBook& book_;
  ClueFinder finder_;
  ByName<std::multimap<Date, Position>> by_member_;  ///< The records that no entry had shown at first.
  std::multimap<Money, Position> by_amount_;         ///< The same.
  std::set<std::pair<std::string, Money>> sent_;     ///< All that went out, by member.
  std::map<Position, std::vector<Position>> by_batch_;
  std::map<std::pair<bool, std::string>, Position> undoings_;  ///< By whether it is a return, and by reference.
  Lazy<std::multimap<Money, std::string>> debtors_;
};

}  // namespace tuos
