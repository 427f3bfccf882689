#include "tools/app/publishing/index_pages.hpp"

#include <map>
#include <set>

#include "domain/text.hpp"
#include "events/json.hpp"
#include "tools/io/documents/document.hpp"
#include "tools/io/documents/html.hpp"

namespace tuos {
namespace {

const std::map<std::string_view, std::string_view> file_meanings{
    {"constraints.csv", "The binding and violated constraints of the dispatch (3.11.1.1(f), (g))"},
    {"holidays.csv", "The days that are no working days"},
    {"interventions.csv", "Interventions and suspensions of the market"},
    {"island-interventions.csv", "Interventions in an island"},
    {"members.csv", "The current, suspended and former members (5.2.3)"},
    {"must-run.csv", "The must-run units (3.5.13.1)"},
    {"orders.csv", "The regulator's holds"},
    {"outages.csv", "The lines and links that were out (3.11.1.1(h))"},
    {"parameters.csv", "The rates and choices that amounts depend on"},
    {"price-variations.csv", "Significant variations in price (1.3.1.4)"},
    {"prices.csv", "The prices that settlement used, and the schedules (3.11.1.1(b), 3.11.1.3(a))"},
    {"releases.csv", "The releases of those holds"},
    {"replaced-prices.csv", "The nodal prices that a zonal, administered or ordered price replaced (3.11.1.1(a))"},
    {"reserve-prices.csv", "Reserve prices (3.11.1.1(e))"},
    {"reserve-requirements.csv", "Reserve requirements (3.11.1.1(d))"},
    {"reserve-schedules.csv", "Reserve schedules"},
    {"shared-amounts.csv", "The totals and rates on which each shared amount rests (3.11.1.1(i))"},
    {"surplus.csv", "The net settlement surplus (3.13.12.3(a))"},
    {"zonal-prices.csv", "The prices of customer pricing zones (3.11.1.1(c))"},
    {"zones-and-regions.csv", "Each node's zone and reserve region"}};

std::string link_to(std::string_view address, std::string_view text) {
  return fmt::format("<a href=\"{}\">{}</a>", escaped(address), escaped(text));
}

/// The cells are HTML.
std::string linked_table(std::string_view title, const std::vector<std::string_view>& headings,
                         const std::vector<std::vector<std::string>>& rows) {
  if (rows.empty()) return "";
  std::string out = fmt::format("<h2>{}</h2>\n<table>\n<thead><tr><th>{}</th></tr></thead>\n<tbody>\n", title,
                                joined(headings, "</th><th>"));
  for (const auto& row : rows) out += "<tr><td>" + joined(row, "</td><td>") + "</td></tr>\n";
  return out + "</tbody>\n</table>\n";
}

std::string paragraph(const std::string& text) {
  return text.empty() ? "" : "<p>" + escaped(printable(text)) + "</p>\n";
}

/// `top` leads from the page to the folder that holds all versions.
std::string public_page(const std::string& title, std::string_view top, const std::string& body) {
  return html_page(
      title, fmt::format("<link rel=\"stylesheet\" href=\"{}style.css\">\n", top),
      fmt::format("<main>\n<p class=\"market\">{}</p>\n<h1>{}</h1>\n<p class=\"clause\">WESM Rules 3.11 and "
                  "5.2.3</p>\n{}<p class=\"imprint\">{}</p>\n</main>\n",
                  market_name, escaped(title), body, document_imprint));
}

}  // namespace

std::string version_page(const Manifest& manifest) {
  const PublishedVersion& of = manifest.of;
  std::string body =
      paragraph(fmt::format("This version was published at {}. {}", manifest.at.text(),
                            of.runs.empty() ? "It shows the market's records as they then stood."
                                            : "It agrees with the statements of " + joined(of.runs, " and ") + "."));
  body += paragraph(manifest.reason.empty() ? "" : "Reason: " + manifest.reason);
  for (const std::string& note : manifest.notes) body += paragraph(note);
  body += fmt::format("<p>{} has any later version. {} has each file's SHA-256.</p>\n",
                      link_to("../../index.html", "The list of publications"), link_to(manifest_name, "The manifest"));

  std::map<std::string, std::vector<std::string>> by_day;
  std::set<std::string> daily;
  std::vector<std::vector<std::string>> standing;
  for (const PublishedFile& file : manifest.files) {
    const std::size_t slash = file.path.find('/');
    const std::string name = file.path.substr(slash + 1);
    if (slash == std::string::npos) {
      standing.push_back({link_to(name, name), escaped(file_meanings.at(name))});
    } else {
      by_day[file.path.substr(0, slash)].push_back(link_to(file.path, name));
      daily.insert(name);
    }
  }
  std::vector<std::vector<std::string>> days;
  for (const auto& [day, links] : by_day) days.push_back({day, joined(links)});
  std::vector<std::vector<std::string>> meanings;
  for (const std::string& name : daily) meanings.push_back({name, escaped(file_meanings.at(name))});
  body += linked_table("For all its days", {"File", "Holds"}, standing);
  body += linked_table("What a day's files hold", {"File", "Holds"}, meanings);
  body +=
      paragraph("A file that would have no rows is left out. A total that would show one member's figure is blank.");
  body += linked_table("By trading day", {"Day", "Files"}, days);
  return public_page(fmt::format("Market information for {}, version {}", of.subject, of.version), "../../", body);
}

std::string front_page(const std::vector<Manifest>& versions, const std::vector<std::string>& checkpoints) {
  std::map<bool, std::vector<std::vector<std::string>>> of_periods;
  const Manifest* newest = nullptr;
  for (std::size_t i = 0; i < versions.size(); ++i) {
    const Manifest& each = versions[i];
    const bool is_replaced = i > 0 && versions[i - 1].of.subject == each.of.subject;
    const bool is_period = Period::parse(each.of.subject).has_value();
    auto& row = of_periods[is_period].emplace_back(std::vector{
        link_to(each.place() + "/index.html", fmt::format("{}, version {}", each.of.subject, each.of.version)),
        each.at.text(), std::string(is_replaced ? "replaced" : "in force"), escaped(printable(each.reason))});
    if (is_period) row.push_back(escaped(joined(each.of.runs)));
    if (newest == nullptr || each.of.position > newest->of.position) newest = &each;
  }
  std::string body = paragraph(
      "With these files and its own data, a member can work out its bill. Nothing is ever "
      "taken down: a correction is a new version beside the old.");
  if (newest != nullptr && std::ranges::count(newest->files, "members.csv", &PublishedFile::path) > 0)
    body += fmt::format("<p>{} stands at {}.</p>\n", link_to(newest->place() + "/members.csv", "The list of members"),
                        newest->at.text());
  body += linked_table("Billing periods", {"Publication", "Published", "State", "Reason", "For the runs"},
                       of_periods[true]);
  body += linked_table("Trading days", {"Publication", "Published", "State", "Reason"}, of_periods[false]);
  std::vector<std::vector<std::string>> rows;
  for (const std::string& each : checkpoints) rows.push_back({link_to("checkpoints/" + each, each)});
  body += linked_table("Signed checkpoints of the log", {"By position"}, rows);
  return public_page("Market information", "", body);
}

std::string catalogue_text(const std::vector<Manifest>& versions, const std::vector<std::string>& checkpoints) {
  Json manifests = Json::array();
  for (const Manifest& each : versions) manifests.push(each.place() + "/" + manifest_name);
  Json signed_heads = Json::array();
  for (const std::string& each : checkpoints) signed_heads.push("checkpoints/" + each);
  return Json::object({{"manifests", manifests}, {"checkpoints", signed_heads}}).pretty() + "\n";
}

std::string public_style() {
  return std::string(style_sheet()) + "a { color: #1f5c99; }\ntd a, td:first-child { white-space: nowrap; }\n";
}

}  // namespace tuos
