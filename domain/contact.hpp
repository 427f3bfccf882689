#pragma once

#include <string>
#include <string_view>

namespace tuos {

/// An address at which a member takes its statements and notices (Rules 9.6.1(c)).
struct Contact {
  std::string member;
  std::string email;
  std::string name;
  bool active = true;

  std::string id() const { return member + " " + email; }
  bool operator==(const Contact&) const = default;
};

/// Whether it is one plain address, such as billing@example.com, that can stand in a header as it is.
bool is_email_address(std::string_view text);

}  // namespace tuos
