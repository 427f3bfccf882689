#pragma once

#include "events/access_events.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// Makes a secret, records its hash, and shows it this once. A name is never used twice, so it identifies who acted.
Report create_token(const Session& session, Token token);
Report revoke_token(const Session& session, const std::string& name, const std::string& reason);
/// 256 random bits, in hexadecimal.
std::string random_text();

/// The actors of all tokens that ever had this one's role and members.
std::vector<std::string> actors_like(const LogView& view, const Token& token);

Report list_tokens(const Session& session);

}  // namespace tuos
