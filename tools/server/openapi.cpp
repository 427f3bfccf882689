// Describes the API from the same table that serves it.

#include "events/json.hpp"
#include "tools/server/route.hpp"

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
      "warnings": {"type": "array", "items": {"type": "string"}}}},
    "Error": {"type": "object", "required": ["error"], "properties": {"error": {"type": "string"}}}}})";

Json api_schema(const std::string& name) { return Json::object({{"$ref", "#/components/schemas/" + name}}); }

Json api_content(const char* type, Json schema) {
  return Json::object({{type, Json::object({{"schema", std::move(schema)}})}});
}

Json api_bytes() {
  return api_content("application/octet-stream", Json::object({{"type", "string"}, {"format", "binary"}}));
}

Json api_responses(const Endpoint& endpoint) {
  const Json schema = endpoint.gives == Gives::rows ? api_schema("Rows") : Json::object({{"type", "object"}});
  const Json content = endpoint.gives == Gives::file ? api_bytes() : api_content("application/json", schema);
  return Json::object(
      {{"200", Json::object({{"description", endpoint.title}, {"content", content}})},
       {"default",
        Json::object(
            {{"description",
              "400 wrong usage, 401 no valid token, 403 not allowed, 404 nothing that you may see, 409 a check found a "
              "difference, 413 too large, 422 refused by a rule or for bad input, 429 too many requests, 503 busy or "
              "no database"},
             {"content", api_content("application/json", api_schema("Error"))}})}});
}

Json api_operation(const Endpoint& endpoint) {
  Json allowed = Json::array();
  for (const Role role : endpoint.roles) allowed.push(name_of(role));
  Json parameters = Json::array();
  for (const RouteField& field : endpoint.all_fields()) {
    parameters.push(Json::object({{"name", field.name},
                                  {"in", "query"},
                                  {"required", field.required},
                                  {"description", field.help},
                                  {"schema", Json::object({{"type", "string"}})},
                                  {"example", field.example}}));
  }
  std::string id = endpoint.path.substr(1);
  std::replace(id.begin(), id.end(), '/', '_');
  Json operation = Json::object({{"operationId", id},
                                 {"summary", endpoint.summary},
                                 {"x-roles", allowed},
                                 {"parameters", parameters},
                                 {"responses", api_responses(endpoint)}});
  if (endpoint.takes_file) operation.set("requestBody", Json::object({{"required", true}, {"content", api_bytes()}}));
  return operation;
}

}  // namespace

std::string openapi_document() {
  Json paths = Json::object();
  for (const Endpoint& endpoint : endpoints()) {
    paths.set("/api" + endpoint.path, Json::object({{endpoint.writes() ? "post" : "get", api_operation(endpoint)}}));
  }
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
