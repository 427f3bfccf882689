#pragma once

#include "tools/server/route.hpp"

// The site's pages: plain HTML with no script and nothing from elsewhere.

namespace tuos {

/// What a page is about. `token` is null before signing in, and `endpoint` if the address names none.
struct Visit {
  const Token* token = nullptr;
  const Endpoint* endpoint = nullptr;
  Fields fields;
  ByName<std::vector<std::string>> choices;  ///< By field.
  std::string receipt_key;
};

std::string sign_in_page(const std::string& complaint);
/// The endpoint's form, below a complaint if there is one.
std::string form_page(const Visit& visit, const std::string& complaint);
/// The form again, below cautions that it must accept before anything is recorded.
std::string caution_page(const Visit& visit, const std::string& cautions, const std::string& digest);

/// For a step that was proposed, and waits for a second person.
std::string awaiting_page(const Visit& visit, const std::string& text);

/// `next` is the address of the following rows, or empty.
std::string reply_page(const Visit& visit, const Reply& reply, const std::string& next);

/// Where a role begins.
std::string home_of(Role role);
std::string site_style_sheet();

}  // namespace tuos
