#include "billing/prudential/initial_assessment.hpp"

#include <algorithm>

#include "billing/prudential/maximum_exposure.hpp"
#include "domain/advice.hpp"

namespace tuos {
namespace {

bool lacks_assessment(const Books& books, const std::string& member, Moment at) {
  const Timed<Notice>* standing = books.cash.standing(member, at);
  if (books.cash.exempt(member, at) || books.cash.has_left(member, at) ||
      (standing != nullptr && standing->kind == NoticeKind::deregistration))
    return false;
  const int year = at.date().year();
  return maximum_exposure(books, member, year).basis.empty() &&
         (!can_assess(books, year + 1) || maximum_exposure(books, member, year + 1).basis.empty());
}

bool was_billed(const Books& books, const std::string& member) {
  return std::any_of(books.runs.rbegin(), books.runs.rend(),
                     [&](const RunBills& run) { return run.members().contains(member); });
}

}  // namespace

std::set<std::string> buyers_to_assess(const Books& books, Moment at) {
  const Register& parties = books.reference.parties;
  ByName<std::set<std::string>> accounts;
  for (const Date day : {at.date(), eternity}) {
    for (const Account& each : parties.accounts(day)) {
      if (each.category == Category::customer) accounts[each.member].insert(each.id);
    }
  }
  const Lazy<std::set<std::string>> with_nodes([&] {
    std::set<std::string> all;
    for (const Date day : {at.date(), eternity}) {
      for (const Node& node : parties.nodes(day)) all.insert(node.account);
    }
    return all;
  });
  const auto has_nodes = [&](const std::string& account) { return with_nodes->contains(account); };
  std::set<std::string> buyers;
  for (const auto& [member, own] : accounts) {
    if (lacks_assessment(books, member, at) && (std::ranges::any_of(own, has_nodes) || !was_billed(books, member)))
      buyers.insert(member);
  }
  return buyers;
}

Message caution_first_trading(const Books& books, const Account& account, Moment at) {
  const std::string& member = account.member;
  if (account.category != Category::customer || books.runs.empty() || was_billed(books, member) ||
      !lacks_assessment(books, member, at))
    return "";
  return compose("{} would begin to buy with no assessment of its security (WESM Rules 3.15.2.1); first {}{}", member,
                 books.reference.parties.knows_member(member) ? "" : "import its account alone, and then ",
                 advice(Op::member_project, {{"member", member}}));
}

}  // namespace tuos
