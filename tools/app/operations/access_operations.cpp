// Who may use the site, who approves, and whether the server is sound.
#include "tools/app/access/approvals.hpp"
#include "tools/app/access/tokens.hpp"
#include "tools/app/audit/doctor.hpp"
#include "tools/app/cash/payment_files.hpp"
#include "tools/app/operations/performing.hpp"
#include "tools/app/operations/routes.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

Reply do_token_create(const Call& call) {
  Token token{call.text("name"), *call.choice<Role>("role"), call.list("member"), "", call.date("expires")};
  if (token.expires && *token.expires < clock_now().date()) throw UsageError("{} is in the past", input("expires"));
  const std::size_t members = token.members.size();
  if (goes_by_register(token.role)) {
    if (members > 0 || !call.has("party")) {
      throw UsageError("the role {} goes by the register, so give {} and no {}", name_of(token.role), input("party"),
                       input("member"));
    }
    token.members = {call.text("party")};
  } else if (call.has("party")) {
    throw UsageError("{} is only for the roles metering-provider, network-provider and indirect-member",
                     input("party"));
  } else if (token.role == Role::member ? members != 1 : (token.role == Role::metering) != (members > 0)) {
    throw UsageError("give one {} for a member, one or more for a metering provider, and none for other roles",
                     input("member"));
  }
  return create_token(call.session(), std::move(token));
}

Reply do_token_revoke(const Call& call) { return revoke_token(call.session(), call.text("name"), call.text("reason")); }

Reply do_token_list(const Call& call) { return list_tokens(call.session()); }

Reply do_me(const Call& call) {
  const Token& token = call.visitor->token;
  Table table{{"name"}, {"role"}, {"members"}};
  table.add({token.name, name_of(token.role), joined(token.members)});
  Report report;
  report.add(std::move(table));
  return report;
}

Reply do_routes(const Call& call) {
  std::vector<TableColumn> columns{{"method"}, {"route"}, {"command"}};
  for (const std::string_view role : all_names<Role>) columns.push_back({std::string(role)});
  Table matrix(columns);
  Table pages{{"route"}, {"what"}, {"for"}};
  for (const Route& route : routes()) {
    const Operation& served = route.operation;
    std::vector<std::string> row{route.method(), route.path, std::string(served.has_command() ? served.name : "")};
    for (const std::string_view role : all_names<Role>) row.push_back(yes_no(route.allows(*named<Role>(role))));
    matrix.add(std::move(row));
    if (call.visitor != nullptr && route.allows(call.visitor->token.role))
      pages.add({route.path, route.summary(), std::string(served.job)});
  }
  Report report;
  report.show(call.visitor == nullptr ? matrix : pages);
  report.data = std::move(matrix);
  return report;
}

Reply do_proposals(const Call& call) {
  const auto one = call.whole("proposal");
  if (!one) return list_proposals(call.view(), obstacles_for(call));
  const HeldProposal held = find_proposal(call.view(), *one, obstacles_for(call));
  return call.is_on_page() ? proposal_page(call.look(), held) : proposal_summary(held);
}

Reply do_approve(const Call& call) {
  return approve_proposal(call.session(), *call.whole("proposal"), obstacles_for(call));
}

Reply do_reject(const Call& call) {
  return reject_proposal(call.session(), *call.whole("proposal"), call.text("reason"));
}

Reply do_carry_out(const Call& call) {
  const HeldProposal held = find_proposal(call.view(), *call.whole("proposal"));
  if (held.state != ProposalState::done) {
    require_open(held);
    return carry_out(held, call);
  }
  Report report = proposal_summary(held);
  report.announce("It was carried out before; nothing was recorded now.");
  if (!call.has("out") || call.has("dry_run")) return report;
  // The first attempt may have been cut off between its commit and its file.
  const std::string path = call.text("out");
  if (payment_list(call.view(), held.batch).empty()) {
    report.warnings.push_back(input("out") + " does nothing, since the step left no list for the bank");
  } else {
    save_file(path, payment_file_bytes(call.view(), held.batch, path));
    report.warnings.emplace_back(printable(path) + " is a COPY of the step's list. The bank must not pay it twice.");
  }
  return report;
}

Reply do_doctor(const Call& call) { return examine_server(call.session()); }

}  // namespace

std::vector<Operation> access_operations() {
  constexpr Field name =
      argument("name", Takes::id, "Whose token it is; recorded with whatever it writes").like("banaag-treasury");
  constexpr Field proposal = argument("proposal", Takes::number, "The proposal's number").like("1502");
  return {
      group("token", "Say who may use the site"),
      step("token create", "Make a token and show it once", "banaag-treasury --role member --member BANAAG",
           {name, one_of<Role>("role", "What it may do").required(),
            option("member", Takes::member, "The member, or each whose meters the role metering reads").repeated(),
            option("party", Takes::id, "The provider or the indirect member, as the register names it").like("SUKAT"),
            option("expires", Takes::date, "The last day on which it works (none)").like("2030-12-31")},
           do_token_create)
          .titled("Make a token"),
      step("token revoke", "End a token at once", "banaag-treasury", {name, usual::reason.optional()}, do_token_revoke)
          .titled("Revoke a token"),
      question("token list", "List the tokens, without their secrets", "", {}, do_token_list).titled("Tokens"),
      page("me", "Whose token this is", {}, do_me).titled("Your token").open_to(OpenTo::members_and_providers),
      question("routes", "List the site's routes, and the roles that may use each", "", {}, do_routes)
          .titled("All pages")
          .open_to(OpenTo::members_and_providers),
      question("proposals", "Who proposed, approved and overrode what, or the summary of one proposal", "1502",
               {proposal.optional()}, do_proposals)
          .slow(),
      step("approve", "Approve another person's proposal, under your own token or database login", "1502", {proposal},
           do_approve)
          .at("/proposals/approve")
          .titled("Approve a proposal")
          .beside("/proposals"),
      step("reject", "End a proposal, or take back your own", R"(1502 --reason "The account is not confirmed")",
           {proposal, usual::reason}, do_reject)
          .at("/proposals/reject")
          .titled("Reject a proposal")
          .beside("/proposals"),
      step("proposals carry-out", "Take an approved step, as it was proposed", "1502",
           {proposal, option("out", Takes::file, "Where the step writes its payment list or its letters")},
           do_carry_out)
          .slow()
          .titled("Carry out a proposal")
          .beside("/proposals"),
      question("doctor", "Check the server's settings, roles, standbys and schema", "", {}, do_doctor)
          .opening(Access::inspect)
          .open_to(OpenTo::operator_alone),
  };
}

}  // namespace tuos
