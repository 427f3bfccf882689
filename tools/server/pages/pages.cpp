#include "tools/server/pages/pages.hpp"

#include "domain/text.hpp"
#include "tools/server/pages/form.hpp"
#include "tools/server/pages/links.hpp"
#include "tools/server/pages/menu.hpp"
#include "tools/server/pages/parts.hpp"
#include "tools/server/pages/templates.hpp"

namespace tuos {
namespace {

Json link_to(const std::string& text, const std::string& address, const std::string& file = "") {
  return Json::object({{"text", printable(text)}, {"href", address}, {"file", file}});
}

Json alert(const Visit& visit, const Message& message) {
  return message.empty() ? Json() : Json::object({{"words", words_of(visit, message)}});
}

/// With the steps as buttons, apart from the other links.
Json page_of(const Visit& visit, const std::string& title, std::vector<Reply::Link> links = {},
             const std::vector<Json>& more_links = {}) {
  if (visit.may_use(visit.route)) std::ranges::copy(things_in(visit), std::back_inserter(links));
  Json steps = Json::array();
  Json others = Json::array();
  std::set<std::string> seen;
  for (const Reply::Link& link : links) {
    const std::string address = address_for(visit, link);
    if (!address.empty() && seen.insert(address).second)
      (route_at(link.path)->writes ? steps : others).push(link_to(link.text, address));
  }
  for (const Json& each : more_links) others.push(each);
  const auto group = [](const Json& all) { return all.items().empty() ? Json() : Json::object({{"all", all}}); };
  const Json user =
      visit.token == nullptr
          ? Json()
          : Json::object({{"who", visit.token->name}, {"role", name_of(visit.token->role)}, {"menu", menu_of(visit)}});
  return Json::object(
      {{"title", printable(title)}, {"user", user}, {"steps", group(steps)}, {"other_links", group(others)}});
}

void add_context(const Visit& visit, Json& page) {
  if (!visit.context) return;
  Visit there = visit;
  there.route = route_at(visit.route->operation.context);
  page.set("context", Json::object({{"context_title", printable(visit.context->title)},
                                    {"reply", shown_reply(there, *visit.context, false)}}));
}

std::vector<Json> downloads_of(const Visit& visit, const Reply& reply) {
  const Table& rows = reply.report.data;
  if (reply.is_signed || (reply.title == "Receipt" && !rows.empty())) {
    return {link_to(reply.is_signed ? "Save the signed receipt" : "Save the receipt",
                    "data:application/json," + url_encoded("{\"rows\": " + rows.json() + "}\n"), "receipt.json")};
  }
  const bool is_document = reply.report.document.has_value();
  const bool is_a_list = !reply.headline || !visit.route->operation.totals.empty();
  if (visit.route->writes || (!is_document && (rows.empty() || !is_a_list))) return {};
  std::vector<Input> whole{{"format", is_document ? "json" : "csv"}, {"offset"}, {"limit"}};
  if (reply.next) whole.insert(whole.end(), {{"before"}, {"after"}});
  return {link_to(is_document ? "Save as a file" : "Download all as CSV",
                  address_of(visit.route->path, visit.inputs_with(whole)))};
}

}  // namespace

std::string sign_in_page(const Message& complaint, const std::string& next) {
  return render_page(
      page_of({}, "Sign in").set("alert", alert({}, complaint)).set("sign_in", Json::object({{"next", next}})));
}

std::string form_page(const Visit& visit, const Message& complaint) {
  if (!visit.may_use(visit.route))
    return render_page(page_of(visit, "Not available").set("alert", alert(visit, visit.complaint(complaint))));
  const Route& route = *visit.route;
  Json page = page_of(visit, route.title,
                      route.operation.takes_upload ? std::vector<Reply::Link>{{"Past uploads", "/uploads/past"}}
                                                   : std::vector<Reply::Link>());
  page.set("summary", route.summary())
      .set("alert", alert(visit, visit.complaint(complaint)))
      .set("form", form_of(visit, complaint.names_field("override")));
  add_context(visit, page);
  return render_page(page);
}

std::string review_page(const Visit& visit, const Reply& tried, const Message& remark) {
  Json page = page_of(visit, visit.route->title, tried.links);
  Json cautions = Json::array();
  for (const Message& each : tried.review.value_or(Reply::Review()).cautions)
    cautions.push(alert(visit, "Caution: " + each));
  page.set("alert", alert(visit, remark))
      .set("review", Json::object({{"cautions", cautions},
                                   {"confirm", tried.review ? confirmation_of(visit, *tried.review) : Json()},
                                   {"reply", shown_reply(visit, tried, false)},
                                   {"form", form_of(visit)}}));
  if (!visit.route->operation.takes_upload) add_context(visit, page);
  return render_page(page);
}

std::string awaiting_page(const Visit& visit, const AwaitingApproval& waiting) {
  Reply reply;
  reply.title = "Waiting for a second person";
  reply.report.say(fmt::format(
      "Nothing is carried out yet. Another person must approve proposal {}, which is on their list of things to do. "
      "It is then carried out from its own page.",
      waiting.proposal));
  if (waiting.earlier_lapsed)
    reply.report.warnings.emplace_back("The step has changed, so the earlier proposal has lapsed.");
  reply.links = {{fmt::format("Proposal {}", waiting.proposal), "/proposals", {{"proposal", waiting.proposal}}}};
  return reply_page(visit, reply, "");
}

std::string reply_page(const Visit& visit, const Reply& reply, const std::string& next) {
  const Route& route = *visit.route;
  std::vector<Reply::Link> links = reply.links;
  if (const Route* step = route.counterpart(); step != nullptr && step->writes)
    links.push_back({step->title, step->path, visit.inputs});
  Json page = page_of(visit, reply.title.empty() ? route.title : reply.title, links, downloads_of(visit, reply));
  if (!route.writes && !reply.headline) page.set("form", form_of(visit));
  return render_page(page.set("reply", shown_reply(visit, reply, !route.writes && !reply.next)).set("next", next));
}

}  // namespace tuos
