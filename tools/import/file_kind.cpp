#include "tools/import/file_kind.hpp"

#include <fmt/core.h>

namespace tuos {
namespace {

Fault unregistered(std::string_view noun, const std::string& name, const char* column, bool known, Date day) {
  const std::string_view file = noun == "node" ? "a Nodes" : "an Accounts";
  if (!known) return {column, fmt::format("unknown {} {}; register it in {} file", noun, in_quotes(name), file)};
  return {column, fmt::format("unknown {} {} on {}: it is registered for other days only; extend it in {} file", noun,
                              in_quotes(name), day.text(), file)};
}

}  // namespace

const std::vector<FileKind>& file_kinds() {
  static const std::vector<FileKind> all = [] {
    std::vector<FileKind> kinds;
    for (const auto& family : {register_file_kinds(), market_file_kinds(), trading_file_kinds()}) {
      kinds.insert(kinds.end(), family.begin(), family.end());
    }
    return kinds;
  }();
  return all;
}

std::optional<Fault> check_account(const std::string& account, const char* column, Date day, const Register& parties) {
  if (parties.account(account, day)) return std::nullopt;
  return unregistered("account", account, column, parties.knows_account(account), day);
}

std::optional<Fault> check_node(const std::string& node, const char* column, Date day, const Register& parties) {
  if (parties.node(node, day)) return std::nullopt;
  return unregistered("node", node, column, parties.knows_node(node), day);
}

}  // namespace tuos
