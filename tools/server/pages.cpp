#include "tools/server/pages.hpp"

#include "events/embedded_file.hpp"
#include "tools/server/page_form.hpp"
#include "tools/server/page_links.hpp"
#include "tools/server/page_tables.hpp"

namespace tuos {

std::vector<EmbeddedFile> site_styles();

namespace {

std::string menu_of(const Visit& visit) {
  static const std::vector<std::pair<std::string, std::vector<std::string>>> menu{
      {"Billing", {"/todo", "/status", "/runs", "/statements", "/disputes", "/surplus"}},
      {"Trading", {"/prices", "/declarations", "/offers", "/meters", "/uploads"}},
      {"Money", {"/ledger", "/prudential", "/exposure", "/notices"}},
      {"Audit", {"/log", "/diff", "/proposals"}}};
  std::string bar =
      fmt::format(R"(<a class="home" href="/">Home</a><a href="/routes">All pages</a>)"
                  R"(<form method="post" action="/sign-out">{} ({}) <button>Sign out</button></form><ul>)",
                  escaped(visit.token->name), name_of(visit.token->role));
  for (const auto& [heading, paths] : menu) {
    std::string links;
    for (const std::string& path : paths) {
      const Route* route = route_at(path);
      if (visit.may_use(route))
        links += fmt::format("<a href=\"{}\"{}>{}</a>\n", path, route == visit.route ? " aria-current=\"page\"" : "",
                             route->title);
    }
    if (!links.empty()) bar += fmt::format("<li><span>{}</span>\n{}</li>\n", heading, links);
  }
  return bar + "</ul>";
}

std::string site_page(const Visit& visit, const std::string& title, const std::string& content) {
  const std::string bar = "<strong>Tuos</strong>\n" + (visit.token == nullptr ? "" : menu_of(visit));
  return html_page(
      title + " - Tuos", "<link rel=\"stylesheet\" href=\"/style.css\">\n<link rel=\"icon\" href=\"data:,\">\n",
      fmt::format("<nav>\n{}</nav>\n<main>\n<h1>{}</h1>\n{}</main>\n", bar, escaped(printable(title)), content));
}

std::string boxed(const Visit& visit, const char* kind, const Message& message) {
  return message.empty() ? "" : fmt::format("<p class=\"{}\" role=\"alert\">{}</p>\n", kind, marked_up(visit, message));
}

/// From a step to its figures, or from those to the step, with what has been filled in.
std::string counterpart_link(const Visit& visit) {
  const Route* other = visit.route->counterpart();
  if (!visit.may_use(other)) return "";
  return anchor(other->writes ? "Go on: " + other->title : "See the figures first", other->address(visit.inputs)) +
         "\n";
}

std::string links_of(const Visit& visit, const Reply& reply) {
  const Route& here = *visit.route;
  std::string links;
  for (const Reply::Link& link : reply.links) {
    const Route* route = route_at(link.path);
    if (visit.may_use(route)) links += anchor(link.text, route->address(link.inputs)) + "\n";
  }
  if (reply.is_signed) {
    links += fmt::format(R"(<a href="data:application/json,{}" download="receipt.json">Save the signed receipt</a>)",
                         url_encoded("{\"rows\": " + reply.report.data.json() + "}\n"));
  }
  if (here.writes) return links;
  const bool is_document = reply.report.document.has_value();
  return links + counterpart_link(visit) +
         anchor(is_document ? "Save as a file" : "These rows as CSV",
                address_of(here.path, visit.inputs_with({{"format", is_document ? "json" : "csv"}})));
}

}  // namespace

std::string sign_in_page(const Message& complaint) {
  return site_page(
      {}, "Sign in",
      boxed({}, "complaint", complaint) +
          R"(<form class="tall" method="post" action="/sign-in"><label>The token that the market operator gave you )"
          R"(<input type="password" name="token" required autofocus></label><button>Sign in</button></form>)");
}

std::string form_page(const Visit& visit, const Message& complaint) {
  if (!visit.may_use(visit.route)) return site_page(visit, "Not available", boxed(visit, "complaint", complaint));
  const Route& route = *visit.route;
  const Field* reason = complaint.names_field("override") && find_field(route.own_fields, "override") == nullptr
                            ? find_field(route.fields, "override")
                            : nullptr;
  return site_page(visit, route.title,
                   fmt::format("<p>{}.</p>\n<p class=\"links\">{}</p>\n{}{}", escaped(route.summary()),
                               route.writes ? counterpart_link(visit) : "", boxed(visit, "complaint", complaint),
                               form_of(visit, reason == nullptr ? "" : box_for(visit, *reason))));
}

std::string caution_page(const Visit& visit, const NeedsYes& asked) {
  std::string content = "<p>Nothing is recorded yet, because this looks like a slip.</p>\n";
  for (const Message& caution : asked.cautions) content += boxed(visit, "warning", "caution: " + caution);
  if (visit.route->operation.takes_upload) content += "<p>To go on anyway, choose the file again and say yes.</p>\n";
  const std::string yes = fmt::format(
      "<label><input type=\"checkbox\" name=\"yes\" value=\"{}\"> Yes, go on anyway</label>\n", asked.digest());
  return site_page(visit, visit.route->title, content + form_of(visit, yes));
}

std::string awaiting_page(const Visit& visit, const AwaitingApproval& waiting) {
  const std::string proposal =
      anchor(fmt::format("proposal {}", waiting.proposal), address_of("/proposals", {{"proposal", waiting.proposal}}));
  return site_page(
      visit, "Waiting for a second person",
      fmt::format("<p>Nothing is carried out yet. Another person must approve {}; it is on their home page. It is then "
                  "carried out from that proposal's page.</p>\n{}",
                  proposal,
                  boxed(visit, "warning",
                        waiting.earlier_lapsed ? "The step has changed, so the earlier proposal has lapsed." : "")));
}

std::string reply_page(const Visit& visit, const Reply& reply, const std::string& next) {
  const Route& route = *visit.route;
  const Report& report = reply.report;
  std::string content = reply.headline ? html_headline(*reply.headline) : route.writes ? "" : form_of(visit);
  content += "<p class=\"links\">" + links_of(visit, reply) + "</p>\n";
  for (const Message& warning : report.warnings) content += boxed(visit, "warning", warning.printable());
  content += report.document ? "<pre>" + escaped(*report.document) + "</pre>\n" : page_parts(visit, report);
  if (!next.empty()) content += "<p>" + anchor("More rows", next) + "</p>\n";
  return site_page(visit, reply.title.empty() ? route.title : reply.title, content);
}

std::string home_of(Role role) {
  return role == Role::auditor ? "/log" : role == Role::metering ? "/uploads" : "/home";
}

std::string site_style_sheet() { return std::string(style_sheet()).append(site_styles().front().text); }

}  // namespace tuos
