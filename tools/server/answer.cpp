#include "tools/server/answer.hpp"

#include "events/json.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/app/operations/command_words.hpp"
#include "tools/io/documents/row_stream.hpp"
#include "tools/io/readers/limits.hpp"
#include "tools/server/pages/choices.hpp"
#include "tools/server/pages/pages.hpp"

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

Arguments arguments_of(const Visit& visit, bool as_dry_run) {
  const Route& route = *visit.route;
  for (const Input& each : visit.inputs) {
    const Field* field = find_field(route.fields, each.name);
    if (field == nullptr) throw UsageError("there is no parameter {} here", printable(each.name.substr(0, 40)));
    if (!is_storable_text(each.value) || each.value.size() > longest_field)
      throw UsageError("{} must be UTF-8 text of up to {}", input(each.name), size_text(longest_field));
    if (field->is_for_staff && !visit.is_staff()) throw Forbidden("only the operator may give {}", input(each.name));
  }
  return route.arguments(visit.inputs, as_dry_run);
}

/// The name is reduced to harmless characters, and the browser is told to save the file, never to show it.
HttpResponse attachment(const std::string& name, std::string bytes) {
  const char* type = name.ends_with(".pdf")   ? "application/pdf"
                     : name.ends_with(".csv") ? "text/csv; charset=utf-8"
                                              : "application/octet-stream";
  return {
      200, type, std::move(bytes), {{"Content-Disposition", "attachment; filename=\"" + safe_file_name(name) + "\""}}};
}

/// Staff have the command line too, so the API tells them of it.
Message for_the_api(const Visit& visit, const Message& message, bool is_error = false) {
  return visit.token == nullptr || visit.is_staff() ? message
         : is_error                                 ? visit.complaint(message)
                                                    : visit.within_reach(message);
}

std::string rows_document(const Visit& visit, const Table& rows, const Report& report, Position position,
                          const std::string& next) {
  const auto or_null = [](const std::string& text) { return (text.empty() ? Json() : Json(text)).compact(); };
  Json warnings = Json::array();
  for (const Message& warning : report.warnings) warnings.push(printable(for_the_api(visit, warning).text(as_request)));
  return fmt::format("{{\"position\": {}, \"next\": {}, \"warnings\": {}, \"notice\": {}, \"rows\": {}}}\n", position,
                     or_null(next), warnings.compact(),
                     or_null(printable(for_the_api(visit, report.notice).text(as_request))), rows.json());
}

/// The route's words, and what it was asked about.
std::string telling_name(const Visit& visit) {
  std::string name = visit.route->path.substr(1);
  for (const Field& field : visit.route->own_fields) {
    const std::string value = visit.value(field.name);
    if (!value.empty()) name += "-" + (field.takes == Takes::flag ? std::string(field.name) : value.substr(0, 40));
  }
  std::ranges::replace_if(name, [](char c) { return c == '/' || c == ' ' || c == ':'; }, '-');
  return name;
}

HttpResponse written_reply(Reply reply, const Call& call, Visit& visit, bool as_page) {
  Report& report = reply.report;
  const Route& route = *visit.route;
  if (reply.stream) {
    HttpResponse response = attachment(reply.file_name, "");
    if (reply.file_name.ends_with(".json")) response.type = json_type;
    response.more = [stream = reply.stream] { return stream->next(); };
    response.broken_end = StreamedText::broken_end;
    return response;
  }
  if (!reply.file_name.empty()) return attachment(reply.file_name, std::move(report.document.value()));
  for (const Input& each : reply.assumed) {
    if (as_page && visit.value(each.name).empty()) visit.inputs.push_back(each);
  }
  if (report.document && !call.for_people) {
    const bool is_json = route.operation.gives == Gives::json;
    if (as_page) return attachment(telling_name(visit) + (is_json ? ".json" : ".txt"), *report.document);
    return {200, is_json ? json_type : "text/plain; charset=utf-8", *report.document};
  }
  const std::size_t offset = call.visitor->offset;
  const std::size_t limit = call.visitor->limit;
  std::vector<Input> following = reply.next.value_or(std::vector<Input>());
  if (!call.for_people && !reply.next && report.data.rows().size() > offset + limit)
    following.emplace_back("offset", std::to_string(offset + limit));
  std::string next;
  if (!following.empty()) {
    following.emplace_back("as_of", call.view().position());
    next = address_of((as_page ? "" : "/api") + route.path, visit.inputs_with(following));
  }
  const auto rows = [&] { return report.data.slice(offset, limit).spelled(as_commands(&route.operation)); };
  const Position position = route.writes ? call.log().size() : call.view().position();
  HttpResponse response = call.for_people ? HttpResponse{200, html_type, reply_page(visit, reply, next)}
                          : call.choice<Format>("format") == Format::csv
                              ? attachment(telling_name(visit) + ".csv", rows().csv())
                              : HttpResponse{200, json_type, rows_document(visit, rows(), report, position, next)};
  if (!next.empty()) response.headers.emplace_back("Link", "<" + next + ">; rel=\"next\"");
  if (report.found_difference && (call.for_people || !as_page)) response.status = 409;
  return response;
}

