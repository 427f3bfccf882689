// Only this file knows the template library.

#include "tools/server/pages/templates.hpp"

#include <algorithm>
#include <kainjow/mustache.hpp>

#include "events/embedded_file.hpp"
#include "tools/io/documents/html.hpp"

namespace tuos {

std::vector<EmbeddedFile> page_files();

namespace {

namespace mustache = kainjow::mustache;

mustache::data data_of(const Json& json) {
  switch (json.kind()) {
    case Json::Kind::null: break;
    case Json::Kind::boolean: return json.boolean();
    case Json::Kind::integer: return std::to_string(json.integer());
    case Json::Kind::text: return json.text().empty() ? mustache::data(false) : mustache::data(json.text());
    case Json::Kind::array: {
      mustache::data list(mustache::data::type::list);
      for (const Json& item : json.items()) list.push_back(data_of(item));
      return list;
    }
    case Json::Kind::object: {
      mustache::data object;
      for (std::size_t i = 0; i < json.names().size(); ++i) object.set(json.names()[i], data_of(json.items()[i]));
      return object;
    }
  }
  return false;
}

std::string page_file(std::string_view name) {
  const std::vector<EmbeddedFile> files = page_files();
  return std::string(std::ranges::find(files, name, &EmbeddedFile::name)->text);
}

}  // namespace

std::string render_page(const Json& page) {
  mustache::data data = data_of(page);
  for (const auto& [name, text] : page_files()) {
    // A partial may stand within a sentence, where its last line's end would be a space.
    if (name.ends_with(".html"))
      data.set(std::string(name.substr(0, name.find('.'))) + "-html", std::string(text.substr(0, text.size() - 1)));
  }
  mustache::mustache layout(page_file("page.html"));
  std::string html = layout.render(data);
  if (!layout.is_valid()) throw std::logic_error("a template is malformed: " + layout.error_message());
  return html;
}

std::string site_style_sheet() { return std::string(style_sheet()) + page_file("site.css"); }

}  // namespace tuos
