#pragma once

#include "tools/app/gate/unit_of_work.hpp"
#include "tools/server/visit.hpp"

// The site's pages: plain HTML with no script and nothing from elsewhere.
namespace tuos {

std::string sign_in_page(const Message& complaint);
/// The route's form, below a complaint if there is one.
std::string form_page(const Visit& visit, const Message& complaint);
/// The form again, below cautions that it must accept before anything is recorded.
std::string caution_page(const Visit& visit, const NeedsYes& asked);
/// For a step that was proposed, and waits for a second person.
std::string awaiting_page(const Visit& visit, const AwaitingApproval& waiting);
/// `next` is the address of the following rows, or empty.
std::string reply_page(const Visit& visit, const Reply& reply, const std::string& next);

/// Where a role begins.
std::string home_of(Role role);

std::string site_style_sheet();

}  // namespace tuos
