// Commands that run the site and say who may use it and who approves.

#include <arpa/inet.h>

#include "tools/app/access/approvals.hpp"
#include "tools/app/access/tokens.hpp"
#include "tools/app/audit/receipt.hpp"
#include "tools/cli/command.hpp"
#include "tools/server/site.hpp"

namespace tuos {
namespace {

bool is_loopback(const std::string& host) {
  in_addr address{};
  if (inet_pton(AF_INET, host.c_str(), &address) == 1) return ntohl(address.s_addr) >> 24 == 127;
  return host == "::1" || host == "localhost";
}

Report serve(const Arguments& given) {
  SiteOptions options{.fixed_time = given.moment("--at"),
                      .read_only = given.has("--read-only"),
                      .receipt_key = given.text("--receipt-key")};
  Listening& where = options.listening;
  where = {given.has("--host") ? given.text("--host") : where.host,
           static_cast<int>(given.whole("--port", 0, 65'535).value_or(where.port)), given.text("--tls-cert"),
           given.text("--tls-key")};
  options.requests_a_minute =
      static_cast<int>(given.whole("--rate", 1, 10'000'000).value_or(options.requests_a_minute));
  if (given.has("--as-of")) throw UsageError("serve takes no --as-of; a request can give as_of");
  if (where.certificate.empty() != where.key.empty()) throw UsageError("--tls-cert and --tls-key go together");
  if (!is_loopback(where.host) && where.key.empty() && !given.has("--behind-proxy")) {
    throw UsageError("tokens would cross the network in the clear; add --tls-cert and --tls-key, or --behind-proxy");
  }
  const Session session = given.open(options.read_only ? Access::read : Access::write);
  run_site(session, options, [](const std::string& url) {
    fmt::print("Serving {}\nSign in with a token from `tuos token create`. Ctrl-C stops the server.\n", url);
    std::fflush(stdout);
  });
  Report report;
  report.document = "";
  return report;
}

Report token_create(const Arguments& given) {
  const Token token{given.text("NAME"), *given.choice<Role>("--role"), given.list("--member"), "",
                    given.date("--expires")};
  if (token.expires && *token.expires < clock_now().date()) throw UsageError("--expires is in the past");
  const std::size_t members = token.members.size();
  if (token.role == Role::member ? members != 1 : (token.role == Role::metering) != (members > 0)) {
    throw UsageError("give one --member for a member, one or more for a metering provider, and none for other roles");
  }
  return create_token(given.open(Access::write), token);
}

Report token_revoke(const Arguments& given) {
  return revoke_token(given.open(Access::write), given.text("NAME"), given.text("--reason"));
}

Report token_list(const Arguments& given) { return list_tokens(given.open(Access::read)); }

Report receipt_check(const Arguments& given) {
  return check_receipt(given.text("FILE"), given.text("--public-key"), given.text("--file"));
}

Report proposals(const Arguments& given) {
  const auto one = given.whole("PROPOSAL", 1);
  const Session session = given.open(Access::read);
  return one ? show_proposal(session.view(), *one) : list_proposals(session.view());
}

Report approve(const Arguments& given) {
  const Position proposal = *given.whole("PROPOSAL", 1);
  return approve_proposal(given.open(Access::write), proposal);
}

}  // namespace

std::vector<Command> site_commands() {
  const Option name{"NAME", "", "Whose token it is; recorded with whatever it writes", Arity::required};
  const std::string checking = "tuos receipt check receipt.json --public-key site.key.pub";
  const std::string creating = "tuos token create banaag-treasury --role member --member BANAAG";
  return {
      {"serve",
       "Serve the JSON API and the pages",
       "tuos serve --port 8470",
       {{"--host", "ADDRESS", "Where to listen (127.0.0.1)"},
        {"--port", "N", "0 takes any that is free (8470)"},
        {"--tls-cert", "FILE", "A PEM certificate chain, which turns TLS on"},
        {"--tls-key", "FILE", "Its private key"},
        {"--behind-proxy", "", "Allow plain HTTP beyond loopback, because a proxy provides TLS", Arity::flag},
        {"--read-only", "", "Take no uploads, so that a standby or a read-only role will do", Arity::flag},
        {"--receipt-key", "FILE", "Sign the receipts of uploads with this private key"},
        {"--rate", "N", "Requests a minute for each token (600)"}},
       serve},
      {"token", "Say who may use the site", creating},
      {"token create",
       "Make a token and show it once",
       creating,
       {name,
        {"--role", "operator|auditor|member|metering", "What it may do", Arity::required},
        {"--member", "ID", "The member, or each whose meters the provider reads", Arity::any_number},
        {"--expires", "DATE", "The last day on which it works (none)"}},
       token_create},
      {"token revoke",
       "End a token at once",
       "tuos token revoke banaag-treasury",
       {name, {"--reason", "TEXT", "Why"}},
       token_revoke},
      {"token list", "List the tokens, without their secrets", "tuos token list", {}, token_list},
      {"receipt", "The receipts of uploads", checking},
      {"receipt check",
       "Check a signed receipt, with no database",
       checking,
       {{"FILE", "", "The site's answer, in JSON", Arity::required},
        {"--public-key", "FILE", "The operator's public key", Arity::required},
        {"--file", "FILE", "The file that was uploaded"}},
       receipt_check},
      {"proposals",
       "Who proposed, approved and overrode what, or the figures of one proposal",
       "tuos proposals 1502",
       {{"PROPOSAL", "", "Its number"}},
       proposals},
      {"approve",
       "Approve another person's proposal, as TUOS_TOKEN or your own database login",
       "tuos approve 1502",
       {{"PROPOSAL", "", "Its number", Arity::required}},
       approve},
  };
}

}  // namespace tuos
