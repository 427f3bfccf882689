#include "tools/app/access/tokens.hpp"

#include <openssl/rand.h>

#include "events/bytes.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

struct HeldToken {
  Token token;
  std::string created;
  std::string revoked;
};

ByName<HeldToken> tokens_in(const LogView& view) {
  ByName<HeldToken> all;
  const auto types = type_names(std::array{EventType::token, EventType::token_revocation});
  for (const Event& event : view.source().read({.up_to = view.position(), .undated = true, .types = types})) {
    HeldToken& held = all[event.subject];
    if (type_of(event) == EventType::token) {
      held = {read_token(event), event.recorded_time.text()};
    } else {
      held.revoked = event.recorded_time.text();
    }
  }
  return all;
}

/// Refuses a name that no entry of the register has for that role, since its token would see nothing.
void require_party(const Roster& roster, Role role, const std::string& party) {
  if (role == Role::indirect_member) {
    for (const auto& [id, entries] : roster.accounts) {
      if (std::ranges::any_of(entries, [&](const auto& each) { return each.second.indirect_member == party; })) return;
    }
    throw Refusal("no account has the indirect member {}; {} lists them", printable(party),
                  advice(Op::register_accounts));
  }
  const bool reads = role == Role::metering_provider;
  const auto named_in = reads ? &MeteringPoint::provider : &MeteringPoint::network_provider;
  for (const auto& [meter, entries] : roster.metering_points) {
    if (std::ranges::find(entries, party, named_in) != entries.end()) return;
  }
  throw Refusal("no meter has the {} {}; name it in a Metering points file first",
                reads ? "provider" : "network provider", printable(party));
}

}  // namespace

std::string random_text() {
  std::string bytes(32, '\0');
  if (RAND_bytes(reinterpret_cast<unsigned char*>(bytes.data()), static_cast<int>(bytes.size())) != 1)
    throw Refusal("the system gave no random bytes, so nothing was done");
  return to_hex(bytes);
}

std::vector<std::string> actors_like(const LogView& view, const Token& token) {
  std::vector<std::string> actors;
  for (const auto& [name, held] : tokens_in(view)) {
    if (held.token.role == token.role && held.token.members == token.members) actors.push_back("token " + name);
  }
  return actors;
}

Report create_token(const Session& session, Token token) {
  if (const std::string fault = fault_in_id(token.name); !fault.empty()) throw Refusal("the token's name {}", fault);
  UnitOfWork work(session, "");
  for (const std::string& member : token.members) {
    if (goes_by_register(token.role)) {
      require_party(work.before.reference().parties.roster(), token.role, member);
      continue;
    }
    if (member == operator_account) throw Refusal("OPERATOR is no member; use {}", input("role", "operator"));
    require_member(work.before, member);
  }
  if (tokens_in(work.before).contains(token.name)) {
    throw Refusal("a token was already named {}, and a name is never used again; choose another", token.name);
  }
  const std::string secret = "tuos_" + random_text();
  token.sha256 = to_hex(sha256({secret}));
  work.append(to_event(token));
  work.reprint = "Its secret cannot be shown again, so end it with " + advice(Op::token_revoke, {{"name", token.name}});
  work.commit();
  Table table{{"name"}, {"role"}, {"members"}, {"token"}};
  table.add({token.name, name_of(token.role), joined(token.members), secret});
  Report report(std::move(table));
  report.say("Copy the token now. Only its hash is kept, so it cannot be shown again.");
  return report;
}

Report revoke_token(const Session& session, const std::string& name, const std::string& reason) {
  UnitOfWork work(session, reason);
  const ByName<HeldToken> all = tokens_in(work.before);
  const HeldToken* held = find_in(all, name);
  if (held == nullptr)
    throw Refusal("no token is named {}; {} shows them all", printable(name), advice(Op::token_list));
  const auto outcome = work.append(revocation_of(held->token));
  work.commit();
  return recorded(outcome, work, "the token " + name + " is revoked");
}

Report list_tokens(const Session& session) {
  const LogView view = session.view();
  Table table{{"name"}, {"role"}, {"members"}, {"created"}, {"revoked"}, {"expires"}};
  for (const auto& [name, held] : tokens_in(view)) {
    table.add({name, name_of(held.token.role), joined(held.token.members), held.created, held.revoked,
               held.token.expires ? held.token.expires->text() : ""});
  }
  Report report;
  report.say(stands_at(fmt::format("log position {}", view.position())));
  return listing(std::move(table), compose("There is no token. Make one with {}.", advice(Op::token_create)), report);
}

}  // namespace tuos
