#include "billing/bank/clues.hpp"

#include "billing/statements/draw_up.hpp"

namespace tuos {
namespace {

constexpr std::size_t serial_digits = 7;
constexpr std::size_t longest_phrase = 64;
constexpr std::size_t most_words = 8;

std::vector<std::string> squeezed_words(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char each : text) {
    const std::string kept = squeezed({&each, 1});
    if (kept.empty() && !words.back().empty()) words.emplace_back();
    words.back() += kept;
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

void for_each_phrase(std::string_view text, const std::function<void(const std::string&)>& visit) {
  const std::vector<std::string> words = squeezed_words(text);
  for (std::size_t first = 0; first < words.size(); ++first) {
    std::string phrase;
    for (std::size_t next = first; next < std::min(words.size(), first + most_words); ++next) {
      phrase += words[next];
      if (phrase.size() > longest_phrase) break;
      visit(phrase);
    }
  }
}

}  // namespace

ClueFinder::ClueFinder(const Books& books, const BankBook& book, ReadRun read_run)
    : books_(books), read_run_(std::move(read_run)) {
  for (const auto& [event, each] : book.items) {
    note(each.reference, event);
    if (each.kind == ItemKind::payout || each.kind == ItemKind::refund)
      lists_[squeezed(payment_file_id(each.batch))] = each.batch;
  }
  Position batch = 0;
  for (const Timed<Payout>& each : books.cash.payouts) {
    if (std::exchange(batch, each.batch) != each.batch) payouts_[squeezed(each.run.text())].insert(each.batch);
  }
  for (const BankBook::Line& line : book.lines) {
    for (const BankMatch& each : line.matches) {
      if (each.as == MatchedAs::record) note(line.entry.reference, each.record);
    }
  }
  for (const auto& [member, name] : books.reference.parties.member_names()) {
    payment_references_[payment_reference(member)] = member;
    names_[squeezed(member)] = names_[squeezed(name)] = member;
  }
  for (const RunBills& run : books.runs) {
    const std::string number = squeezed(statement_number(run.id, 0));
    if (!run.given) series_[number.substr(0, number.size() - serial_digits)] = run.id;
  }
}

void ClueFinder::note(const std::string& reference, Position record) {
  const std::string key = squeezed(reference);
  // A short number could be any part of a date.
  if (key.size() > 4 || key.find_first_not_of("0123456789") != std::string::npos) records_[key].push_back(record);
}

void ClueFinder::look_up(const std::string& phrase, Clues& clues,
                         std::set<std::pair<std::string, RunId>>& named) const {
  if (const auto* found = find_in(records_, phrase)) std::ranges::copy(*found, std::back_inserter(clues.records));
  if (const auto* found = find_in(lists_, phrase)) clues.lists.push_back(*found);
  if (const auto* found = find_in(payouts_, phrase)) std::ranges::copy(*found, std::back_inserter(clues.payouts));
  if (const auto* found = find_in(payment_references_, phrase)) {
    clues.members[*found] = "its payment reference";
    clues.only_by_account = false;
  }
  if (phrase.size() <= serial_digits) return;
  if (const auto* found = find_in(books_.reference.office.bank_accounts, phrase);
      found != nullptr && found->value.holder != operator_account && found->value.days.to == eternity)
    clues.members.try_emplace(found->value.holder, "its account " + found->value.number);
  const RunId* run = find_in(series_, phrase.substr(0, phrase.size() - serial_digits));
  if (run == nullptr) return;
  const auto [members, is_first] = members_by_statement_.try_emplace(*run);
  if (is_first) {
    for (const Statement& each : read_run_(*run).statements) members->second[squeezed(each.number)] = each.member;
  }
  const std::string* member = find_in(members->second, phrase);
  if (member == nullptr) return;
  clues.members[*member] = "the number of its statement on " + run->text();
  clues.only_by_account = false;
  if (named.emplace(*member, *run).second) clues.billed[*member] -= value_in(books_.run(*run).members(), *member).net();
}

Clues ClueFinder::in(const BankEntry& entry) const {
  Clues clues;
  std::set<std::pair<std::string, RunId>> named;
  for_each_phrase(entry.text, [&](const std::string& phrase) { look_up(phrase, clues, named); });
  look_up(squeezed(entry.reference), clues, named);
  for_each_phrase(entry.party + " . " + entry.text + " . " + entry.code, [&](const std::string& phrase) {
    clues.words.insert(phrase);
    if (const auto* found = find_in(names_, phrase)) clues.alike.insert(*found);
  });
  for (const std::string& each : entry.party_accounts) {
    const BankAccount* payer = books_.reference.office.account(each);
    if (payer != nullptr && payer->days.contains(entry.booked.date()))
      clues.members.try_emplace(payer->holder, "its account " + payer->number);
  }
  for (std::vector<Position>* found : {&clues.records, &clues.lists, &clues.payouts}) {
    std::ranges::sort(*found);
    found->erase(std::ranges::unique(*found).begin(), found->end());
  }
  return clues;
}

}  // namespace tuos
