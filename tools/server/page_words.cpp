#include "tools/server/page_words.hpp"

#include <fmt/format.h>
#include <iomanip>
#include <sstream>

namespace tuos {
namespace {

struct Counterpart {
  std::string_view words;
  const char* text;
  const char* path;
  const char* argument = "";  ///< The field that takes the command's first argument.
};

constexpr std::array counterparts{Counterpart{"import", "Upload a file", "/uploads"},
                                  Counterpart{"check", "Review the checks", "/check", "period"},
                                  Counterpart{"meters check", "Look at the meters", "/meters", "period"},
                                  Counterpart{"issue preliminary", "Issue the preliminary", "/issue", "period"},
                                  Counterpart{"issue final", "Issue the final", "/issue", "period"},
                                  Counterpart{"issue adjustment", "Issue an adjustment", "/issue", "period"},
                                  Counterpart{"diff", "See what changed", "/diff", "from"},
                                  Counterpart{"payout", "Pay out", "/payout", "run"},
                                  Counterpart{"payment list", "Payment lists", "/payout/list", "run"},
                                  Counterpart{"proposals", "Open the proposal", "/proposals", "proposal"},
                                  Counterpart{"approve", "Approve it", "/proposals/approve", "proposal"},
                                  Counterpart{"dispute decide", "Decide it", "/disputes/decide", "dispute"},
                                  Counterpart{"dispute", "Disputes", "/disputes"},
                                  Counterpart{"status", "Status", "/status", "period"},
                                  Counterpart{"runs", "Runs", "/runs"},
                                  Counterpart{"ledger", "Ledger", "/ledger"},
                                  Counterpart{"log show", "Open the event", "/event", "position"},
                                  Counterpart{"verify", "Verification", "/verify"}};

bool is_placeholder(const std::string& word) {
  return word.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ.") == std::string::npos;
}

/// "tuos security restore S-1" is "security restore".
std::string subject_of(std::string_view command) {
  const std::string_view words = command.substr(5);
  const std::size_t end = std::min(words.find_first_not_of("abcdefghijklmnopqrstuvwxyz -"), words.find(" -"));
  return std::string(end == std::string_view::npos ? words : words.substr(0, words.rfind(' ', end)));
}

}  // namespace

std::optional<PageLink> page_for(std::string_view command) {
  const std::string whole = std::string(command) + " ";
  for (const Counterpart& each : counterparts) {
    const std::string start = fmt::format("tuos {} ", each.words);
    if (!whole.starts_with(start)) continue;
    Fields fields;
    if (each.words.starts_with("issue ")) fields["kind"] = each.words.substr(6);
    std::istringstream words(whole.substr(start.size()));
    std::string field = each.argument;
    for (std::string word; words >> std::quoted(word, '\'', '\0');) {
      if (word == "--market" || word == "--dispute") {
        field = word.substr(2);
        continue;
      }
      if (!field.empty() && !word.starts_with("--") && !is_placeholder(word)) fields[field] = word;
      field.clear();
    }
    return PageLink{each.text, address_of(each.path, fields)};
  }
  return std::nullopt;
}

std::string without_commands(std::string_view sentence) {
  std::string out(sentence.starts_with("tuos ") ? fmt::format("`{}`", sentence) : sentence);
  for (std::size_t at = out.find("`tuos "); at != std::string::npos; at = out.find("`tuos ", at + 1)) {
    const std::string command = out.substr(at + 1, out.find('`', at + 1) - at - 1);
    const auto page = page_for(command);
    out.replace(at, command.size() + 2,
                page ? "“" + page->text + "”" : "“" + subject_of(command) + "” at the command line");
  }
  for (const auto& [option, words] :
       {std::pair<std::string_view, std::string_view>{"--override REASON", "the field below"},
        {"--reason TEXT", "a reason"},
        {"--reason", "a reason"},
        {"--dispute", "the dispute"},
        {"; check --at", ""},
        {": add --checkpoint FILE", ", which is not done here"},
        {"; to bill a past month as it was, add --at", ""},
        {"run this command again", "take this step again"},
        {"run its command again", "take the step again"},
        {"Repeat the command", "Try again"}}) {
    for (std::size_t at = out.find(option); at != std::string::npos; at = out.find(option, at))
      out.replace(at, option.size(), words);
  }
  return out;
}

}  // namespace tuos
