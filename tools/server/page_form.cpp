#include "tools/server/page_form.hpp"

#include "tools/io/documents/html.hpp"

namespace tuos {
namespace {

std::string control_for(const Visit& visit, const Field& field, const std::string& given, bool needed) {
  const std::string common =
      fmt::format(R"(name="{}" title="{}"{})", field.name, escaped(field.help), needed ? " required" : "");
  if (field.takes == Takes::flag)
    return fmt::format(R"(<input type="checkbox" {} value="true"{}>)", common, given == "true" ? " checked" : "");
  std::vector<std::string> choices = value_in(visit.choices, field.name);
  if (choices.empty()) {
    return fmt::format(R"(<input type="text" {} value="{}" placeholder="{}">)", common, escaped(given),
                       escaped(field.example()));
  }
  // Nothing is recorded on a choice that nobody made.
  if (!needed || visit.route->writes) choices.insert(choices.begin(), "");
  if (!given.empty() && std::ranges::count(choices, given) == 0) choices.push_back(given);
  std::string options;
  for (const std::string& each : choices)
    options += fmt::format(R"(<option value="{0}"{1}>{0}</option>)", escaped(each), each == given ? " selected" : "");
  return fmt::format("<select {}>{}</select>", common, options);
}

}  // namespace

std::string box_for(const Visit& visit, const Field& field) {
  std::vector<std::string> values;
  for (const Input& each : visit.inputs) {
    if (each.name == field.name) values.push_back(printable(each.value));
  }
  // With no script to add a box, a field that repeats has some to spare.
  values.resize(field.repeats ? values.size() + 3 : 1);
  std::string controls;
  for (const std::string& value : values)
    controls += control_for(visit, field, value, controls.empty() && includes(field.required_at, Reach::site));
  const std::string name = escaped(heading_for(field.name));
  const std::string label =
      visit.route->writes ? fmt::format("<span><strong>{}.</strong> {}</span>", name, escaped(field.help)) : name;
  return "<label>" + (field.takes == Takes::flag ? controls + " " + label : label + " " + controls) + "</label>\n";
}

std::string form_of(const Visit& visit, const std::string& more_boxes) {
  const Route& route = *visit.route;
  const bool uploads = route.operation.takes_upload;
  std::string boxes =
      uploads ? "<label>A CSV, XLSX or zip file <input type=\"file\" name=\"file\" required></label>\n" : "";
  for (const Field& field : route.own_fields) {
    // A member can ask only about itself, and a browser names the file that it sends.
    const bool is_idle = (!visit.is_staff() && (field.is_for_staff || field.takes == Takes::member)) ||
                         (uploads && field.name == "name");
    if (!is_idle) boxes += box_for(visit, field);
  }
  boxes += more_boxes;
  if (boxes.empty() && !route.writes) return "";
  const char* how = !route.writes ? ""
                    : uploads     ? R"( class="tall" method="post" enctype="multipart/form-data")"
                                  : R"( class="tall" method="post")";
  return fmt::format("<form action=\"{}\"{}>\n{}<button>{}</button>\n</form>\n", route.path, how, boxes,
                     route.writes ? route.title : "Show");
}

}  // namespace tuos