/// A file that is saved from a page holds all the rows, and so does the answer to a step, which cannot be asked for
/// more.
std::pair<std::size_t, std::size_t> rows_wanted(const Route& route, const Arguments& given, bool as_page) {
  if (route.writes || (as_page && given.has("format") && !given.has("limit"))) return {0, INT32_MAX};
  return {given.whole("offset").value_or(0), given.whole("limit").value_or(usual_page)};
}

}  // namespace

std::string error_document(const Visit& visit, const Message& given) {
  const Message message = for_the_api(visit, given, true);
  Json advised = Json::array();
  for (const Message::Piece& piece : message.pieces()) {
    if (const Route* route = route_for(piece))
      advised.push(Json::object({{"method", route->method()}, {"address", "/api" + route->address(piece.inputs)}}));
  }
  return Json::object({{"error", message.text(as_request)}, {"advice", advised}}).compact() + "\n";
}

Asking::Asking(Session session, ReplyMemory& memory, Visit& visit, bool as_page, std::string receipt_key)
    : session_(std::move(session)),
      memory_(memory),
      visit_(visit),
      as_page_(as_page),
      receipt_key_(std::move(receipt_key)),
      size_(session_.log().size()),
      rights_(std::make_shared<const Rights>(*visit.token, session_.view_at(size_))) {
  if (as_page) list_choices(rights_->now, visit);
}

Reply Asking::perform_for(const Visit& visit, const std::vector<SentFile>& files, bool only_review,
                          const std::function<void(Reply&, const Call&)>& then) {
  const Route& route = *visit.route;
  const Arguments given = arguments_of(visit, only_review);
  Session session = session_;
  Settings& settings = session.settings;
  settings.actor = "token " + visit.token->name;
  std::vector<Message> cautions;
  settings.caller = {.can_be_asked = as_page_,
                     .yes_to = given.text("yes"),
                     .will_confirm = only_review,
                     .seen = only_review || visit.control("_seen") == "all" ? "" : visit.control("_seen"),
                     .override_reason = given.text("override"),
                     .person = settings.actor,
                     .warn = [&](const Message& caution) { cautions.push_back(caution); }};
  settings.at = given.moment("at").value_or(settings.at);
  settings.request.dated = route.writes && given.has("at");
  if (!route.writes || only_review) settings.as_of = given.whole("as_of", 0, size_).value_or(size_);
  const LogView& now = rights_->now;
  const auto [offset, limit] = rows_wanted(route, given, as_page_);
  const Visitor visitor{*visit.token, rights_->viewer, offset, limit, files, receipt_key_, as_page_};
  Call call(given, session, given.has("as_of") ? now.at(*settings.as_of) : now);
  call.visitor = &visitor;
  call.for_people = as_page_ && given.choice<Format>("format").value_or(Format::table) == Format::table;
  Reply reply = memory_.answer(visit, call, now);
  reply.report.warn(cautions);
  if (then) then(reply, call);
  return reply;
}

HttpResponse Asking::answer(const std::vector<SentFile>& files) {
  HttpResponse response;
  perform_for(visit_, files, false, [&](Reply& reply, const Call& call) {
    response = written_reply(std::move(reply), call, visit_, as_page_);
  });
  if (response.more) response.held.push_back(rights_);
  return response;
}

Reply Asking::review(const std::vector<SentFile>& files) { return perform_for(visit_, files, true); }

void Asking::find_context() {
  Visit there{.token = visit_.token, .route = route_at(visit_.route->operation.context)};
  if (!there.may_use(there.route)) return;
  std::ranges::copy_if(visit_.inputs, std::back_inserter(there.inputs),
                       [&](const Input& each) { return find_field(there.route->own_fields, each.name) != nullptr; });
  if (there.inputs.empty() && !there.route->own_fields.empty()) return;
  try {
    visit_.context = perform_for(there, {}, false);
  } catch (const Error& error) {
    // The step itself says what is wrong with its inputs.
    if (error.kind() == Failure::unavailable) throw;
  }
}

}  // namespace tuos
