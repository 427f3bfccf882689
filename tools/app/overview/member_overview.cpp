#include "billing/bank/cash_items.hpp"
#include "billing/prudential/standing.hpp"
#include "events/in_force.hpp"
#include "events/json.hpp"
#include "projections/outbox.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/history.hpp"
#include "tools/app/gate/recording.hpp"
#include "tools/app/overview/overview.hpp"
#include "tools/app/prudential/exposure.hpp"
#include "tools/app/prudential/securities.hpp"
#include "tools/app/status/member_position.hpp"
#include "tools/app/status/survey.hpp"
#include "tools/app/status/worklist.hpp"
#include "tools/app/trading/register_listing.hpp"

namespace tuos {
namespace {

Table rows_where(const Table& table, const char* column, const std::function<bool(const std::string&)>& wanted) {
  Table own = table;
  own.drop_rows([&, index = table.index_of(column)](const auto& row) { return !wanted(row[index]); });
  return own;
}

void show_register(const Look& look, const std::string& member, Report& report) {
  const Reference& reference = look.now.reference();
  const auto is_it = [&](const std::string& id) { return id == member; };
  // Between its periods of trading a member has no nodes, and is then shown with those of the last day that it had.
  Date day = dawn;
  for (const auto& [id, history] : reference.parties.roster().nodes) {
    for (const NodeEntry& entry : history.entries) {
      const Date last = std::clamp(look.today(), entry.days.from, entry.days.to);
      if (last <= look.today() && reference.parties.holder(entry.node.account, last).member == member)
        day = std::max(day, last);
    }
  }
  const auto is_its = [&](const std::string& account) {
    return reference.parties.holder(account, look.today()).member == member;
  };
  Table nodes = rows_where(list_nodes(reference, look.today()).data, "account", is_its);
  const bool is_earlier = nodes.empty() && day != dawn;
  if (is_earlier)
    nodes = rows_where(list_nodes(reference, day).data, "account",
                       [&](const std::string& id) { return reference.parties.holder(id, day).member == member; });
  report.show(rows_where(list_accounts(reference, look.today()).data, "member", is_it)
                  .view({"account", "name", "category", "indirect_member", "withholding_agent", "tax_holiday",
                         "non_vatable", "zero_rated"}),
              "Accounts");
  report.show(nodes.view({"node", "account", "kind", "region", "capacity_mw", "zone", "meter"}),
              is_earlier ? "Nodes, until " + day.text() : "Nodes");
  report.show(rows_where(list_securities(look.now, look.today()).data, "member", is_it)
                  .view({"security", "form", "value", "from", "to", "state"}),
              "Securities");
  Table contacts{{"email"}, {"name"}};
  for (const Recorded<Contact>& each : contacts_of(reference.parties, member))
    contacts.add({each.value.email, each.value.name});
  if (contacts.empty()) report.say("No contact is recorded, so no letter is emailed.");
  report.show(std::move(contacts), "Contacts");
}

std::string entry_text(const Event& event) {
  const Json body = Json::parse(event.body);
  std::string text = heading_for(event.type);
  std::ranges::replace(text, '-', ' ');
  if (const Json* held = body.find("held")) return held->boolean() ? "Payouts held" : "Payouts released";
  for (const char* name : {"kind", "ruling", "change", "move", "email", "bank_account", "run", "reference"}) {
    if (const Json* value = body.find(name); value != nullptr && value->kind() == Json::Kind::text)
      text += ", " + value->text();
  }
  return text;
}

void add_member_steps(const Look& look, const Ledger& ledger, const std::string& member, Reply& reply) {
  const CashRecords& cash = look.now.cash();
  const auto add = [&](const char* text, const char* path) {
    reply.links.push_back({text, path, {{"member", member}}});
  };
  add("Add or end a contact", "/member/contact");
  reply.links.push_back({"Make a token", "/token/create", {{"member", member}, {"role", "member"}}});
  cash.hold_on(member, look.at) != nullptr ? add("Release its payouts", "/member/release")
                                           : add("Hold its payouts", "/member/hold");
  cash.exempt(member, look.at) ? add("Cancel its exemption", "/member/unexempt") : add("Exempt it", "/member/exempt");
  add("Assess it", "/member/project");
  const Timed<Notice>* standing = cash.standing(member, look.at);
  if (cash.has_left(member, look.at) || (standing != nullptr && standing->kind == NoticeKind::deregistration)) {
    add("Register it again", "/member/return");
  } else if (standing != nullptr && standing->kind == NoticeKind::suspension) {
    add("Reinstate it", "/member/reinstate");
    add("Deregister it", "/member/deregister");
  } else {
    add("Suspend it", "/member/suspend");
    add("Record that it leaves", "/member/leave");
  }
  if (ledger.prepaid(member).positive()) add("Refund its prepayment", "/payment/refund");
  if (!ledger.debts(member).empty()) {
    add("Defer a debt", "/defer");
    add("Waive interest", "/waive");
    add("Write off a debt", "/write-off");
  }
  for (const auto& [text, path] : {std::pair("Statements", "/statements"),
                                   {"Ledger", "/ledger"},
                                   {"Payments", "/ledger/payments"},
                                   {"Security", "/prudential"},
                                   {"Exposure", "/exposure"},
                                   {"Notices", "/notices"},
                                   {"Letters", "/letters"},
                                   {"Certificates", "/tax/certificates"}})
    add(text, path);
}

}  // namespace

Reply member_list(const Look& look) {
  const Books books = books_of(look.now);
  const Ledger ledger = Ledger::as_known(books, look.at);
  const Register& parties = look.now.reference().parties;
  const ByName<std::string> names = parties.member_names();
  const ByName<Money> owed = ledger.owed();
  Table table{{"member"},
              {"name"},
              {"state"},
              {"owes", Cells::decimal},
              {"owed", Cells::decimal},
              {"prepaid", Cells::decimal},
              {"exposure", Cells::decimal},
              {"trading_limit", Cells::decimal},
              {"contact"}};
  for (const std::string& member : books.members(eternity)) {
    const Standing standing(books, ledger, member, look.at);
    const bool is_overdue =
        std::ranges::any_of(ledger.debts(member), [&](const Debt& each) { return each.due_now() < look.at; });
    const std::string special = state_of(books.cash, member, standing, look.at);
    const std::string state = !special.empty() && special != "exempt"          ? special
                              : is_overdue                                     ? "overdue"
                              : standing.shortfall().positive()                ? "over its limit"
                              : books.cash.hold_on(member, look.at) != nullptr ? "payouts held"
                              : special.empty()                                ? "in order"
                                                                               : special;
    table.add({member, value_in(names, member), state, standing.unpaid.text(), value_in(owed, member).text(),
               standing.prepaid.text(), standing.exposure().text(),
               standing.exempt ? "" : standing.trading_limit.text(), yes_no(!contacts_of(parties, member).empty())});
  }
  Reply reply = listing(std::move(table), "No member is registered.", answer_on(books, look.at));
  reply.links = {{"Security", "/prudential"},        {"Exposure", "/exposure"},
                 {"Debts by age", "/ledger/ageing"}, {"Securities", "/security/list"},
                 {"Accounts", "/register/accounts"}, {"Nodes", "/register/nodes"},
                 {"Tokens", "/token/list"}};
  return reply;
}

Reply member_home(const Look& look, const std::string& member) {
  require_member(look.now, member);
  const Reference& reference = look.now.reference();
  const bool is_own = !look.viewer.is_staff();
  MemberPosition position(look.now, member, look.at, is_own);
  Reply reply = std::move(position.report);
  show_work(member_work(look.now, look.at, member), reply.report);
  const std::string name = value_in(reference.parties.member_names(), member);
  reply.title = name.empty() || name == member ? member : fmt::format("{} ({})", name, member);
  reply.headline = position.headline;
  if (is_own) reply.facts = {{"How to pay", how_to_pay(reference, member, look.today())}};
  return reply;
}

Reply member_page(const Look& look, const std::string& member) {
  Reply reply = member_home(look, member);
  const Details& details = value_in(look.now.reference().tax.details, member).value;
  reply.facts.insert(reply.facts.begin(), {{"Legal name", details.name},
                                           {"Address", details.address},
                                           {"Tax number", details.tax_number},
                                           {"Signatory", details.signatory},
                                           {"Is paid to", details.how_to_pay}});
  show_register(look, member, reply.report);
  History history;
  for (const Event& event : look.now.sparse_events()) {
    const EventType type = type_of(event);
    if (event.subject != member ||
        (!is_cash_event(type) && type != EventType::contact && type != EventType::details &&
         type != EventType::bank_account) ||
        !look.viewer.sees(event))
      continue;
    history.add(event, entry_text(event) + (look.now.is_voided(event.position) ? " (withdrawn)" : ""));
  }
  history.show_in(reply.report);
  const Books books = books_of(look.now);
  add_member_steps(look, Ledger::as_known(books, look.at), member, reply);
  return reply;
}

std::string how_to_pay(const Reference& reference, const std::string& member, Date today) {
  std::string told = value_in(reference.tax.details, operator_account).value.how_to_pay;
  const BankAccount account = value_in(reference.office.in_use(BankUse::main, today), operator_account);
  if (told.empty() && !account.number.empty())
    told = fmt::format("{}, account {} at {}", account.name, account.number, account.bank);
  return told.empty()
             ? "The market operator has recorded no account to pay into; ask it."
             : fmt::format("{}. Give the statement's number as the reference, or {}.", told, payment_reference(member));
}

}  // namespace tuos
