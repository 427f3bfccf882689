#include "tools/server/pages.hpp"

#include <sstream>

#include "events/embedded_file.hpp"
#include "tools/io/documents/html.hpp"
#include "tools/server/page_tables.hpp"
#include "tools/server/page_words.hpp"

namespace tuos {

std::vector<EmbeddedFile> site_styles();

namespace {

const std::vector<std::pair<std::string, std::vector<std::string>>> menu{
    {"Billing", {"/status", "/runs", "/statements", "/disputes", "/surplus"}},
    {"Trading", {"/prices", "/declarations", "/offers", "/meters", "/uploads"}},
    {"Money", {"/ledger", "/prudential", "/exposure", "/notices"}},
    {"Audit", {"/log", "/diff", "/proposals"}}};

constexpr const char* override_input =
    "<label>Why it is no slip, to go on anyway <input type=\"text\" name=\"override\"></label>\n";

std::string menu_of(const Visit& visit) {
  std::string bar = fmt::format(
      R"(<a class="home" href="/">Home</a><form method="post" action="/sign-out">{} ({}) <button>Sign out</button></form><ul>)",
      escaped(visit.token->name), name_of(visit.token->role));
  for (const auto& [group, paths] : menu) {
    std::string links;
    for (const std::string& path : paths) {
      const auto found = std::ranges::find(endpoints(), path, &Endpoint::path);
      if (found->allows(visit.token->role))
        links += fmt::format("<a href=\"{}\"{}>{}</a>\n", path,
                             &*found == visit.endpoint ? " aria-current=\"page\"" : "", found->title);
    }
    if (!links.empty()) bar += fmt::format("<li><span>{}</span>\n{}</li>\n", group, links);
  }
  return bar + "</ul>";
}

std::string site_page(const Visit& visit, const std::string& title, const std::string& content) {
  const std::string bar = "<strong>Tuos</strong>\n" + (visit.token == nullptr ? "" : menu_of(visit));
  return html_page(
      title + " - Tuos", "<link rel=\"stylesheet\" href=\"/style.css\">\n<link rel=\"icon\" href=\"data:,\">\n",
      fmt::format("<nav>\n{}</nav>\n<main>\n<h1>{}</h1>\n{}</main>\n", bar, escaped(printable(title)), content));
}

std::string boxed(const char* kind, const std::string& text) {
  if (text.empty()) return "";
  return fmt::format("<p class=\"{}\" role=\"alert\">{}</p>\n", kind, escaped(without_commands(text)));
}

std::string input_of(const Visit& visit, const RouteField& field) {
  const std::string given = printable(value_in(visit.fields, field.name));
  const std::string common =
      fmt::format(R"(name="{}" title="{}"{})", field.name, escaped(field.help), field.required ? " required" : "");
  std::vector<std::string> choices = value_in(visit.choices, field.name);
  if (choices.empty())
    return fmt::format(R"(<input type="text" {} value="{}" placeholder="{}">)", common, escaped(given),
                       escaped(field.example));
  // Nothing is recorded on a choice that nobody made.
  if (!field.required || visit.endpoint->writes()) choices.insert(choices.begin(), "");
  if (!given.empty() && std::ranges::count(choices, given) == 0) choices.push_back(given);
  std::string options;
  for (const std::string& each : choices)
    options += fmt::format(R"(<option value="{0}"{1}>{0}</option>)", escaped(each), each == given ? " selected" : "");
  return fmt::format("<select {}>{}</select>", common, options);
}

std::string form_of(const Visit& visit, const std::string& more_inputs = "") {
  const Endpoint& endpoint = *visit.endpoint;
  const bool staff = visit.token->role == Role::market_operator || visit.token->role == Role::auditor;
  std::string inputs = endpoint.takes_file
                           ? "<label>A CSV, XLSX or zip file <input type=\"file\" name=\"file\" required></label>\n"
                           : "";
  for (const RouteField& field : endpoint.fields) {
    const bool staff_only = field.name == "member" || (field.name == "reason" && !field.required);
    if ((staff_only && !staff) || field.name == "before" || (endpoint.takes_file && field.name == "name")) continue;
    inputs += fmt::format("<label>{} {}</label>\n", escaped(endpoint.writes() ? field.help : heading_for(field.name)),
                          input_of(visit, field));
  }
  inputs += more_inputs;
  if (inputs.empty()) return "";
  const char* how = !endpoint.writes()    ? ""
                    : endpoint.takes_file ? R"( class="tall" method="post" enctype="multipart/form-data")"
                                          : R"( class="tall" method="post")";
  return fmt::format("<form action=\"{}\"{}>\n{}<button>{}</button>\n</form>\n", endpoint.path, how, inputs,
                     endpoint.writes() ? endpoint.title : "Show");
}

/// A link from a step that moves money to its figures.
std::string look_first(const Visit& visit) {
  const std::string preview = visit.endpoint->path + "/preview";
  if (std::ranges::count(endpoints(), preview, &Endpoint::path) == 0) return "";
  Fields fields = visit.fields;
  std::erase_if(fields, [](const auto& field) { return field.first == "yes" || field.first == "override"; });
  return "<p>" + anchor("See the figures first", address_of(preview, fields)) + "</p>\n";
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
      "<p>" + escaped(without_commands(visit.endpoint->summary)) + ".</p>\n" + look_first(visit) +
          boxed("complaint", complaint) +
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

std::string awaiting_page(const Visit& visit, const std::string& text) {
  const std::size_t at = text.find("`tuos approve ");
  const std::string number =
      at == std::string::npos ? "" : std::to_string(std::strtoll(text.c_str() + at + 14, nullptr, 10));
  return site_page(visit, "Waiting for a second person",
                   fmt::format("<p>Nothing is carried out yet. Another person must approve {}; it is on their home "
                               "page. Then take this step again.</p>\n",
                               anchor("proposal " + number, address_of("/proposals", {{"proposal", number}}))) +
                       (text.find("lapsed") == std::string::npos
                            ? ""
                            : boxed("warning", "The figures have changed, so the earlier proposal has lapsed.")));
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
  for (const std::string& warning : report.warning_texts()) content += boxed("warning", printable(warning));
  content += report.document ? "<pre>" + escaped(*report.document) + "</pre>\n" : page_parts(visit, report);
  if (!next.empty()) content += "<p>" + anchor("More rows", next) + "</p>\n";
  return site_page(visit, reply.title.empty() ? endpoint.title : reply.title, content);
}

std::string home_of(Role role) {
  constexpr std::array homes{"/home", "/log", "/home", "/uploads"};
  return homes.at(static_cast<std::size_t>(role));
}

std::string site_style_sheet() { return std::string(style_sheet()).append(site_styles().front().text); }

}  // namespace tuos
