// Decides who is asking and whether they may, before anything is read for them.

#include "tools/server/site.hpp"

#include "events/json.hpp"
#include "tools/readers/limits.hpp"
#include "tools/server/answer.hpp"
#include "tools/server/throttle.hpp"
#include "tools/use_cases/site/tokens.hpp"

namespace tuos {
namespace {

constexpr std::size_t largest_form = 16 * kibibyte;
constexpr std::size_t largest_upload = 16 * mebibyte;
constexpr std::string_view api_prefix = "/api";

std::string presented_secret(const HttpRequest& request, bool as_page) {
  constexpr std::string_view bearer = "Bearer ";
  constexpr std::string_view cookie = "; tuos=";
  const std::string authorization = request.header("authorization");
  if (same_letters(authorization.substr(0, bearer.size()), bearer)) return authorization.substr(bearer.size());
  const std::string cookies = "; " + request.header("cookie");
  const std::size_t start = cookies.find(cookie);
  if (!as_page || start == std::string::npos) return "";
  return cookies.substr(start + cookie.size(), cookies.find(';', start + 1) - start - cookie.size());
}

/// A browser sends its cookie with any form, so a form counts only if it came from one of our own pages.
void require_own_origin(const HttpRequest& request) {
  const std::string origin = request.header("origin");
  if (origin == "http://" + request.header("host") || origin == "https://" + request.header("host")) return;
  throw HttpFault{403, "this form did not come from this site"};
}

HttpResponse redirect(const std::string& path) { return {303, "", "", {{"Location", path}}}; }

HttpResponse with_cookie(HttpResponse response, const HttpRequest& request, const std::string& secret) {
  response.headers.emplace_back("Set-Cookie",
                                fmt::format("tuos={}; Path=/; HttpOnly; SameSite=Strict{}{}", secret,
                                            request.header("origin").starts_with("https:") ? "; Secure" : "",
                                            secret.empty() ? "; Max-Age=0" : ""));
  return response;
}

/// One request on its way through the site.
struct Passage {
  HttpRequest& request;
  const ReadBody& read_body;
  bool as_page = !request.path.starts_with(std::string(api_prefix) + "/");
  std::optional<Token> token;
  Visit visit;
  std::string withheld;  ///< What went wrong, where the caller is not told.

  /// Blank fields count as not given.
  void read_fields(bool takes_file) {
    read_body(takes_file ? largest_upload : largest_form);
    if (!takes_file) parse_form(request.body, request.fields);
    visit.fields = request.fields;
    std::erase_if(visit.fields,
                  [](const auto& field) { return field.second.find_first_not_of(" \t\r\n") == std::string::npos; });
  }

  HttpResponse complaint(int status, const std::string& text) const {
    if (as_page) return {status, html_type, status == 401 ? sign_in_page(text) : form_page(visit, text)};
    return {status, json_type, Json::object({{"error", text}}).compact() + "\n"};
  }

  /// A question that settles the market can fail on anybody's data, so only staff hear why. What is wrong with a
  /// submission concerns its sender.
  HttpResponse failure(const Error& error) {
    const bool staff = token && (token->role == Role::market_operator || token->role == Role::auditor);
    const bool submitted = visit.endpoint != nullptr && visit.endpoint->writes();
    if (dynamic_cast<const UsageError*>(&error) != nullptr) return complaint(400, error.what());
    if (dynamic_cast<const AwaitingApproval*>(&error) != nullptr) return complaint(409, error.what());
    const bool refusal = dynamic_cast<const Refusal*>(&error) != nullptr;
    const bool unavailable = dynamic_cast<const Unavailable*>(&error) != nullptr;
    if (!unavailable && (staff || (refusal && submitted))) return complaint(refusal ? 422 : 409, error.what());
    withheld = error.what();
    if (unavailable) return complaint(503, "the database is unavailable; try again shortly");
    return complaint(refusal ? 422 : 409,
                     "the market's data does not allow an answer to this; the market operator can say why");
  }
};

class Site {
 public:
  Site(const Session& session, const SiteOptions& options)
      : session_(session), options_(options), rate_(options.requests_a_minute) {}

