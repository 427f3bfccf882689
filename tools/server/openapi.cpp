// Describes the API from the same table that serves it.

#include "tools/server/openapi.hpp"

#include "events/json.hpp"
#include "tools/app/operations/routes.hpp"

namespace tuos {
namespace {

constexpr std::string_view api_components = R"({
  "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
  "schemas": {
    "Rows": {"type": "object", "required": ["position", "rows", "next", "warnings"], "properties": {
      "position": {"type": "integer", "description": "The answer rests on the log up to here"},
      "rows": {"type": "array", "items": {"type": "object"}, "description":
        "With the columns of the command line's CSV. Amounts are strings, counts are numbers, and a blank number is null"},
      "next": {"type": "string", "nullable": true, "description": "The next page, at the same position"},
      "notice": {"type": "string", "nullable": true, "description": "An outcome that the rows do not show"},
      "warnings": {"type": "array", "items": {"type": "string"}}}},
    "Health": {"type": "object", "required": ["position"], "properties": {"position": {"type": "integer"}}},
    "Error": {"type": "object", "required": ["error"], "properties": {"error": {"type": "string"},
      "advice": {"type": "array", "description": "The requests that the error points to", "items": {"type": "object",
        "properties": {"method": {"type": "string"}, "address": {"type": "string"}}}}}}}})";

Json api_schema(const std::string& name) { return Json::object({{"$ref", "#/components/schemas/" + name}}); }

Json api_content(const char* type, Json schema) {
  return Json::object({{type, Json::object({{"schema", std::move(schema)}})}});
}

Json api_binary() { return Json::object({{"type", "string"}, {"format", "binary"}}); }

Json api_bytes() { return api_content("application/octet-stream", api_binary()); }

Json api_response(const std::string& description, Json content) {
  return Json::object({{"description", description}, {"content", std::move(content)}});
}

Json api_text() { return Json::object({{"schema", Json::object({{"type", "string"}})}}); }

Json api_failure() {
  return api_response(
      "400 wrong usage, 401 no valid token, 403 not allowed, 404 nothing that you may see, 405 wrong method, 413 too "
      "large, "
      "415 compressed, 422 refused by a rule or for bad input, 429 too many requests, 503 busy, no database, or not "
      "confirmed by a standby",
      api_content("application/json", api_schema("Error")));
}

Json api_responses(const Route& route) {
  const Gives gives = route.operation.gives;
  const Json schema = gives == Gives::rows ? api_schema("Rows") : Json::object({{"type", "object"}});
  Json content = gives == Gives::file   ? api_bytes()
                 : gives == Gives::text ? Json::object({{"text/plain", api_text()}})
                                        : api_content("application/json", schema);
  if (gives == Gives::rows || gives == Gives::file) content.set("text/csv", api_text());
  if (gives == Gives::file) content.set("application/pdf", Json::object({{"schema", api_binary()}}));
  if (gives == Gives::file && find_field(route.own_fields, "format") != nullptr) {
    const Json rows = Json::object({{"type", "array"}, {"items", Json::object({{"type", "object"}})}});
    content.set("application/json", Json::object({{"schema", rows}}));
  }
  Json conflict = api_content(
      "application/json", Json::object({{"oneOf", Json::array().push(api_schema("Error")).push(api_schema("Rows"))}}));
  conflict.set("text/csv", api_text());
  return Json::object(
      {{"200", api_response(route.title, content)},
       {"409", api_response("A check found a difference, or the step waits for a second person", conflict)},
       {"default", api_failure()}});
}

Json api_plain_get(const std::string& id, const std::string& summary, Json content, bool needs_token) {
  Json operation = Json::object(
      {{"operationId", id},
       {"summary", summary},
       {"responses", Json::object({{"200", api_response(summary, std::move(content))}, {"default", api_failure()}})}});
  if (!needs_token) operation.set("security", Json::array());
  return Json::object({{"get", operation}});
}

Json api_parameter(const Field& field) {
  Json schema = Json::object({{"type", field.takes == Takes::flag ? "boolean" : "string"}});
  Json choices = Json::array();
  for (const std::string_view choice : field.choices) choices.push(std::string(choice));
  if (!field.choices.empty()) schema.set("enum", choices);
  const Json example = field.takes == Takes::flag ? Json(true) : Json(field.example());
  return Json::object({{"name", std::string(field.name)},
                       {"in", "query"},
                       {"required", includes(field.required_at, Reach::site)},
                       {"description", std::string(field.help)},
                       {"schema", field.repeats ? Json::object({{"type", "array"}, {"items", schema}}) : schema},
                       {"example", field.repeats ? Json::array().push(example) : example}});
}

Json api_operation(const Route& route) {
  Json allowed = Json::array();
  for (const std::string_view role : all_names<Role>) {
    if (route.allows(*named<Role>(role))) allowed.push(std::string(role));
  }
  Json parameters = Json::array();
  for (const Field& field : route.fields) parameters.push(api_parameter(field));
  std::string id = route.path.substr(1);
  std::ranges::replace(id, '/', '_');
  Json operation = Json::object({{"operationId", id},
                                 {"summary", route.summary()},
                                 {"x-roles", allowed},
                                 {"parameters", parameters},
                                 {"responses", api_responses(route)}});
  const bool uploads = route.operation.takes_upload;
  Json properties = Json::object();
  for (const Field& field : route.fields) properties.set(field.name, api_parameter(field)["schema"]);
  const auto form = [&] { return Json::object({{"type", "object"}, {"properties", properties}}); };
  Json body = uploads ? api_bytes() : api_content("application/x-www-form-urlencoded", form());
  if (uploads || route.operation.takes_attachments)
    properties.set("file", api_binary().set("description", "The part may be repeated"));
  body.set("multipart/form-data", Json::object({{"schema", form()}}));
  if (route.writes) operation.set("requestBody", Json::object({{"required", uploads}, {"content", body}}));
  return operation;
}

}  // namespace

std::string openapi_document() {
  Json paths = Json::object();
  for (const Route& route : routes())
    paths.set("/api" + route.path, Json::object({{route.writes ? "post" : "get", api_operation(route)}}));
  paths.set("/api/health", api_plain_get("health", "Whether the database answers",
                                         api_content("application/json", api_schema("Health")), false));
  paths.set("/api/metrics", api_plain_get("metrics", "For Prometheus, with an operator's or an auditor's token",
                                          Json::object({{"text/plain", api_text()}}), true));
  return Json::object(
             {{"openapi", "3.0.3"},
              {"info", Json::object({{"title", "Tuos"},
                                     {"version", "1"},
                                     {"description",
                                      "Settlement and billing for the WESM. A member sees only what is its own."}})},
              {"security", Json::array().push(Json::object({{"token", Json::array()}}))},
              {"paths", paths},
              {"components", Json::parse(api_components)}})
             .pretty() +
         "\n";
}

}  // namespace tuos
