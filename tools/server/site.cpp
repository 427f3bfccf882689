// Decides who is asking and whether they may, before anything is read for them.

#include "tools/server/site.hpp"

#include <atomic>
#include <thread>

#include "events/json.hpp"
#include "tools/app/access/tokens.hpp"
#include "tools/app/audit/signature.hpp"
#include "tools/app/mail/courier.hpp"
#include "tools/io/readers/limits.hpp"
#include "tools/server/answer.hpp"
#include "tools/server/forms.hpp"
#include "tools/server/metrics.hpp"
#include "tools/server/openapi.hpp"
#include "tools/server/pages/menu.hpp"
#include "tools/server/pages/pages.hpp"
#include "tools/server/pages/templates.hpp"
#include "tools/server/public_folder.hpp"
#include "tools/server/sign_in.hpp"
#include "tools/server/steps.hpp"
#include "tools/server/throttle.hpp"
#include "tools/server/work_gauges.hpp"

namespace tuos {
namespace {

constexpr std::size_t largest_form = 16 * kibibyte;
constexpr std::size_t largest_attachments = 16 * mebibyte;
constexpr std::string_view api_prefix = "/api";

int http_status(Failure kind) {
  switch (kind) {
    case Failure::usage: return 400;
    case Failure::forbidden: return 403;
    case Failure::not_found: return 404;
    case Failure::discrepancy:
    case Failure::awaiting_approval: return 409;
    case Failure::too_large: return 413;
    case Failure::refused: return 422;
    case Failure::unfinished: return 500;
    case Failure::unavailable: break;
  }
  return 503;
}

std::string methods_at(const Route* route, bool as_page) {
  return route == nullptr || !route->writes ? "GET, HEAD" : as_page ? "GET, HEAD, POST" : "POST";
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

  /// Blank fields count as not given. Returns the files that came with them.
  SentFiles read_fields() {
    const Operation* operation = visit.route == nullptr ? nullptr : &visit.route->operation;
    SentFiles sent;
    if (request.method == "POST" && is_multipart(request)) {
      sent = parse_multipart(request);
    } else if (request.method == "POST" && operation != nullptr && operation->takes_upload && !is_confirmation()) {
      sent = {request.body, {{"", request.body->bytes()}}};
    } else if (request.method == "POST") {
      parse_form(request.body->bytes(), request.fields);
    }
    if (!sent.files.empty() && (operation == nullptr || !(operation->takes_upload || operation->takes_attachments)))
      throw HttpFault{400, "no file is taken here"};
    for (Input each : request.fields) {
      if (each.value.find_first_not_of(" \t\r\n") == std::string::npos) continue;
      if (as_page) std::ranges::replace_if(each.value, [](char c) { return c == '\r' || c == '\n'; }, ' ');
      if (as_page && each.name.starts_with('_')) {
        visit.controls[each.name] = each.value;
      } else {
        visit.inputs.push_back(std::move(each));
      }
    }
    return sent;
  }

  /// Of an upload whose files the server has kept.
  bool is_confirmation() const {
    return as_page && request.header("content-type").starts_with("application/x-www-form-urlencoded") &&
           request.body->size() <= largest_form && request.body->bytes().find("_seen=") != std::string_view::npos;
  }

  std::size_t largest_body() const {
    if (visit.route == nullptr || !token) return largest_form;
    const Operation& operation = visit.route->operation;
    if (operation.takes_upload) return largest_upload(*token);
    return operation.takes_attachments && is_multipart(request) ? largest_attachments + 4 * largest_form : largest_form;
  }

  HttpResponse complaint(int status, const Message& text) const {
    if (!as_page) return {status, json_type, error_document(visit, text)};
    if (status != 401) return {status, html_type, form_page(visit, text)};
    const std::string next =
        request.path == "/sign-in" ? visit.value("next") : address_of(request.path, request.fields);
    return {status, html_type, sign_in_page(text, own_address(next))};
  }

  HttpResponse complaint(const HttpFault& fault) const {
    HttpResponse response = complaint(fault.status, fault.text);
    if (!fault.allowed.empty()) response.headers.emplace_back("Allow", fault.allowed);
    return response;
  }

  /// A question that settles the market can fail on anybody's data, so only staff hear why. What is wrong with a
  /// submission concerns its sender.
  HttpResponse failure(const Error& error) {
    const int status = http_status(error.kind());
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
    if (!posted && request.method != "GET")
      throw HttpFault{405, "only GET and POST are used here", methods_at(route_at(path), passage.as_page)};
    if (!posted && request.path == "/sign-in" && !request.fields.empty() && is_opening(request.fields.front().value))
      return with_cookie(redirect("/"), request, options_.opening.value().secret);
    if (!posted && request.path == "/style.css") return HttpResponse{200, "text/css", style_};
    if (!posted && !options_.public_folder.empty() &&
        (request.path + "/").starts_with(std::string(public_prefix) + "/")) {
      const Ticket allowance = rate_.admit("public to " + request.peer);
      HttpResponse response = answer_publicly(options_.public_folder, request.path);
      response.held.push_back(allowance);
      return response;
    }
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
      return HttpResponse{
          200, "text/plain; version=0.0.4",
          metrics_.text(log_position()) + gauges_.text(session_, options_.fixed_time.value_or(clock_now()))};
    }
    const Route* route = passage.visit.route = route_at(path);
    if (route == nullptr) throw HttpFault{404, "there is nothing at this address"};
    if (!route->allows(token.role)) throw HttpFault(closed);
    if (route->writes && options_.read_only) throw HttpFault{403, "this server only answers questions"};
    if (posted != route->writes && (posted || !passage.as_page))
      throw HttpFault{405, posted ? "use GET here" : "use POST here", methods_at(route, passage.as_page)};
    if (posted && request.header("authorization").empty()) require_own_origin(request);
    return std::nullopt;
  }

