#include "tools/server/pages/form.hpp"

#include "domain/text.hpp"

namespace tuos {
namespace {

std::string labelled(const Visit& visit, const Field& field, const std::string& value) {
  const std::string& name =
      field.takes == Takes::member || field.takes == Takes::account ? value_in(visit.names, value) : value;
  return printable(name.empty() || name == value ? value : value + ", " + name);
}

Json control_for(const Visit& visit, const Field& field, const std::string& given, bool needed) {
  Json control = Json::object({{"name", std::string(field.name)},
                               {"value", given},
                               {"needed", needed},
                               {"tick", false},
                               {"select", Json()},
                               {"long", false},
                               {"type", ""},
                               {"example", field.takes == Takes::text && field.sample.empty() ? "" : field.example()}});
  if (field.takes == Takes::flag) return control.set("tick", true).set("value", given == "true");
  std::vector<std::string> choices = value_in(visit.choices, field.name);
  if (field.name == "reason") return control.set("long", true);
  if (choices.empty())
    return control.set("type", field.takes == Takes::date && (given.empty() || Date::parse(given)) ? "date" : "text");
  // Nothing is recorded on a choice that nobody made.
  if (!needed || visit.route->writes) choices.insert(choices.begin(), "");
  if (!given.empty() && std::ranges::count(choices, given) == 0) choices.push_back(given);
  Json options = Json::array();
  for (const std::string& each : choices)
    options.push(Json::object({{"value", each}, {"text", labelled(visit, field, each)}, {"selected", each == given}}));
  return control.set("select", Json::object({{"options", options}}));
}

void add_boxes(const Visit& visit, const Field& field, Json& boxes) {
  std::vector<std::string> values;
  for (const Input& each : visit.inputs) {
    if (each.name == field.name) values.push_back(printable(each.value));
  }
  // With no script to add a box, a field that repeats has one to spare each time.
  values.resize(field.repeats ? values.size() + 1 : 1);
  for (const std::string& value : values) {
    const bool is_first = &value == &values.front();
    boxes.push(control_for(visit, field, value, is_first && includes(field.required_at, Reach::site))
                   .set("label", heading_for(field.name) + (is_first ? "" : ", another"))
                   .set("help", visit.route->writes && is_first ? std::string(field.help) : ""));
  }
}

bool is_offered(const Visit& visit, const Field& field) {
  // A member can ask only about itself, and a browser names the file that it sends.
  const bool is_itself = !visit.is_staff() && field.takes == Takes::member && !includes(field.required_at, Reach::site);
  const bool is_rare = field.name == "statement" && visit.value(field.name).empty();
  return visit.may_give(&field) && !is_itself && !is_rare && field.name != "dry_run" &&
         !(visit.route->operation.takes_upload && field.name == "name");
}

}  // namespace

Json form_of(const Visit& visit, bool asks_for_override) {
  const Route& route = *visit.route;
  const Operation& operation = route.operation;
  Json boxes = Json::array();
  Json more = Json::array();
  for (const Field& field : route.fields) {
    const bool is_own = find_field(route.own_fields, field.name) != nullptr;
    if (!is_offered(visit, field) || !(is_own || (route.writes && (field.name == "at" || field.name == "override"))))
      continue;
    const bool is_wanted = !visit.value(field.name).empty() || (asks_for_override && field.name == "override");
    if (!is_own && !is_wanted && !visit.is_staff()) continue;
    const bool is_seldom = route.writes && (!is_own || field.name == "override" || field.name == "market" ||
                                            (operation.takes_upload && field.name != "reason"));
    add_boxes(visit, field, is_seldom && !is_wanted ? more : boxes);
  }
  if (boxes.items().empty() && !route.writes) return {};
  const bool takes_files = route.writes && (operation.takes_upload || operation.takes_attachments);
  const Json files =
      Json::object({{"label", operation.takes_upload ? "Files" : "Files to attach"},
                    {"help", operation.takes_upload ? "CSV, workbooks or zips. Nothing counts until you confirm it."
                                                    : "Up to 10, of 16 MiB together"},
                    {"needed", operation.takes_upload && visit.kept_files.empty()},
                    {"kept", joined(visit.kept_files)}});
  return Json::object({{"action", route.path},
                       {"writes", route.writes},
                       {"files", takes_files ? files : Json()},
                       {"id", visit.form},
                       {"boxes", boxes},
                       {"more", more.items().empty() ? Json() : Json::object({{"boxes", more}})}});
}

Json confirmation_of(const Visit& visit, const Reply::Review& review) {
  Json hidden = Json::array();
  Json entered = Json::array();
  for (const Input& each :
       visit.inputs_with({{"_form", visit.form}, {"_seen", review.digest.empty() ? "all" : review.digest}})) {
    hidden.push(Json::object({{"name", each.name}, {"value", each.value}}));
    const Field* field = find_field(visit.route->fields, each.name);
    if (field == nullptr || field->name == "declaration") continue;
    entered.push(Json::object({{"name", heading_for(each.name)},
                               {"value", field->takes == Takes::flag ? "yes" : labelled(visit, *field, each.value)}}));
  }
  if (!visit.kept_files.empty()) entered.push(Json::object({{"name", "Files"}, {"value", joined(visit.kept_files)}}));
  const char* button = review.needs_second_person ? "Propose it"
                       : review.cautions.empty()  ? "Confirm"
                                                  : "Confirm in spite of the cautions";
  return Json::object({{"action", visit.route->path},
                       {"hidden", hidden},
                       {"entered", entered},
                       {"override", review.needs_override},
                       {"button", button}});
}

}  // namespace tuos
