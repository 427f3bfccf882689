#pragma once

#include "domain/contact.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

// What the operator says about the mail.
namespace tuos {

/// Letters that arise from now on go out by email. If mail is on already, what is waiting stays so, and only this
/// database may send it.
Report start_mail(const Session& session, const std::string& from, std::string site);

/// What is waiting is never sent.
Report stop_mail(const Session& session, const std::string& reason);

/// Records that a member got one waiting letter, or all, by other means.
Report dismiss_mail(const Session& session, const std::string& member, std::optional<Position> letter,
                    const std::string& reason);

Report record_contact(const Session& session, const Contact& contact);

Report list_outbox(const LogView& now, Date today);

}  // namespace tuos
