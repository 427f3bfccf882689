#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/app/access/viewer.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/app/operations/arguments.hpp"
#include "tools/io/documents/document.hpp"
#include "tools/server/forms.hpp"

namespace tuos {

/// One request by someone who may use its route.
struct Call {
  const Session& session;  ///< Its time is when the request arrived, and its actor the token's name.
  const Token& token;
  const Arguments& given;
  const HttpRequest& request;
  std::size_t offset = 0;
  std::size_t limit = 0;
  /// The log up to `as_of`, or its head.
  const LogView& view;
  const Viewer& viewer;
  bool as_page = false;
  std::string receipt_key;

  /// The member asked about: for a member always itself. Throws HttpFault if it names another.
  std::string member() const;
  /// The statement that `run`, `account` and any `statement` name. Another's is refused in the same words as one that
  /// does not exist.
  std::pair<Run, Statement> statement() const;
};

struct Reply {
  Reply(Report answer = {}) : report(std::move(answer)) {}

  /// Rows in `data`, or a JSON `document`, or with `file_name` that file's bytes in `document`.
  Report report;
  std::string file_name;
  /// Set by a route that pages by itself: what to change in the query for the next page, or nothing on the last.
  std::optional<Fields> next;

  /// Only for pages.
  std::string title;
  std::optional<Document::Headline> headline;
  std::vector<std::pair<std::string, std::string>> links;  ///< Text and address.
};

struct RouteField {
  std::string name;
  std::string example;
  std::string help;
  bool required = false;
  std::vector<std::string> choices;  ///< If they are always the same.
};

template <class Choice>
std::vector<std::string> choices_of() {
  constexpr auto names = names_of(Choice{});
  return {names.begin(), names.end()};
}

/// How a route is queued: quick questions never wait behind a settlement or for the writer's lock.
enum class Work : std::uint8_t { quick, settling, writing };
enum class Gives : std::uint8_t { rows, json, file };

/// Served twice: as JSON under /api, and as a page.
struct Endpoint {
  std::string path;
  std::string title;
  std::string summary;
  std::vector<Role> roles;
  std::vector<RouteField> fields;
  Reply (*answer)(const Call&) = nullptr;
  Work work = Work::quick;  ///< Writing takes POST, and all else GET.
  Gives gives = Gives::rows;
  bool takes_file = false;
  bool about_a_run = false;  ///< Its reply depends on no later trading day's event, cash record or clock.

  bool writes() const { return work == Work::writing; }
  bool allows(Role role) const { return std::find(roles.begin(), roles.end(), role) != roles.end(); }
  /// Its own, and those that every question takes.
  std::vector<RouteField> all_fields() const;
};

std::vector<Endpoint> billing_endpoints();
std::vector<Endpoint> cash_endpoints();
std::vector<Endpoint> month_endpoints();
std::vector<Endpoint> trading_endpoints();
std::vector<Endpoint> audit_endpoints();
const std::vector<Endpoint>& endpoints();

namespace roles {
inline const std::vector<Role> staff{Role::market_operator, Role::auditor};
inline const std::vector<Role> staff_and_members{Role::market_operator, Role::auditor, Role::member};
inline const std::vector<Role> traders{Role::market_operator, Role::member};
inline const std::vector<Role> all{Role::market_operator, Role::auditor, Role::member, Role::metering};
}  // namespace roles

constexpr int usual_page = 100;
constexpr int largest_page = 1000;

/// The API as an OpenAPI 3 document.
std::string openapi_document();

}  // namespace tuos
