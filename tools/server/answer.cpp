#include "tools/server/answer.hpp"

#include "events/json.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/app/operations/command_words.hpp"
#include "tools/io/readers/limits.hpp"
#include "tools/server/choices.hpp"
#include "tools/server/pages.hpp"

namespace tuos {
namespace {

/// Advice as a request, and a field as a parameter.
std::string as_request(const Message::Piece& piece, bool alone) {
  if (!piece.operation) {
    const Input& field = piece.inputs.front();
    return field.value.empty() ? field.name : field.name + "=" + field.value;
  }
  const Route* route = route_for(piece);
  if (route == nullptr) return as_commands(nullptr)(piece, alone);
  return fmt::format("{} /api{}", route->method(), route->address(piece.inputs));
}

Arguments arguments_of(const Visit& visit) {
  const Route& route = *visit.route;
  for (const Input& each : visit.inputs) {
    const Field* field = find_field(route.fields, each.name);
    if (field == nullptr) throw UsageError("there is no parameter {} here", printable(each.name.substr(0, 40)));
    if (!is_storable_text(each.value) || each.value.size() > longest_field)
      throw UsageError("{} must be UTF-8 text of up to {}", input(each.name), size_text(longest_field));
    if (field->is_for_staff && !visit.is_staff()) throw Forbidden("only the operator may give {}", input(each.name));
  }
  return route.arguments(visit.inputs);
}

/// The name is reduced to harmless characters, and the browser is told to save the file, never to show it.
HttpResponse attachment(const std::string& name, std::string bytes) {
  const char* type = name.ends_with(".pdf")   ? "application/pdf"
                     : name.ends_with(".csv") ? "text/csv; charset=utf-8"
                                              : "application/octet-stream";
  return {
      200, type, std::move(bytes), {{"Content-Disposition", "attachment; filename=\"" + safe_file_name(name) + "\""}}};
}

std::string rows_document(const Table& rows, const Report& report, Position position, const std::string& next) {
  const auto or_null = [](const std::string& text) { return (text.empty() ? Json() : Json(text)).compact(); };
  Json warnings = Json::array();
  for (const Message& warning : report.warnings) warnings.push(printable(warning.text(as_request)));
  return fmt::format("{{\"position\": {}, \"next\": {}, \"warnings\": {}, \"notice\": {}, \"rows\": {}}}\n", position,
                     or_null(next), warnings.compact(), or_null(printable(report.notice.text(as_request))),
                     rows.json());
}

HttpResponse written_reply(Reply reply, const Call& call, const Visit& visit, const std::string& path, bool as_page) {
  Report& report = reply.report;
  const Route& route = *visit.route;
  const std::string stem = route.path.substr(route.path.rfind('/') + 1);
  if (!reply.file_name.empty()) return attachment(reply.file_name, std::move(report.document.value()));
  if (report.document && !call.for_people) {
    const bool is_json = route.operation.gives == Gives::json;
    if (as_page) return attachment(stem + (is_json ? ".json" : ".txt"), *report.document);
    return {200, is_json ? json_type : "text/plain; charset=utf-8", *report.document};
  }
  const std::size_t offset = call.visitor->offset;
  const std::size_t limit = call.visitor->limit;
  const Table rows = report.data.slice(offset, limit).spelled(as_commands(&route.operation));
  const bool more = call.for_people ? report.keep_page(offset, limit) : report.data.rows().size() > offset + limit;
  std::vector<Input> following = reply.next.value_or(std::vector<Input>());
  if (more && !reply.next) following.emplace_back("offset", std::to_string(offset + limit));
  std::string next;
  if (!following.empty()) {
    following.emplace_back("as_of", call.view().position());
    next = address_of(path, visit.inputs_with(following));
  }
  const Position position = route.writes ? call.log().size() : call.view().position();
  HttpResponse response = call.for_people ? HttpResponse{200, html_type, reply_page(visit, reply, next)}
                          : call.choice<Format>("format") == Format::csv
                              ? attachment(stem + ".csv", rows.csv())
                              : HttpResponse{200, json_type, rows_document(rows, report, position, next)};
  if (!next.empty()) response.headers.emplace_back("Link", "<" + next + ">; rel=\"next\"");
  if (report.found_difference) response.status = 409;
  return response;
}

/// A page is for reading, so it holds more than the API gives unasked, and a file that is saved from it holds all. A
/// step cannot be asked for its next page.
std::size_t rows_wanted(const Route& route, const Arguments& given, bool as_page) {
  if (route.writes) return INT32_MAX;
  const std::int64_t usual = !as_page ? usual_page : given.has("format") ? INT32_MAX : 3 * usual_page;
  return static_cast<std::size_t>(given.whole("limit").value_or(usual));
}

}  // namespace

std::string error_document(const Message& message) {
  Json advised = Json::array();
  for (const Message::Piece& piece : message.pieces()) {
    if (const Route* route = route_for(piece))
      advised.push(Json::object({{"method", route->method()}, {"address", "/api" + route->address(piece.inputs)}}));
  }
  return Json::object({{"error", message.text(as_request)}, {"advice", advised}}).compact() + "\n";
}

HttpResponse answer_request(Session session, ReplyMemory& memory, Visit& visit, const HttpRequest& request,
                            bool as_page, const std::string& receipt_key) {
  const Route& route = *visit.route;
  const Position size = session.log().size();
  // An earlier position must not bring back a right that a later entry in the register took away.
  const LogView now = session.view_at(size);
  if (as_page) list_choices(now, visit);
  const Arguments given = arguments_of(visit);
  Settings& settings = session.settings;
  settings.actor = "token " + visit.token->name;
  std::vector<Message> cautions;
  settings.caller = {.can_be_asked = as_page,
                     .yes_to = given.text("yes"),
                     .override_reason = given.text("override"),
                     .person = settings.actor,
                     .warn = [&](const Message& caution) { cautions.push_back(caution); }};
  settings.at = given.moment("at").value_or(settings.at);
  if (!route.writes) settings.as_of = given.whole("as_of", 0, size).value_or(size);
  const Viewer viewer(*visit.token, now);
  const Visitor visitor{*visit.token,
                        viewer,
                        static_cast<std::size_t>(given.whole("offset").value_or(0)),
                        rows_wanted(route, given, as_page),
                        request.body,
                        request.file_name,
                        receipt_key};
  Call call(given, session, given.has("as_of") ? now.at(*settings.as_of) : now);
  call.visitor = &visitor;
  call.for_people = as_page && given.choice<Format>("format").value_or(Format::table) == Format::table;
  try {
    Reply reply = memory.answer(visit, call, now);
    reply.report.warn(cautions);
    return written_reply(std::move(reply), call, visit, request.path, as_page);
  } catch (const NeedsYes& asked) {
    return {409, html_type, caution_page(visit, asked)};
  }
}

}  // namespace tuos