  HttpResponse handle(HttpRequest& request, const ReadBody& read_body) {
    Passage passage{request, read_body};
    HttpResponse response;
    try {
      response = dispatch(passage);
    } catch (const HttpFault& fault) {
      response = passage.complaint(fault.status, fault.text);
    } catch (const Error& error) {
      response = passage.failure(error);
    } catch (const std::exception& error) {
      passage.withheld = error.what();
      response = passage.complaint(500, "the server failed; its log says why");
    }
    if (response.status == 401) response.headers.emplace_back("WWW-Authenticate", "Bearer");
    if (response.status == 429 || response.status == 503) response.headers.emplace_back("Retry-After", "60");
    response.headers.insert(response.headers.end(), {{"Content-Security-Policy",
                                                      "default-src 'none'; style-src 'self'; img-src data:; "
                                                      "form-action 'self'; frame-ancestors 'none'; base-uri 'none'"},
                                                     {"X-Content-Type-Options", "nosniff"},
                                                     {"Referrer-Policy", "same-origin"},
                                                     {"Cache-Control", "no-store"}});
    const std::string line = fmt::format("{} {} {} {} {} {} {}", clock_now().precise_text(), request.peer,
                                         passage.token ? passage.token->name : "-", request.method,
                                         request.path.substr(0, 200), response.status, passage.withheld);
    std::fputs((printable(line) + "\n").c_str(), stderr);
    return response;
  }

 private:
  void identify(Passage& passage, const std::string& secret) {
    if (!secret.empty()) {
      const Ticket turn = identifying_.enter();
      passage.token = find_token(session_.log(), secret);
    }
    if (passage.token) {
      passage.visit.token = &*passage.token;
      return;
    }
    rate_.admit("from " + passage.request.peer);
    throw HttpFault{401, !secret.empty()   ? "that token is not known, or was revoked"
                         : passage.as_page ? ""
                                           : "send a token as Authorization: Bearer"};
  }

  HttpResponse sign_in_or_out(Passage& passage) {
    require_own_origin(passage.request);
    if (passage.request.path == "/sign-out") return with_cookie(redirect("/"), passage.request, "");
    passage.read_fields(false);
    std::string secret = value_in(passage.visit.fields, "token");
    std::erase(secret, ' ');
    identify(passage, secret);
    return with_cookie(redirect(home_of(passage.token.value().role)), passage.request, secret);
  }

  HttpResponse dispatch(Passage& passage) {
    const HttpRequest& request = passage.request;
    const bool posted = request.method == "POST";
    if (!posted && request.method != "GET") throw HttpFault{405, "only GET and POST are used here"};
    if (!posted && request.path == "/style.css") return {200, "text/css", style_};
    if (!posted && request.path == "/api/openapi.json") return {200, json_type, description_};
    if (posted && (request.path == "/sign-in" || request.path == "/sign-out")) return sign_in_or_out(passage);

    identify(passage, presented_secret(request, passage.as_page));
    const Token& token = passage.token.value();
    const Ticket allowance = rate_.admit(token.sha256);
    if (request.path == "/" || request.path == "/sign-in") return redirect(home_of(token.role));
    const auto endpoint =
        std::ranges::find(endpoints(), request.path.substr(passage.as_page ? 0 : api_prefix.size()), &Endpoint::path);
    if (endpoint == endpoints().end()) throw HttpFault{404, "there is nothing at this address"};
    passage.visit.endpoint = &*endpoint;
    if (!endpoint->allows(token.role)) throw HttpFault{403, "this is not open to the role " + name_of(token.role)};
    if (endpoint->writes() && options_.read_only) throw HttpFault{403, "this server only answers questions"};
    if (posted != endpoint->writes() && (posted || !passage.as_page))
      throw HttpFault{405, posted ? "use GET here" : "use POST here"};
    if (posted && request.header("authorization").empty()) require_own_origin(request);
    passage.read_fields(endpoint->takes_file);
    const auto lacking = [&](const RouteField& field) {
      return field.required && !passage.visit.fields.contains(field.name);
    };
    if (passage.as_page && !posted && (endpoint->writes() || std::ranges::any_of(endpoint->fields, lacking))) {
      return {200, html_type, form_page(passage.visit, "")};
    }

    // A submission is timed by its arrival, however long it then waits for its turn.
    Session session = session_;
    session.settings.at = options_.fixed_time.value_or(clock_now());
    const Ticket turn = lanes_.at(static_cast<std::size_t>(endpoint->work)).enter();
    return answer_request(session, passage.visit, request, passage.as_page);
  }

  const Session& session_;
  const SiteOptions& options_;
  const std::string style_ = site_style_sheet();
  const std::string description_ = openapi_document();
  RateLimit rate_;
  Lane identifying_{4};
  std::array<Lane, 3> lanes_{Lane(6), Lane(2), Lane(2)};  ///< In the order of Work.
};

}  // namespace

void run_site(const Session& session, const SiteOptions& options,
              const std::function<void(const std::string& url)>& ready) {
  Site site(session, options);
  serve_http(
      options.listening,
      [&](HttpRequest& request, const ReadBody& read_body) { return site.handle(request, read_body); }, ready);
}

}  // namespace tuos
