// Takes a target that names several servers apart.

#include <libpq-fe.h>

#include "events/postgres/connection.hpp"

namespace tuos {
namespace {

std::string quoted_setting(std::string_view name, std::string_view value) {
  std::string text = fmt::format("{}='", name);
  for (const char c : value) text += c == '\'' || c == '\\' ? std::string{'\\', c} : std::string{c};
  return text + "' ";
}

std::vector<std::string> listed_settings(const std::string& text) {
  std::vector<std::string> all(1);
  for (const char c : text) {
    if (c == ',') {
      all.emplace_back();
    } else {
      all.back() += c;
    }
  }
  return all;
}

}  // namespace

std::vector<Connection::Host> Connection::hosts() const {
  const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> options(PQconninfo(connection_.get()),
                                                                               PQconninfoFree);
  if (!options) throw std::bad_alloc();
  std::map<std::string, std::vector<std::string>> lists{{"host", {""}}, {"hostaddr", {""}}, {"port", {""}}};
  std::string shared;
  for (const PQconninfoOption* each = options.get(); each->keyword != nullptr; ++each) {
    if (each->val == nullptr) continue;
    if (lists.contains(each->keyword)) {
      lists[each->keyword] = listed_settings(each->val);
    } else {
      shared += quoted_setting(each->keyword, each->val);
    }
  }
  std::vector<Host> all;
  for (std::size_t i = 0; i < std::max(lists["host"].size(), lists["hostaddr"].size()); ++i) {
    // One port serves for all.
    const auto own = [&](const std::string& name) { return lists[name][i < lists[name].size() ? i : 0]; };
    std::string target = shared + quoted_setting("target_session_attrs", "any");
    for (const auto& [name, values] : lists) target += quoted_setting(name, own(name));
    all.push_back(
        {own(own("host").empty() ? "hostaddr" : "host") + (own("port").empty() ? "" : ":" + own("port")), target});
  }
  return all;
}

}  // namespace tuos
