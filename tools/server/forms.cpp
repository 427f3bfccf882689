#include "tools/server/forms.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "domain/text.hpp"
#include "tools/server/pages/letter_case.hpp"

namespace tuos {
namespace {

std::string url_decoded(std::string_view text) {
  std::string out;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = text.data() + i + 1;
    const bool escape =
        text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    out += escape ? static_cast<char>(byte) : text[i] == '+' ? ' ' : text[i];
    i += escape ? 2 : 0;
  }
  return out;
}

/// In lower case, and without blanks.
std::string header_word(std::string_view text) {
  std::string word = in_lower_case(std::string(text));
  std::erase_if(word, [](char c) { return c == ' ' || c == '\t'; });
  return word;
}

/// Of `value; a=1; b="2"`: the parameters by their names in lower case.
Fields header_parameters(std::string_view header) {
  Fields found;
  for (std::size_t at = header.find(';'); at != std::string_view::npos; at = header.find(';', at)) {
    const std::size_t equals = header.find_first_of("=;", at + 1);
    if (equals == std::string_view::npos) break;
    std::string& value = found[header_word(header.substr(at + 1, equals - at - 1))];
    at = header[equals] == ';' ? equals : std::min(header.find_first_not_of(" \t", equals + 1), header.size());
    const bool quoted = at < header.size() && header[at] == '"';
    for (at += quoted ? 1 : 0;
         at < header.size() && (quoted ? header[at] != '"' : header[at] != ';' && header[at] != ' '); ++at) {
      // Browsers leave the backslashes of a Windows path as they are.
      if (quoted && header.substr(at).starts_with("\\\"")) ++at;
      value += header[at];
    }
  }
  return found;
}

Fields disposition_in(std::string_view headers) {
  for (std::size_t at = 0; at < headers.size();) {
    const std::string_view line = headers.substr(at, headers.find("\r\n", at) - at);
    if (header_word(line).starts_with("content-disposition:")) return header_parameters(line);
    at += line.size() + 2;
  }
  return {};
}

}  // namespace

void parse_form(std::string_view text, std::vector<Input>& fields) {
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view pair = text.substr(at, text.find('&', at) - at);
    const std::size_t equals = std::min(pair.find('='), pair.size());
    if (equals > 0)
      fields.emplace_back(url_decoded(pair.substr(0, equals)),
                          url_decoded(pair.substr(std::min(equals + 1, pair.size()))));
    at += pair.size() + 1;
  }
}

bool is_multipart(const HttpRequest& request) {
  return header_word(request.header("content-type")).starts_with("multipart/form-data");
}

// The HTTP library's own reader refuses unquoted names, and a boundary that is not the last parameter.
SentFiles parse_multipart(HttpRequest& request) {
  constexpr std::size_t most_parts = 2000;
  constexpr std::size_t none = std::string_view::npos;
  const std::string boundary = header_parameters(request.header("content-type"))["boundary"];
  const std::string delimiter = "\r\n--" + boundary;
  const std::string_view whole = request.body->bytes();
  SentFiles sent{request.body};
  const std::size_t first = whole.starts_with(delimiter.substr(2)) ? 0 : whole.find(delimiter);
  std::size_t at = first == 0 && whole.starts_with("--") ? delimiter.size() - 2 : first + delimiter.size();
  for (std::size_t parts = 0; !boundary.empty() && first != none; ++parts) {
    if (whole.substr(at).starts_with("--")) return sent;
    if (parts == most_parts) throw HttpFault{413, fmt::format("a form may have up to {} parts", most_parts)};
    const std::size_t headers_end = whole.find("\r\n\r\n", at);
    const std::size_t end = headers_end == none ? none : whole.find(delimiter, headers_end + 2);
    if (end == none) break;
    Fields about = disposition_in(whole.substr(at, std::min(headers_end - at, 16 * kibibyte)));
    const std::size_t start = std::min(headers_end + 4, end);
    const std::string_view content = whole.substr(start, end - start);
    const std::string& extended = about["filename*"];
    const std::string name =
        extended.empty() ? about["filename"] : url_decoded(extended.substr(extended.rfind('\'') + 1));
    if (about["name"] != "file") {
      request.fields.emplace_back(about["name"], std::string(content.substr(0, 16 * kibibyte)));
    } else if (!name.empty() || !content.empty()) {  // A browser sends an empty part if no file was chosen.
      sent.files.push_back({printable(last_part_of(name)), content});
    }
    at = end + delimiter.size();
  }
  throw HttpFault{400, "the request's body is cut off or malformed"};
}

}  // namespace tuos
