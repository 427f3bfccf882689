#pragma once

#include "billing/bank/bank_book.hpp"

namespace tuos {

/// What an entry's text and accounts point to.
struct Clues {
  std::vector<Position> records;  ///< Those whose reference it has, or that are matched to an entry whose it has.
  std::vector<Position> lists;    ///< The batches whose payment files it names.
  std::vector<Position> payouts;  ///< The batches that paid out the runs which it names.
  ByName<std::string> members;    ///< Each with what points to it for certain.
  ByName<Money> billed;           ///< What those members were to pay on the runs whose statements it names.
  std::set<std::string> alike;    ///< The members that it seems to name.
  std::set<std::string> words;    ///< Squeezed.
  bool only_by_account = true;    ///< Nothing but the payer's account points to a member.

  bool says(std::initializer_list<const char*> any) const {
    return std::ranges::any_of(any, [this](const char* each) { return words.contains(each); });
  }
};

/// Looks up references in time that does not grow with their number. Banks break lines anywhere and drop punctuation,
/// so a reference is found as any run of an entry's words that has its letters and digits.
class ClueFinder {
 public:
  using ReadRun = std::function<Run(const RunId&)>;

  /// The books must outlive it.
  ClueFinder(const Books& books, const BankBook& book, ReadRun read_run);

  /// For a record that is being made, or an entry that is being matched to it.
  void note(const std::string& reference, Position record);

  Clues in(const BankEntry& entry) const;

 private:
  void look_up(const std::string& phrase, Clues& clues, std::set<std::pair<std::string, RunId>>& named) const;

  const Books& books_;
  ReadRun read_run_;
  std::unordered_map<std::string, std::vector<Position>> records_;
  std::unordered_map<std::string, Position> lists_;
  std::unordered_map<std::string, std::set<Position>> payouts_;  ///< By run.
  std::unordered_map<std::string, std::string> payment_references_;
  std::unordered_map<std::string, std::string> names_;
  std::unordered_map<std::string, RunId> series_;  ///< By the start of their statements' numbers.
  mutable std::map<RunId, ByName<std::string>> members_by_statement_;
};

}  // namespace tuos
