// Decides who is asking and whether they may, before anything is read for them.

#include "tools/server/site.hpp"

#include "events/json.hpp"
#include "tools/app/access/tokens.hpp"
#include "tools/app/audit/signature.hpp"
#include "tools/io/readers/limits.hpp"
#include "tools/server/answer.hpp"
#include "tools/server/choices.hpp"
#include "tools/server/forms.hpp"
#include "tools/server/metrics.hpp"
#include "tools/server/openapi.hpp"
#include "tools/server/pages.hpp"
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

int http_status(Failure kind) {
  switch (kind) {
    case Failure::usage: return 400;
    case Failure::forbidden: return 403;
    case Failure::not_found: return 404;
    case Failure::discrepancy:
    case Failure::awaiting_approval: return 409;
    case Failure::refused: return 422;
    case Failure::unfinished: return 500;
    case Failure::unavailable: break;
  }
  return 503;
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
    visit.inputs = request.fields;
    std::erase_if(visit.inputs,
                  [](const Input& each) { return each.value.find_first_not_of(" \t\r\n") == std::string::npos; });
  }

  HttpResponse complaint(int status, const Message& text) const {
    if (as_page) return {status, html_type, status == 401 ? sign_in_page(text) : form_page(visit, text)};
    return {status, json_type, error_document(text)};
  }

  /// A question that settles the market can fail on anybody's data, so only staff hear why. What is wrong with a
  /// submission concerns its sender.
  HttpResponse failure(const Error& error) {
    const int status = http_status(error.kind());
    const auto* waiting = dynamic_cast<const AwaitingApproval*>(&error);
    if (waiting != nullptr && as_page) return {status, html_type, awaiting_page(visit, *waiting)};
    if (error.kind() == Failure::unavailable) {
      withheld = error.what();
      return complaint(status, dynamic_cast<const Unconfirmed*>(&error) != nullptr
                                   ? "this is not acknowledged, and may or may not be recorded; send it again"
                                   : "the database is unavailable; try again shortly");
    }
    const bool submitted = visit.route != nullptr && visit.route->writes;
    const bool is_the_markets =
        error.kind() == Failure::discrepancy || (error.kind() == Failure::refused && !submitted);
    if (!is_the_markets || visit.is_staff()) return complaint(status, error.message());
    withheld = error.what();
    return complaint(status, "the market's data does not allow an answer to this; the market operator can say why");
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
      if (!passage.visit.is_staff()) throw HttpFault(closed);
      return HttpResponse{200, "text/plain; version=0.0.4", metrics_.text(log_position())};
    }
    const Route* route = passage.visit.route = route_at(path);
    if (route == nullptr) throw HttpFault{404, "there is nothing at this address"};
    if (!route->allows(token.role)) throw HttpFault(closed);
    if (route->writes && options_.read_only) throw HttpFault{403, "this server only answers questions"};
    if (posted != route->writes && (posted || !passage.as_page))
      throw HttpFault{405, posted ? "use GET here" : "use POST here"};
    if (posted && request.header("authorization").empty()) require_own_origin(request);
    return std::nullopt;
  }

  /// Needs the passage admitted, and its body read.
  HttpResponse answer(Passage& passage) {
    Visit& visit = passage.visit;
    const Route* route = visit.route;
    passage.read_fields(route != nullptr && route->operation.takes_upload);
    if (route == nullptr) return sign_in(passage);
    // A submission is timed by its arrival, however long it then waits for its turn.
    Session session = session_;
    session.settings.at = options_.fixed_time.value_or(clock_now());
    const auto lacking = [&](const Field& field) {
      return includes(field.required_at, Reach::site) && visit.value(field.name).empty();
    };
    const bool only_form = passage.as_page && passage.request.method == "GET" &&
                           (route->writes || std::ranges::any_of(route->own_fields, lacking));
    Lane& lane = only_form ? quick_ : route->writes ? writing_ : route->operation.is_slow ? slow_ : quick_;
    const Ticket turn = lane.enter();
    if (!only_form)
      return answer_request(session, memory_, visit, passage.request, passage.as_page, options_.receipt_key);
    list_choices(session.view(), visit);
    return {200, html_type, form_page(visit, "")};
  }

  /// Adds the headers that every answer has, and logs it.
  HttpResponse send(const Passage& passage, HttpResponse response, std::chrono::steady_clock::duration taken) {
    const HttpRequest& request = passage.request;
    metrics_.count(passage.visit.route == nullptr ? "" : passage.visit.route->path, response.status, taken);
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
    std::string secret = passage.visit.value("token");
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
  /// Quick questions never wait behind a settlement, or for the writer's lock.
  Lane quick_{6};
  Lane slow_{2};
  Lane writing_{2};
};

class SiteExchange : public HttpExchange {
 public:
  SiteExchange(Site& site, HttpRequest& request) : site_(site), passage_{request} {}

  std::optional<std::size_t> begin() override {
    attempt([&] { return site_.admit(passage_); });
    if (response_) return std::nullopt;
    return passage_.visit.route != nullptr && passage_.visit.route->operation.takes_upload ? largest_upload
                                                                                           : largest_form;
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
