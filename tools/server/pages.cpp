#include "tools/server/pages.hpp"

#include <sstream>

#include "events/embedded_file.hpp"
#include "tools/documents/html.hpp"

namespace tuos {

std::vector<EmbeddedFile> site_styles();

namespace {

constexpr auto menu =
    name_list("/status", "/runs", "/statements", "/prices", "/declarations", "/offers", "/meters", "/uploads",
              "/disputes", "/prudential", "/exposure", "/ledger", "/notices", "/surplus", "/diff", "/log");

constexpr const char* override_input =
    "<label>Why it is no slip, to go on anyway <input type=\"text\" name=\"override\"></label>\n";

std::string anchor(const std::string& text, const std::string& address) {
  return fmt::format(R"(<a href="{}">{}</a>)", escaped(address), escaped(text));
}

std::string site_page(const Visit& visit, const std::string& title, const std::string& content) {
  std::string bar = "<strong>Tuos</strong>\n";
  if (visit.token != nullptr) {
    for (const std::string_view path : menu) {
      const auto found = std::ranges::find(endpoints(), path, &Endpoint::path);
      if (!found->allows(visit.token->role)) continue;
      bar += fmt::format("<a href=\"{}\"{}>{}</a>\n", path, &*found == visit.endpoint ? " aria-current=\"page\"" : "",
                         found->title);
    }
    bar += fmt::format(R"(<form method="post" action="/sign-out">{} ({}) <button>Sign out</button></form>)",
                       escaped(visit.token->name), name_of(visit.token->role));
  }
  return html_page(
      title + " - Tuos", "<link rel=\"stylesheet\" href=\"/style.css\">\n<link rel=\"icon\" href=\"data:,\">\n",
      fmt::format("<nav>\n{}</nav>\n<main>\n<h1>{}</h1>\n{}</main>\n", bar, escaped(printable(title)), content));
}

std::string boxed(const char* kind, const std::string& text) {
  if (text.empty()) return "";
  return fmt::format("<p class=\"{}\" role=\"alert\">{}</p>\n", kind, escaped(text));
}

std::string form_of(const Visit& visit, const std::string& more_inputs = "") {
  const Endpoint& endpoint = *visit.endpoint;
  const bool staff = visit.token->role == Role::market_operator || visit.token->role == Role::auditor;
  std::string inputs = endpoint.takes_file
                           ? "<label>A CSV, XLSX or zip file <input type=\"file\" name=\"file\" required></label>\n"
                           : "";
  for (const RouteField& field : endpoint.fields) {
    const bool staff_only = field.name == "member" || (field.name == "reason" && !field.required);
    if ((staff_only && !staff) || (endpoint.takes_file && field.name == "name")) continue;
    inputs += fmt::format(
        "<label>{} <input type=\"text\" name=\"{}\" value=\"{}\" placeholder=\"{}\" title=\"{}\"{}></label>\n",
        escaped(endpoint.writes() ? field.help : heading_for(field.name)), field.name,
        escaped(printable(value_in(visit.fields, field.name))), escaped(field.example), escaped(field.help),
        field.required ? " required" : "");
  }
  inputs += more_inputs;
  if (inputs.empty()) return "";
  const char* how = !endpoint.writes()    ? ""
                    : endpoint.takes_file ? R"( class="tall" method="post" enctype="multipart/form-data")"
                                          : R"( class="tall" method="post")";
  return fmt::format("<form action=\"{}\"{}>\n{}<button>{}</button>\n</form>\n", endpoint.path, how, inputs,
                     endpoint.writes() ? endpoint.title : "Show");
}

/// From a line to its days, and from a day to its intervals.
std::string drill_down(const Visit& visit, const TableCell& cell) {
  const std::string value(cell.value);
  Fields to{{"run", value_in(visit.fields, "run")}, {"account", value_in(visit.fields, "account")}};
  if (visit.fields.contains("statement")) to["statement"] = visit.fields.at("statement");
  if (cell.column == "charge" && value != "total") {
    to.insert({{"charge", value}, {"day", value_in(visit.fields, "day")}});
  } else if (cell.column == "when" && !cell.beside("charge").empty()) {
    to.insert({{"charge", cell.beside("charge")}, {Date::parse(value) ? "day" : "interval", value}});
  } else {
    return "";
  }
  return address_of("/explain", to);
}

std::string link_for(const Visit& visit, const TableCell& cell) {
  const std::string& page = visit.endpoint->path;
  const std::string value(cell.value);
  const std::string_view column = cell.column;
  const bool is_number = value.find_first_not_of("0123456789") == std::string::npos;
  const bool is_event =
      column == "event" || (column == "events" && page != "/uploads") || (column == "position" && page == "/log");
  if (is_event && page == "/proposals" && cell.beside("state") != "overridden")
    return address_of(page, {{"proposal", value}});
  if (is_event && is_number) return address_of("/event", {{"position", value}});
  if (page == "/statement" || page == "/explain") return drill_down(visit, cell);
  if (column == "statement")
    return address_of("/statement",
                      {{"run", cell.beside("run")}, {"account", cell.beside("account")}, {"statement", value}});
  if (column == "run" && page == "/runs") return address_of("/statements", {{"run", value}});
  if (column == "notice") return address_of("/notices/letter", {{"notice", value}});
  if (column == "member" && (page == "/prudential" || page == "/exposure" || page == "/ledger"))
    return address_of(page, {{"member", value}});
  if (column == "account" && page == "/diff") {
    return address_of(
        page, {{"from", value_in(visit.fields, "from")}, {"to", value_in(visit.fields, "to")}, {"account", value}});
  }
  if (column == "confirm" || column == "nullify") {
    return address_of(
        "/declarations/" + value,
        {{"seller", cell.beside("seller")}, {"buyer", cell.beside("buyer")}, {"day", cell.beside("day")}});
  }
  return "";
}

}  // namespace

std::string sign_in_page(const std::string& complaint) {
  return site_page(
      {}, "Sign in",
      boxed("complaint", complaint) +
          R"(<form class="tall" method="post" action="/sign-in"><label>The token that the market operator gave you )"
          R"(<input type="password" name="token" required autofocus></label><button>Sign in</button></form>)");
}

std::string form_page(const Visit& visit, const std::string& complaint) {
  if (visit.endpoint == nullptr || visit.token == nullptr || !visit.endpoint->allows(visit.token->role)) {
    return site_page(visit, "Not available", boxed("complaint", complaint));
  }
  return site_page(
      visit, visit.endpoint->title,
      "<p>" + escaped(visit.endpoint->summary) + ".</p>\n" + boxed("complaint", complaint) +
          form_of(visit,
                  visit.endpoint->writes() && complaint.find("--override") != std::string::npos ? override_input : ""));
}

std::string caution_page(const Visit& visit, const std::string& cautions, const std::string& digest) {
  std::string content = "<p>Nothing is recorded yet, because this looks like a slip.</p>\n";
  std::istringstream lines(cautions);
  for (std::string line; std::getline(lines, line);) content += boxed("warning", line);
  if (visit.endpoint->takes_file) content += "<p>To go on anyway, choose the file again and say yes.</p>\n";
  const std::string yes =
      fmt::format("<label><input type=\"checkbox\" name=\"yes\" value=\"{}\"> Yes, go on anyway</label>\n", digest);
  return site_page(visit, visit.endpoint->title, content + form_of(visit, yes));
}

std::string reply_page(const Visit& visit, const Reply& reply, const std::string& next) {
  const Endpoint& endpoint = *visit.endpoint;
  const Report& report = reply.report;
  std::string content = reply.headline ? html_headline(*reply.headline) : endpoint.writes() ? "" : form_of(visit);
  std::string links;
  for (const auto& [text, address] : reply.links) links += anchor(text, address) + "\n";
  if (!endpoint.writes()) {
    Fields download = visit.fields;
    download["format"] = report.document ? "json" : "csv";
    links += anchor(report.document ? "Save as JSON" : "These rows as CSV", address_of(endpoint.path, download));
  }
  content += "<p class=\"links\">" + links + "</p>\n";
  for (const std::string& warning : report.warnings) content += boxed("warning", printable(warning));
  content += report.document ? "<pre>" + escaped(*report.document) + "</pre>\n"
                             : html_parts(report, [&](const TableCell& cell) { return link_for(visit, cell); });
  if (!next.empty()) content += "<p>" + anchor("More rows", next) + "</p>\n";
  return site_page(visit, reply.title.empty() ? endpoint.title : reply.title, content);
}

std::string home_of(Role role) {
  constexpr std::array homes{"/status", "/log", "/statements", "/uploads"};
  return homes.at(static_cast<std::size_t>(role));
}

std::string site_style_sheet() { return std::string(style_sheet()).append(site_styles().front().text); }

}  // namespace tuos
