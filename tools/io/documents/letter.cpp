#include "tools/io/documents/letter.hpp"

#include <sstream>

#include "events/bytes.hpp"

namespace tuos {
namespace {

constexpr const char* figures_heading = "The figures behind it";

struct Wording {
  std::string_view title;
  std::string_view text;  ///< {0} is the amount, {1} the deadline and {2} the cause.
};

/// In the order of NoticeKind.
constexpr std::array<Wording, names_of(NoticeKind{}).size()> wordings{{
    {"Margin call (WESM Rules 3.15.11)",
     "Our exposure to you is more than your trading limit. Provide {0}, as further security or as a prepayment, by the "
     "end of {1}.\n"
     "If you do not, we must suspend you from the market."},
    {"Default notice (WESM Rules 3.14.11.2)",
     "You are in default of {0} ({2}). Remedy this by {1}, with any default interest that has run by then.\n"
     "Overdue amounts bear default interest. We may draw on your security, and may suspend you if the default stands."},
    {"Notice of drawdown (WESM Rules 3.15.6.1)",
     "We have drawn {0} on your security (reference {2}) and applied it to what you owe."},
    {"Annual assessment (WESM Rules 3.15.4.1)",
     "Your maximum exposure for {2} is {0}. Your valid security must at no time be less."},
    {"Notice to increase security (WESM Rules 3.15.4, 3.15.6.2)",
     "Your valid security is less than your maximum exposure (cause: {2}). Provide a further {0} by the end of {1}."},
    {"Notice to replace security (WESM Rules 3.15.5)",
     "We have no replacement for your security {2}, and without it you will lack {0}.\n"
     "Deliver one by the end of {1}, to take effect no later than that expiry, or we must suspend you from the "
     "market."},
    {"Suspension notice (WESM Rules 3.15.8)",
     "You may not take part in the spot market from {1} (cause: {2}).\n"
     "All your statements are due at once. With our estimate of trading not yet billed, that is {0}."},
    {"Revocation of suspension (WESM Rules 3.15.8.2)",
     "We revoke your {2}. You may take part in the spot market again."},
    {"Notice of deregistration (WESM Rules 3.15.8.6)",
     "You are deregistered (cause: {2}). What you owe remains payable."},
}};

const Wording& wording_of(const Notice& notice) { return wordings.at(static_cast<std::size_t>(notice.kind)); }

std::string cure_text(const Notice& notice) {
  std::string text = fmt::format(
      "You are in default of your payment on {}. Remedy this by {}. With default interest, the sum to pay is:\n",
      printable(notice.about), notice.due_text());
  for (const Cure& cure : notice.cures)
    text += fmt::format("{} if it reaches us on {}.\n", pesos(cure.amount), cure.day.text());
  return text + "We may draw on your security, and may suspend you if the default stands.";
}

std::string letter_text(const Notice& notice) {
  if (!notice.cures.empty()) return cure_text(notice);
  return fmt::format(fmt::runtime(wording_of(notice).text), pesos(notice.amount.value_or(Money{})), notice.due_text(),
                     printable(notice.about));
}

}  // namespace

void close_letter(Document& letter, const Table& figures) {
  if (!figures.empty()) letter.body.show(figures, figures_heading);
  letter.body.say("The Market Operator");
  letter.body.say("Times are Philippine Standard Time.");
}

Document notice_document(const Timed<Notice>& notice, const Head& basis, const Letterhead& head, const Table& figures) {
  const std::string_view title = wording_of(notice).title;
  const std::size_t bracket = title.find(" (");
  Document document{
      .title = std::string(title.substr(0, bracket)),
      .clause = std::string(title.substr(bracket + 2, title.size() - bracket - 3)),
      .reference = fmt::format("Notice {}", notice.event),
      .fields = {{"To", notice.member}, {"Notice", std::to_string(notice.event)}, {"Issued", notice.at.text()}},
      .provenance = {{"Log position", std::to_string(basis.position)}, {"Log root", to_hex(basis.root)}}};
  head.add_to(document);
  if (notice.amount)
    document.headline = {"Amount", pesos(*notice.amount), notice.due ? "due " + notice.due_text() : ""};
  if (!notice.cures.empty())
    document.headline = {"Amount", pesos(notice.cures.front().amount), "if paid on " + notice.cures.front().day.text()};
  std::istringstream text(letter_text(notice));
  for (std::string line; std::getline(text, line);) document.body.say(line);
  close_letter(document, figures);
  return document;
}

std::string notice_letter(const Timed<Notice>& notice, const Head& basis, const Letterhead& head,
                          const Table& figures) {
  return fmt::format(
      "Wholesale Electricity Spot Market\n{}\n\nTo      {}\nNotice  {}\nIssued  {}\n{}\n{}\n\nThe Market Operator\n\n"
      "Times are Philippine Standard Time.\nDecided on the log up to position {}, root {}\n",
      wording_of(notice).title, printable(notice.member), notice.event, notice.at.text(), head.text(),
      letter_text(notice) + (figures.empty() ? "" : "\n\n" + std::string(figures_heading) + "\n" + figures.aligned()),
      basis.position, to_hex(basis.root));
}

}  // namespace tuos
