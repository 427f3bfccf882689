#include "tools/server/pages/links.hpp"

#include "domain/text.hpp"

namespace tuos {
namespace {

/// The page of each kind of thing, by the column and the field that name one.
struct Thing {
  std::string_view name;
  const char* path;
};
constexpr std::array things{Thing{"period", "/period"},      Thing{"run", "/statements"},
                            Thing{"member", "/member"},      Thing{"dispute", "/dispute/show"},
                            Thing{"notice", "/notice"},      Thing{"declaration", "/declaration"},
                            Thing{"proposal", "/proposals"}, Thing{"upload", "/upload"}};

Json word(const std::string& text, const std::string& address, bool is_step) {
  return Json::object({{"text", text}, {"href", address}, {"step", is_step}});
}

Json step_word(const Message::Piece& advised) {
  const Route& route = *route_for(advised);
  std::string text = route.title;
  for (const Input& each : advised.inputs) {
    const Field* field = find_field(route.own_fields, each.name);
    if (field != nullptr && !each.value.empty() && !each.is_placeholder && field->takes != Takes::payment)
      text += " " + each.value;
  }
  return word(text, route.address(advised.inputs), route.writes);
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

/// A list that can be narrowed to one of its rows leads there.
Reply::Link narrowed(const Visit& visit, const TableCell& cell) {
  const Route& here = *visit.route;
  const std::string column(cell.column);
  const bool is_pair = (column == "seller" || column == "buyer") && here.path == "/contracts";
  const bool narrows =
      is_pair || column == "day" || column == "node" ||
      (column == "member" && (here.path == "/prudential" || here.path == "/exposure" || here.path == "/ledger"));
  if (!narrows || here.writes || find_field(here.own_fields, column) == nullptr) return {};
  const std::vector<Input> inputs =
      is_pair ? std::vector<Input>{{"seller", cell.beside("seller")}, {"buyer", cell.beside("buyer")}}
              : std::vector<Input>{{column, std::string(cell.value)}};
  if (std::ranges::all_of(inputs, [&](const Input& each) { return visit.value(each.name) == each.value; })) return {};
  return {"", here.path, visit.inputs_with(inputs)};
}

Reply::Link to_thing(const Visit& visit, std::string_view name, const std::string& value) {
  const auto* thing = std::ranges::find(things, name, &Thing::name);
  const bool is_another = name == "member" && (value == operator_account || !visit.names.contains(value) ||
                                               (!visit.is_staff() && value != visit.token->members.front()));
  if (thing == things.end() || is_another || (name == "period" && !Period::parse(value)) ||
      (name == "run" && !RunId::parse(value)))
    return {};
  return {heading_for(name) + " " + value, thing->path, {{std::string(name), value}}};
}

Reply::Link target_of(const Visit& visit, const TableCell& cell) {
  const std::string& here = visit.route->path;
  const std::string value(cell.value);
  const std::string column(cell.column);
  const auto to = [](const std::string& path, std::vector<Input> inputs) {
    return Reply::Link{"", path, std::move(inputs)};
  };
  const auto beside = [&](const char* name) {
    return Input(name, cell.beside(name).empty() ? visit.value(name) : cell.beside(name));
  };
  const bool is_event =
      column == "event" || (column == "events" && here != "/uploads") || (column == "position" && here == "/log");
  if (is_event && !cell.beside("proposed_by").empty()) return to_thing(visit, "proposal", value);
  if (is_event && value.find_first_not_of("0123456789") == std::string::npos)
    return to("/event", {{"position", value}});
  if (here == "/statement" || here == "/explain") return drill_down(visit, cell);
  if (column == "entry" && here.starts_with("/bank/")) return to("/bank/entry", {{column, value}});
  if (column == "payment_file") return to("/payout/file", {{"batch", value}});
  if (column == "route") return to(value, {});
  if (column == "template") return to("/uploads/template", {beside("kind")});
  if (column == "attachment") return to("/dispute/attachment", {beside("dispute"), beside("sha256")});
  if (column == "statement" && !beside("run").value.empty())
    return to("/statement", {beside("run"), beside("account"), {column, value}});
  if (column == "payout" && !Date::parse(value)) return to("/payout/list", {beside("run"), {column, value}});
  if (column == "letter")
    return cell.beside("kind") == "notice" ? to_thing(visit, "notice", value)
                                           : to("/letter", {{column, value}, beside("member")});
  if (column == "subject" || column == "debtor") {
    for (const char* name : {"period", "run", "member"}) {
      if (Reply::Link link = to_thing(visit, name, value); !link.path.empty()) return link;
    }
  }
  const Reply::Link narrower = narrowed(visit, cell);
  return narrower.path.empty() ? to_thing(visit, column, value) : narrower;
}

}  // namespace

Json one_word(const std::string& text, const std::string& address) {
  return Json::array().push(word(printable(text), address, false));
}

Json words_of(const Visit& visit, const Message& message) {
  Json words = Json::array();
  const Message usable = visit.within_reach(message);
  for (const Message::Piece& piece : usable.pieces()) {
    if (piece.operation) {
      words.push(step_word(piece));
    } else if (piece.is_text()) {
      words.push(word(piece.text, "", false));
    } else {
      const Input& field = piece.inputs.front();
      words.push(word(fmt::format("“{}{}”", heading_for(field.name),
                                  field.value.empty() || field.is_placeholder ? "" : ": " + field.value),
                      "", false));
    }
  }
  return words;
}

std::string address_for(const Visit& visit, const Reply::Link& link) {
  const Route* route = route_at(link.path);
  return visit.may_use(route) ? route->address(link.inputs) : "";
}

std::string TableCell::beside(std::string_view other) const {
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (table.columns()[i].name == other) return row[i];
  }
  return "";
}

std::string link_for(const Visit& visit, const TableCell& cell) {
  return cell.value.empty() ? "" : address_for(visit, target_of(visit, cell));
}

std::vector<Reply::Link> things_in(const Visit& visit) {
  std::vector<Reply::Link> links;
  for (const Input& each : visit.inputs) {
    if (std::ranges::count(visit.inputs, each.name, &Input::name) > 1 ||
        (each.name == "dispute" && visit.route->path == "/dispute/open"))
      continue;
    if (const auto run = each.name == "run" ? RunId::parse(each.value) : std::nullopt)
      links.push_back(to_thing(visit, "period", run->period.text()));
    if (each.name == "payout")
      links.push_back({"Payout " + each.value, "/payout/list", {{"run", visit.value("run")}, each}});
    links.push_back(to_thing(visit, each.name, each.value));
  }
  std::erase_if(links, [&](const Reply::Link& each) { return each.path.empty() || each.path == visit.route->path; });
  return links;
}

}  // namespace tuos
