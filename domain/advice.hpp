#pragma once

#include <cstdint>
#include <string>

#include "domain/message.hpp"
#include "domain/names.hpp"

namespace tuos {

/// The operations that a message can point to. Each has its entry in the table of operations, under this name.
enum class Op : std::uint8_t {
  approve,
  bank_accounts,
  bank_entries,
  bank_match,
  bank_reconcile,
  bank_statements,
  bank_unmatch,
  check,
  claim_approve,
  claim_complete,
  claim_list,
  claim_reopen,
  clear,
  close,
  close_changes,
  close_reopen,
  declaration_confirm,
  declaration_list,
  diff,
  dispute_decide,
  dispute_list,
  dispute_lodge,
  dispute_resolve,
  dispute_show,
  funds,
  import,
  init,
  issue_adjustment,
  issue_final,
  issue_preliminary,
  keygen,
  ledger_ageing,
  ledger_balances,
  ledger_entries,
  ledger_history,
  ledger_written_off,
  letters,
  log_export,
  log_head,
  log_list,
  log_restore,
  log_show,
  mail_dismiss,
  mail_list,
  mail_send,
  mail_start,
  member_contact,
  member_deregister,
  member_hold,
  member_project,
  member_reinstate,
  member_release,
  meters_check,
  meters_substitute,
  must_run_contest,
  must_run_list,
  notices,
  notices_forgone,
  notices_received,
  orders,
  pack_check,
  pack_create,
  payment_refund,
  payment_reverse,
  payout,
  payout_list,
  payout_returned,
  payout_sent,
  pricing_error_end,
  proof_check,
  proposals,
  proposals_carry_out,
  prudential,
  publish,
  rebuild,
  reconcile,
  register_accounts,
  register_nodes,
  register_parameters,
  register_transfer,
  reject,
  replay,
  runs,
  security_draw,
  security_list,
  security_refund,
  security_restore,
  settle,
  statement_allocation,
  statement_export,
  statement_lines,
  status,
  todo,
  token_create,
  token_list,
  token_revoke,
  verify,
  withdraw,
};
constexpr auto names_of(Op /*tag*/) {
  return name_list(
      "approve", "bank accounts", "bank entries", "bank match", "bank reconcile", "bank statements", "bank unmatch",
      "check", "claim approve", "claim complete", "claim list", "claim reopen", "clear", "close", "close changes",
      "close reopen", "declaration confirm", "declaration list", "diff", "dispute decide", "dispute list",
      "dispute lodge", "dispute resolve", "dispute show", "funds", "import", "init", "issue adjustment", "issue final",
      "issue preliminary", "keygen", "ledger ageing", "ledger balances", "ledger entries", "ledger history",
      "ledger written-off", "letters", "log export", "log head", "log list", "log restore", "log show", "mail dismiss",
      "mail list", "mail send", "mail start", "member contact", "member deregister", "member hold", "member project",
      "member reinstate", "member release", "meters check", "meters substitute", "must-run contest", "must-run list",
      "notices", "notices forgone", "notices received", "orders", "pack check", "pack create", "payment refund",
      "payment reverse", "payout", "payout list", "payout returned", "payout sent", "pricing-error end", "proof check",
      "proposals", "proposals carry-out", "prudential", "publish", "rebuild", "reconcile", "register accounts",
      "register nodes", "register parameters", "register transfer", "reject", "replay", "runs", "security draw",
      "security list", "security refund", "security restore", "settle", "statement allocation", "statement export",
      "statement lines", "status", "todo", "token create", "token list", "token revoke", "verify", "withdraw");
}

/// A next step, which a terminal prints as a command and a page as a link. An input with no value is a flag that is
/// set, or else a field that the user is to fill in.
Message advice(Op operation, std::vector<Input> inputs = {});

/// Names a field of the operation under way, with any value that it should be given.
Message input(std::string name, std::string value = "");
/// The same with a word that stands for what the user is to give, such as REASON.
Message input_for(std::string name, std::string placeholder);

}  // namespace tuos
