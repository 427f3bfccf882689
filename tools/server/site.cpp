// Decides who is asking and whether they may, before anything is read for them.

#include "tools/server/site.hpp"

#include "events/json.hpp"
#include "tools/app/access/tokens.hpp"
#include "tools/app/audit/signature.hpp"
#include "tools/io/readers/limits.hpp"
#include "tools/server/answer.hpp"
#include "tools/server/choices.hpp"
#include "tools/server/metrics.hpp"
#include "tools/server/throttle.hpp"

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
  bool as_page = !request.path.starts_with(std::string(api_prefix) + "/") && request.path != "/health" &&
                 request.path != "/metrics";
  std::optional<Token> token;
  Visit visit;
  std::string withheld;  ///< What went wrong, where the caller is not told.
  Ticket allowance;

  /// Blank fields count as not given.
  void read_fields(bool takes_file) {
    if (request.method == "POST" && !parse_multipart(request) && !takes_file) parse_form(request.body, request.fields);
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
    if (dynamic_cast<const AwaitingApproval*>(&error) != nullptr)
      return as_page ? HttpResponse{409, html_type, awaiting_page(visit, error.what())} : complaint(409, error.what());
    const bool refusal = dynamic_cast<const Refusal*>(&error) != nullptr;
    const bool unavailable = error.kind() == Failure::unavailable;
    if (!unavailable && (staff || (refusal && submitted))) return complaint(refusal ? 422 : 409, error.what());
    withheld = error.what();
    if (dynamic_cast<const Unconfirmed*>(&error) != nullptr)
      return complaint(503, "this is not acknowledged, and may or may not be recorded; send it again");
    if (unavailable) return complaint(503, "the database is unavailable; try again shortly");
    return complaint(refusal ? 422 : 409,
                     "the market's data does not allow an answer to this; the market operator can say why");
  }
};

class Site {
 public:
  Site(const Session& session, const SiteOptions& options)
      : session_(session), options_(options), rate_(options.requests_a_minute) {}

  /// Decides on the headers alone. Returns the answer, if that needs no more.
  std::optional<HttpResponse> admit(Passage& passage) {
    const HttpRequest& request = passage.request;
    const bool posted = request.method == "POST";
    const std::string path =
        request.path.substr(request.path.starts_with(std::string(api_prefix) + "/") ? api_prefix.size() : 0);
    if (!posted && request.method != "GET") throw HttpFault{405, "only GET and POST are used here"};
    if (!posted && request.path == "/style.css") return HttpResponse{200, "text/css", style_};
    if (!posted && request.path == "/api/openapi.json") return HttpResponse{200, json_type, description_};
    if (!posted && path == "/health")
      return HttpResponse{200, json_type, Json::object({{"position", log_position()}}).compact() + "\n"};
    if (posted && (request.path == "/sign-in" || request.path == "/sign-out")) {
      require_own_origin(request);
      return path == "/sign-out" ? std::optional(with_cookie(redirect("/"), request, "")) : std::nullopt;
    }

    identify(passage, presented_secret(request, passage.as_page));
    const Token& token = passage.token.value();
    passage.allowance = rate_.admit(token.sha256);
    const HttpFault closed{403, "this is not open to the role " + name_of(token.role)};
    if (request.path == "/" || request.path == "/sign-in") return redirect(home_of(token.role));
    if (!posted && path == "/metrics") {
      if (std::ranges::count(roles::staff, token.role) == 0) throw HttpFault(closed);
      return HttpResponse{200, "text/plain; version=0.0.4", metrics_.text(log_position())};
    }
    const auto endpoint = std::ranges::find(endpoints(), path, &Endpoint::path);
    if (endpoint == endpoints().end()) throw HttpFault{404, "there is nothing at this address"};
    passage.visit.endpoint = &*endpoint;
    if (!endpoint->allows(token.role)) throw HttpFault(closed);
    if (endpoint->writes() && options_.read_only) throw HttpFault{403, "this server only answers questions"};
    if (posted != endpoint->writes() && (posted || !passage.as_page))
      throw HttpFault{405, posted ? "use GET here" : "use POST here"};
    if (posted && request.header("authorization").empty()) require_own_origin(request);
    return std::nullopt;
  }

