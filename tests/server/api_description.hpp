#pragma once

#include "tests/support/served.hpp"

namespace tuos::testing {

/// An OpenAPI document, against which replies are checked. It knows the parts of JSON Schema that ours uses.
class ApiDescription {
 public:
  explicit ApiDescription(const std::string& text) : document(Json::parse(text)) {}

  void expect_match(const std::string& path, const WebAnswer& answer) const {
    SCOPED_TRACE(fmt::format("{} answered {}: {}", path, answer.status, answer.body.substr(0, 200)));
    const Json& responses = document["paths"][path].items().at(0)["responses"];
    const std::string status = std::to_string(answer.status);
    const Json* response = responses.find(status);
    if (response == nullptr) {
      response = &responses["default"];
      EXPECT_THAT((*response)["description"].text(), HasSubstr(status));
    }
    const std::string& header = answer.headers.at("Content-Type");
    const std::string type = header.substr(0, header.find(';'));
    ASSERT_THAT((*response)["content"].names(), ::testing::Contains(type));
    if (type != "application/json") return;
    EXPECT_TRUE(fits(Json::parse(answer.body), (*response)["content"][type]["schema"]));
  }

  Json document;

 private:
  bool fits(const Json& value, const Json& schema) const {
    using enum Json::Kind;
    if (const Json* name = schema.find("$ref"))
      return fits(value, document["components"]["schemas"][name->text().substr(name->text().rfind('/') + 1)]);
    if (const Json* any = schema.find("oneOf"))
      return std::ranges::count_if(any->items(), [&](const Json& each) { return fits(value, each); }) == 1;
    if (value.null()) return schema.find("nullable") != nullptr;
    const ByName<Json::Kind> kinds{{"object", object}, {"array", array}, {"string", text}, {"integer", integer}};
    if (value.kind() != kinds.at(schema["type"].text())) return false;
    if (value.kind() == array)
      return std::ranges::all_of(value.items(), [&](const Json& each) { return fits(each, schema["items"]); });
    const Json* properties = schema.find("properties");
    if (properties == nullptr) return true;
    return std::ranges::all_of(schema["required"].items(),
                               [&](const Json& name) { return value.find(name.text()) != nullptr; }) &&
           std::ranges::all_of(value.names(), [&](const std::string& name) {
             return properties->find(name) != nullptr && fits(value[name], (*properties)[name]);
           });
  }
};

}  // namespace tuos::testing
