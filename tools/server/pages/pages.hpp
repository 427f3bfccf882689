#pragma once

#include "tools/app/gate/unit_of_work.hpp"
#include "tools/server/pages/visit.hpp"

// The site's pages: plain HTML with no script and nothing from elsewhere.
namespace tuos {

/// `next` is where the visitor was going.
std::string sign_in_page(const Message& complaint, const std::string& next);
/// The route's form, below a complaint if there is one.
std::string form_page(const Visit& visit, const Message& complaint);
/// What a step would do, with the button that takes it. `remark` says why it is shown again.
std::string review_page(const Visit& visit, const Reply& tried, const Message& remark);
/// For a step that was proposed, and waits for a second person.
std::string awaiting_page(const Visit& visit, const AwaitingApproval& waiting);
/// `next` is the address of the following rows of an operation that pages by itself, or empty.
std::string reply_page(const Visit& visit, const Reply& reply, const std::string& next);

}  // namespace tuos
