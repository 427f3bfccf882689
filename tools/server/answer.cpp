#include "tools/server/answer.hpp"

#include "events/json.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/io/readers/limits.hpp"
#include "tools/server/choices.hpp"

namespace tuos {
namespace {

Arguments arguments_of(const Visit& visit) {
  const std::vector<RouteField> known = visit.endpoint->all_fields();
  Arguments given;
  for (const auto& [name, value] : visit.fields) {
    if (std::ranges::count(known, name, &RouteField::name) == 0 && name != "format")
      throw UsageError("there is no parameter {} here", printable(name.substr(0, 40)));
    if (!is_storable_text(value) || value.size() > longest_field)
      throw UsageError("{} must be UTF-8 text of up to {}", name, size_text(longest_field));
    given.set(name, {normal_text(value)});
  }
  for (const RouteField& field : known) {
    if (field.required && !given.has(field.name))
      throw UsageError("{} is needed, such as {}", field.name, field.example);
  }
  return given;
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
  Json warnings = Json::array();
  for (const std::string& warning : report.warning_texts()) warnings.push(printable(warning));
  return fmt::format("{{\"position\": {}, \"next\": {}, \"warnings\": {}, \"rows\": {}}}\n", position,
                     (next.empty() ? Json() : Json(next)).compact(), warnings.compact(), rows.json());
}

HttpResponse written_reply(Reply reply, const Call& call, const Visit& visit, bool as_page) {
  Report& report = reply.report;
  const Format format = call.given.choice<Format>("format").value_or(as_page ? Format::table : Format::json);
  const std::string stem = visit.endpoint->path.substr(visit.endpoint->path.rfind('/') + 1);
  if (!reply.file_name.empty()) return attachment(reply.file_name, std::move(report.document.value()));
  const bool shown = as_page && format == Format::table;
  if (report.document && !shown)
    return as_page ? attachment(stem + ".json", *report.document) : HttpResponse{200, json_type, *report.document};

  const Table rows = report.data.slice(call.offset, call.limit);
  const bool more =
      shown ? report.keep_page(call.offset, call.limit) : report.data.rows().size() > call.offset + call.limit;
  Fields following = reply.next ? *reply.next
                     : more     ? Fields{{"offset", std::to_string(call.offset + call.limit)}}
                                : Fields();
  std::string next;
  if (!following.empty() && !visit.endpoint->writes()) {
    following["as_of"] = std::to_string(call.view.position());
    following.insert(visit.fields.begin(), visit.fields.end());
    next = address_of(call.request.path, following);
  }
  const Position position = visit.endpoint->writes() ? call.session.log().size() : call.view.position();
  HttpResponse response = shown ? HttpResponse{200, html_type, reply_page(visit, reply, next)}
                          : format == Format::csv
                              ? attachment(stem + ".csv", rows.csv())
                              : HttpResponse{200, json_type, rows_document(rows, report, position, next)};
  if (!next.empty()) response.headers.emplace_back("Link", "<" + next + ">; rel=\"next\"");
  if (report.found_difference) response.status = 409;
  return response;
}

}  // namespace

HttpResponse answer_request(const Session& shared, ReplyMemory& memory, Visit& visit, const HttpRequest& request,
                            bool as_page) {
  const Arguments given = arguments_of(visit);
  given.choice<Format>("format");
  Session session = shared;
  const Position size = session.log().size();
  session.settings.actor = "token " + visit.token->name;
  std::vector<Message> cautions;
  session.settings.caller = {.can_be_asked = as_page,
                             .yes_to = given.text("yes"),
                             .override_reason = given.text("override"),
                             .person = session.settings.actor,
                             .warn = [&](const Message& caution) { cautions.push_back(caution); }};
  session.settings.as_of = given.whole("as_of", 0, size).value_or(size);
  // An earlier position must not bring back a right that a later entry in the register took away.
  const LogView now = session.view_at(size);
  if (as_page) list_choices(now, visit);
  std::optional<LogView> earlier;
  if (given.has("as_of")) earlier = now.at(*session.settings.as_of);
  const Viewer viewer(*visit.token, now);
  // A page is for reading and a file for keeping, so they hold more than the API gives unasked.
  const std::int64_t usual = !as_page ? usual_page : given.has("format") ? largest_page : 3 * usual_page;
  const Call call{session,
                  *visit.token,
                  given,
                  request,
                  static_cast<std::size_t>(given.whole("offset", 0, INT32_MAX).value_or(0)),
                  static_cast<std::size_t>(given.whole("limit", 1, largest_page).value_or(usual)),
                  earlier ? *earlier : now,
                  viewer,
                  as_page,
                  visit.receipt_key};
  try {
    Reply reply = memory.answer(*visit.endpoint, call, visit.fields, now);
    reply.report.warn(cautions);
    return written_reply(std::move(reply), call, visit, as_page);
  } catch (const NeedsYes& asked) {
    return {409, html_type, caution_page(visit, asked.what(), asked.digest())};
  }
}

}  // namespace tuos
