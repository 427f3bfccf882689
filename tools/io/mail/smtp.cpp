// Only this file knows libcurl.

#include "tools/io/mail/smtp.hpp"

#include <arpa/inet.h>
#include <curl/curl.h>
#include <date/date.h>
#include <openssl/evp.h>
#include <array>

#include "domain/text.hpp"

namespace tuos {
namespace {

std::string url_part(CURLU* url, CURLUPart part) {
  char* text = nullptr;
  curl_url_get(url, part, &text, 0);
  const std::unique_ptr<char, void (*)(void*)> held(text, curl_free);
  return text == nullptr ? "" : text;
}

/// As encoded words (RFC 2047), each of whole characters. Nothing in the text can then end or add a header.
std::string header_text(std::string_view given) {
  constexpr std::size_t most_bytes = 42;
  const std::string text = printable(given);
  std::vector<std::string> words;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
    while (end < text.size() && end - start + 4 <= most_bytes)
      end += first_character(std::string_view(text).substr(end)).length;
    std::array<unsigned char, 2 * most_bytes> coded{};
    EVP_EncodeBlock(coded.data(), reinterpret_cast<const unsigned char*>(text.data() + start),
                    static_cast<int>(end - start));
    words.push_back(fmt::format("=?UTF-8?B?{}?=", reinterpret_cast<const char*>(coded.data())));
  }
  return joined(words, "\r\n ");
}

std::string mail_date(Moment at) {
  const date::sys_seconds local = date::sys_days(date::days(at.date().days)) + std::chrono::seconds(at.second_of_day());
  return date::format(std::locale::classic(), "%a, %d %b %Y %T +0800", local);
}

using CurlList = std::unique_ptr<curl_slist, void (*)(curl_slist*)>;

CurlList curl_list(std::initializer_list<std::string> lines) {
  curl_slist* list = nullptr;
  for (const std::string& each : lines) list = curl_slist_append(list, each.c_str());
  return {list, curl_slist_free_all};
}

void add_part(curl_mime* mime, std::string_view bytes, const char* type, const std::string& name = "") {
  curl_mimepart* part = curl_mime_addpart(mime);
  curl_mime_data(part, bytes.data(), bytes.size());
  curl_mime_type(part, type);
  curl_mime_encoder(part, "base64");
  if (!name.empty()) curl_mime_filename(part, name.c_str());
}

/// Keeps the server's latest complaint.
std::size_t note_reply(char* bytes, std::size_t /*one*/, std::size_t size, void* complaint) {
  const std::string_view line(bytes, size);
  if (line.starts_with('4') || line.starts_with('5'))
    *static_cast<std::string*>(complaint) = printable(line.substr(0, std::min<std::size_t>(line.find('\r'), 200)));
  return size;
}

int is_stopped(void* stop, curl_off_t /*a*/, curl_off_t /*b*/, curl_off_t /*c*/, curl_off_t /*d*/) {
  return static_cast<std::stop_token*>(stop)->stop_requested() ? 1 : 0;
}

}  // namespace

Smtp::Smtp(SmtpServer server, std::stop_token stop)
    : server_(std::move(server)), stop_(std::move(stop)), curl_(curl_easy_init(), curl_easy_cleanup) {
  const std::unique_ptr<CURLU, void (*)(CURLU*)> url(curl_url(), curl_url_cleanup);
  curl_url_set(url.get(), CURLUPART_URL, server_.url.c_str(), 0);
  const std::string scheme = url_part(url.get(), CURLUPART_SCHEME);
  if (scheme != "smtp" && scheme != "smtps")
    throw UsageError("{} takes a URL like smtp://mail.example.com:587", input("smtp"));
  const std::string host = url_part(url.get(), CURLUPART_HOST);
  in_addr address{};
  is_local_ = host == "localhost" || host == "[::1]" ||
              (inet_pton(AF_INET, host.c_str(), &address) == 1 && ntohl(address.s_addr) >> 24 == 127);
}

std::optional<MailFailure> Smtp::send(const Email& email) {
  CURL* const curl = curl_.get();
  const CurlList recipients = curl_list({"<" + email.to + ">"});
  const CurlList headers =
      curl_list({"Date: " + mail_date(email.date), "From: " + email.from, "To: " + email.to,
                 "Subject: " + header_text(email.subject),
                 fmt::format("Message-ID: <{}{}>", email.id, email.from.substr(email.from.find('@'))),
                 "Auto-Submitted: auto-generated"});
  const std::unique_ptr<curl_mime, void (*)(curl_mime*)> mime(curl_mime_init(curl), curl_mime_free);
  std::string lines;
  for (const char c : email.text) lines += c == '\n' ? "\r\n" : std::string(1, c);
  add_part(mime.get(), lines, "text/plain; charset=utf-8");
  for (const Attachment& each : email.files) add_part(mime.get(), each.bytes, "application/pdf", each.name);

  std::string complaint;
  std::array<char, CURL_ERROR_SIZE> error{};
  const std::string sender = "<" + email.from + ">";
  curl_easy_setopt(curl, CURLOPT_URL, server_.url.c_str());
  curl_easy_setopt(curl, CURLOPT_PROXY, "");
  curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(curl, CURLOPT_USE_SSL, static_cast<long>(is_local_ ? CURLUSESSL_TRY : CURLUSESSL_ALL));
  curl_easy_setopt(curl, CURLOPT_TIMEOUT, static_cast<long>(server_.timeout_seconds));
  if (!server_.password.empty()) curl_easy_setopt(curl, CURLOPT_PASSWORD, server_.password.c_str());
  if (!server_.ca_file.empty()) curl_easy_setopt(curl, CURLOPT_CAINFO, server_.ca_file.c_str());
  curl_easy_setopt(curl, CURLOPT_MAIL_FROM, sender.c_str());
  curl_easy_setopt(curl, CURLOPT_MAIL_RCPT, recipients.get());
  curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers.get());
  curl_easy_setopt(curl, CURLOPT_MIMEPOST, mime.get());
  curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, error.data());
  curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, note_reply);
  curl_easy_setopt(curl, CURLOPT_HEADERDATA, &complaint);
  curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
  curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, is_stopped);
  curl_easy_setopt(curl, CURLOPT_XFERINFODATA, &stop_);
  const CURLcode result = curl_easy_perform(curl);
  // The connection stays open, and nothing of this mail may be used when it is closed.
  curl_easy_reset(curl);
  if (result == CURLE_OK) return std::nullopt;
  if (result == CURLE_OPERATION_TIMEDOUT)
    return MailFailure{fmt::format("the mail server did not answer within {} s", server_.timeout_seconds)};
  if (complaint.empty()) return MailFailure{curl_easy_strerror(result)};
  const std::string_view step(error.data());
  return MailFailure{"the mail server said " + complaint,
                     result == CURLE_LOGIN_DENIED || result == CURLE_USE_SSL_FAILED || step.starts_with("MAIL") ||
                         step.starts_with("Got unexpected") || complaint.starts_with("421") ||
                         complaint.starts_with("530")};
}

}  // namespace tuos
