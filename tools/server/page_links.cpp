#include "tools/server/page_links.hpp"

#include "billing/statements/dispute.hpp"

namespace tuos {
namespace {

std::string step_markup(const Visit& visit, const Message::Piece& advised) {
  const Route* route = route_for(advised);
  if (route == nullptr) return fmt::format("“{}” at the command line", name_of(*advised.operation));
  std::string text = route->title;
  for (const Input& each : advised.inputs) {
    const Field* field = find_field(route->own_fields, each.name);
    if (field != nullptr && !each.value.empty() && !each.is_placeholder) text += " " + each.value;
  }
  if (!visit.may_use(route)) return "“" + escaped(text) + "”";
  return fmt::format(R"(<a class="step" href="{}">{}</a>)", escaped(route->address(advised.inputs)), escaped(text));
}

std::string field_markup(const Visit& visit, const Input& field) {
  const bool is_here = visit.route != nullptr && find_field(visit.route->fields, field.name) != nullptr;
  const std::string value = field.value.empty() || field.is_placeholder ? "" : ": " + field.value;
  return escaped(fmt::format("“{}{}”{}", heading_for(field.name), value, is_here ? "" : " at the command line"));
}

/// From a line to its days, and from a day to its intervals.
Reply::Link drill_down(const Visit& visit, const TableCell& cell) {
  const std::string value(cell.value);
  Reply::Link to{.path = "/explain"};
  for (const char* name : {"run", "account", "statement"}) to.inputs.emplace_back(name, visit.value(name));
  if (cell.column == "charge" && value != "total") {
    to.inputs.insert(to.inputs.end(), {{"charge", value}, {"day", visit.value("day")}});
  } else if (cell.column == "when" && !cell.beside("charge").empty()) {
    to.inputs.insert(to.inputs.end(),
                     {{"charge", cell.beside("charge")}, {Date::parse(value) ? "day" : "interval", value}});
  } else {
    return {};
  }
  return to;
}

Reply::Link target_of(const Visit& visit, const TableCell& cell) {
  const std::string& here = visit.route->path;
  const std::string value(cell.value);
  const std::string column(cell.column);
  const auto to = [](const std::string& path, std::vector<Input> inputs) {
    return Reply::Link{"", path, std::move(inputs)};
  };
  const auto beside = [&](const char* name) { return Input(name, cell.beside(name)); };
  const bool is_event =
      column == "event" || (column == "events" && here != "/uploads") || (column == "position" && here == "/log");
  if (is_event && here == "/proposals" && cell.beside("state") != "overridden") return to(here, {{"proposal", value}});
  if (is_event && value.find_first_not_of("0123456789") == std::string::npos)
    return to("/event", {{"position", value}});
  if (here == "/statement" || here == "/explain") return drill_down(visit, cell);
  if (column == "route") return to(value, {});
  if (column == "statement") return to("/statement", {beside("run"), beside("account"), {column, value}});
  if (column == "run" && here == "/runs") return to("/statements", {{column, value}});
  if (column == "notice") return to("/notices/letter", {{column, value}});
  if (column == "dispute") {
    const bool undecided = cell.beside("step") == name_of(Step::noticed) && visit.token->role == Role::market_operator;
    return to(undecided ? "/disputes/decide" : "/dispute/show", {{column, value}});
  }
  if (column == "confirm" || column == "nullify")
    return to("/declarations/" + column, {beside("seller"), beside("buyer"), beside("day")});
  // A list that can be narrowed to one of its rows leads there.
  const bool narrows = (column == "payout" || column == "member" || column == "account") && !visit.route->writes &&
                       find_field(visit.route->own_fields, column) != nullptr && visit.value(column) != value;
  return narrows ? to(here, visit.inputs_with({{column, value}})) : Reply::Link{};
}

}  // namespace

std::string anchor(const std::string& text, const std::string& address) {
  return fmt::format(R"(<a href="{}">{}</a>)", escaped(address), escaped(text));
}

std::string marked_up(const Visit& visit, const Message& message) {
  std::string out;
  for (const Message::Piece& piece : message.pieces()) {
    out += piece.is_text()   ? escaped(piece.text)
           : piece.operation ? step_markup(visit, piece)
                             : field_markup(visit, piece.inputs.front());
  }
  return out;
}

std::string link_for(const Visit& visit, const TableCell& cell) {
  const Reply::Link link = target_of(visit, cell);
  const Route* route = route_at(link.path);
  return visit.may_use(route) ? route->address(link.inputs) : "";
}

}  // namespace tuos
