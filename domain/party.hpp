#pragma once

#include <compare>
#include <map>
#include <string>

namespace tuos {

/// Whom a statement is for: an account, and the member that stood for it (Rules 2.4).
struct Party {
  std::string account;
  std::string member;

  auto operator<=>(const Party&) const = default;
};

template <class T>
using ByParty = std::map<Party, T>;

}  // namespace tuos
