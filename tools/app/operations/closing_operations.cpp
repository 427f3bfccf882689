// Closing a month's books.

#include "domain/advice.hpp"
#include "tools/app/accounts/closing.hpp"
#include "tools/app/operations/call.hpp"
#include "tools/app/operations/subjects.hpp"

namespace tuos {
namespace {

Reply with_close_links(Reply reply) {
  reply.links = {{"Closed months", "/close/list"},   {"Journal", "/ledger/entries"},
                 {"Trial balance", "/ledger/trial"}, {"Changes since", "/close/changes"},
                 {"Tax papers", "/tax/papers"},      {"Reopen a month", "/close/reopen"}};
  return reply;
}

Reply do_close(const Call& call) { return with_close_links(close_month(call.session(), *call.period("month"))); }
Reply do_close_list(const Call& call) { return with_close_links(list_closes(call.view(), call.at().date())); }
Reply do_close_changes(const Call& call) { return with_close_links(changes_since_closing(call.view())); }
Reply do_reopen(const Call& call) {
  return with_close_links(reopen_month(call.session(), *call.period("month"), call.text("reason")));
}

}  // namespace

std::vector<Operation> closing_operations() {
  constexpr Field month = argument("month", Takes::period, "A calendar month, such as 2026-07").called("MONTH");
  return {
      step("close", "Check a calendar month's books, and fix its journal", "2026-07", {month}, do_close)
          .titled("Close a month"),
      question("close list", "The months that are closed, or were and have been reopened", "", {}, do_close_list)
          .titled("Closed months"),
      question("close changes", "All that has changed in the figures of closed months", "", {}, do_close_changes)
          .titled("Changes since closing"),
      step("close reopen", "Open the latest closed month again", R"(2026-07 --reason "Closed too soon")",
           {month, usual::reason}, do_reopen)
          .titled("Reopen a month"),
  };
}

}  // namespace tuos