  /// Needs the passage admitted, and its body read.
  HttpResponse answer(Passage& passage) {
    Visit& visit = passage.visit;
    const Route* route = visit.route;
    SentFiles sent = passage.read_fields();
    if (route == nullptr) return sign_in(passage);
    // A submission is timed by its arrival, however long it then waits for its turn.
    Session session = session_;
    session.settings.at = options_.fixed_time.value_or(clock_now());
    const auto lacking = [&](const Field& field) {
      return includes(field.required_at, Reach::site) && visit.value(field.name).empty();
    };
    const bool posted = passage.request.method == "POST";
    const bool is_step_page = passage.as_page && route->writes;
    const bool appends = route->writes && !(is_step_page && only_looks(visit, posted));
    Ticket turn = (appends ? writing_ : route->operation.is_slow || !sent.files.empty() ? slow_ : quick_).enter();
    Asking asking(session, memory_, visit, passage.as_page, options_.receipt_key);
    if (is_step_page) return answer_step(asking, forms_, visit, posted, std::move(sent));
    if (passage.as_page && std::ranges::any_of(route->own_fields, lacking))
      return {200, html_type, form_page(visit, "")};
    HttpResponse response = asking.answer(sent.files);
    if (!response.more) return response;
    turn.reset();
    response.held.insert(response.held.end(), {streaming_.enter(), passage.allowance});
    // A failure before the first bytes can still have its status.
    response.body = response.more();
    return response;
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
    const std::string next = own_address(passage.visit.value("next"));
    return with_cookie(redirect(next.empty() ? home_of(passage.token.value().role) : next), passage.request, secret);
  }

  bool is_opening(const std::string& code) {
    return options_.opening && sha256({code}) == sha256({options_.opening->code}) && !was_opened_.exchange(true);
  }

  const Session& session_;
  const SiteOptions& options_;
  const std::string style_ = site_style_sheet();
  const std::string description_ = openapi_document();
  RateLimit rate_;
  Metrics metrics_;
  WorkGauges gauges_;
  ReplyMemory memory_;
  FormMemory forms_;
  std::atomic<bool> was_opened_ = false;
  Lane identifying_{4};
  /// Quick questions never wait behind a settlement, or for the writer's lock.
  Lane quick_{6};
  Lane slow_{2};
  Lane writing_{2};
  /// A stream lasts for as long as its client takes, so it has no place in the other lanes.
  Lane streaming_{4};
};

class SiteExchange : public HttpExchange {
 public:
  SiteExchange(Site& site, HttpRequest& request) : site_(site), passage_{request} {}

  std::optional<std::size_t> begin() override {
    attempt([&] { return site_.admit(passage_); });
    if (response_) return std::nullopt;
    return passage_.largest_body();
  }

  HttpResponse finish(const std::optional<HttpFault>& fault) override {
    if (!response_) attempt([&] { return fault ? passage_.complaint(*fault) : site_.answer(passage_); });
    return site_.send(passage_, std::move(response_.value()), std::chrono::steady_clock::now() - arrived_);
  }

 private:
  void attempt(const std::function<std::optional<HttpResponse>()>& step) {
    try {
      response_ = step();
    } catch (const HttpFault& fault) {
      response_ = passage_.complaint(fault);
    } catch (const Error& error) {
      response_ = passage_.failure(error);
    } catch (const std::bad_alloc&) {
      passage_.withheld = "out of memory";
      response_ = passage_.complaint(503, lack_of_memory);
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
  std::jthread courier;
  const auto send_mail = [&](const std::stop_token& stop) {
    Courier(
        session, options.smtp.value(), [&] { return options.fixed_time.value_or(clock_now()); }, stop)
        .keep_sending([](const std::string& text) {
          try {
            std::fputs((printable(fmt::format("{} mail: {}", clock_now().precise_text(), text)) + "\n").c_str(),
                       stderr);
          } catch (const std::bad_alloc&) {
            std::fputs("mail: out of memory\n", stderr);
          }
        });
  };
  serve_http(
      options.listening, [&](HttpRequest& request) { return std::make_unique<SiteExchange>(site, request); },
      [&](const std::string& url) {
        // It starts only now, so that it leaves the signals to this thread.
        if (options.smtp) courier = std::jthread(send_mail);
        ready(url);
      });
}

}  // namespace tuos