  /// Needs the passage admitted, and its body read.
  HttpResponse answer(Passage& passage) {
    const Endpoint* endpoint = passage.visit.endpoint;
    passage.read_fields(endpoint != nullptr && endpoint->takes_file);
    if (endpoint == nullptr) return sign_in(passage);
    // A submission is timed by its arrival, however long it then waits for its turn.
    Session session = session_;
    session.settings.at = options_.fixed_time.value_or(clock_now());
    passage.visit.receipt_key = options_.receipt_key;
    const auto lacking = [&](const RouteField& field) {
      return field.required && !passage.visit.fields.contains(field.name);
    };
    const bool only_form = passage.as_page && passage.request.method == "GET" &&
                           (endpoint->writes() || std::ranges::any_of(endpoint->fields, lacking));
    const Ticket turn = lanes_.at(static_cast<std::size_t>(only_form ? Work::quick : endpoint->work)).enter();
    if (!only_form) return answer_request(session, memory_, passage.visit, passage.request, passage.as_page);
    list_choices(session.view(), passage.visit);
    return {200, html_type, form_page(passage.visit, "")};
  }

  /// Adds the headers that every answer has, and logs it.
  HttpResponse send(const Passage& passage, HttpResponse response, std::chrono::steady_clock::duration taken) {
    const HttpRequest& request = passage.request;
    metrics_.count(passage.visit.endpoint == nullptr ? "" : passage.visit.endpoint->path, response.status, taken);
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
    throw HttpFault{401, !secret.empty()   ? "that token is not known, has expired, or was revoked"
                         : passage.as_page ? ""
                                           : "send a token as Authorization: Bearer"};
  }

  Position log_position() {
    const Ticket turn = identifying_.enter();
    return session_.log().size();
  }

  HttpResponse sign_in(Passage& passage) {
    std::string secret = value_in(passage.visit.fields, "token");
    std::erase(secret, ' ');
    identify(passage, secret);
    return with_cookie(redirect(home_of(passage.token.value().role)), passage.request, secret);
  }

  const Session& session_;
  const SiteOptions& options_;
  const std::string style_ = site_style_sheet();
  const std::string description_ = openapi_document();
  RateLimit rate_;
  Metrics metrics_;
  ReplyMemory memory_;
  Lane identifying_{4};
  std::array<Lane, 3> lanes_{Lane(6), Lane(2), Lane(2)};  ///< In the order of Work.
};

class SiteExchange : public HttpExchange {
 public:
  SiteExchange(Site& site, HttpRequest& request) : site_(site), passage_{request} {}

  std::optional<std::size_t> begin() override {
    attempt([&] { return site_.admit(passage_); });
    if (response_) return std::nullopt;
    return passage_.visit.endpoint != nullptr && passage_.visit.endpoint->takes_file ? largest_upload : largest_form;
  }

  HttpResponse finish(const std::optional<HttpFault>& fault) override {
    if (!response_)
      attempt([&] { return fault ? passage_.complaint(fault->status, fault->text) : site_.answer(passage_); });
    return site_.send(passage_, std::move(response_.value()), std::chrono::steady_clock::now() - arrived_);
  }

 private:
  void attempt(const std::function<std::optional<HttpResponse>()>& step) {
    try {
      response_ = step();
    } catch (const HttpFault& fault) {
      response_ = passage_.complaint(fault.status, fault.text);
    } catch (const Error& error) {
      response_ = passage_.failure(error);
    } catch (const std::exception& error) {
      passage_.withheld = error.what();
      response_ = passage_.complaint(500, "the server failed; its log says why");
    }
  }

  Site& site_;
  Passage passage_;
  std::optional<HttpResponse> response_;
  std::chrono::steady_clock::time_point arrived_ = std::chrono::steady_clock::now();
};

}  // namespace

void run_site(const Session& session, const SiteOptions& options,
              const std::function<void(const std::string& url)>& ready) {
  // A key that cannot sign is refused now, and not after an upload has landed.
  if (!options.receipt_key.empty()) sign("", options.receipt_key);
  Site site(session, options);
  serve_http(
      options.listening, [&](HttpRequest& request) { return std::make_unique<SiteExchange>(site, request); }, ready);
}

}  // namespace tuos
