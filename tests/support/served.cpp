#include "tests/support/served.hpp"

#include <arpa/inet.h>
#include <csignal>
#include <thread>

#include <httplib.h>

namespace tuos::testing {

Records WebAnswer::rows() const {
  if (status != 200) throw std::runtime_error(fmt::format("the server answered {}: {}", status, body));
  Records records;
  const Json json = Json::parse(body);
  for (const Json& row : json["rows"].items()) {
    Record& record = records.emplace_back();
    for (const std::string& name : row.names()) {
      record[name] = row[name].kind() == Json::Kind::text ? row[name].text()
                     : row[name].null()                   ? ""
                                                          : row[name].compact();
    }
  }
  return records;
}

WebAnswer fetch(const std::string& origin, const std::string& method, const std::string& address,
                const Headers& headers, const std::string& body, const std::string& certificate) {
  std::signal(SIGPIPE, SIG_IGN);
  httplib::Client client(origin);
  client.set_read_timeout(120);
  client.set_url_encode(false);
  if (!certificate.empty()) client.set_ca_cert_path(certificate);
  httplib::Request request;
  request.method = method;
  request.path = address;
  request.headers.insert(headers.begin(), headers.end());
  request.body = body;
  const httplib::Result result = client.send(request);
  if (!result) return {};
  return {result->status, result->body, {result->headers.begin(), result->headers.end()}};
}

File connect_to(const std::string& origin) {
  File client(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), "a socket");
  const sockaddr_in address{.sin_family = AF_INET,
                            .sin_port = htons(std::stoi(origin.substr(origin.rfind(':') + 1))),
                            .sin_addr = {htonl(INADDR_LOOPBACK)}};
  if (connect(client.descriptor(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) return {};
  return client;
}

std::string await_line(const std::string& path, const std::string& mark) {
  for (int tries = 0; tries < 6000; ++tries) {
    const std::string text = read_file(path);
    const std::size_t start = text.find(mark);
    const std::size_t end = text.find('\n', start);
    if (end != std::string::npos) return text.substr(start + mark.size(), end - start - mark.size());
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  throw std::runtime_error("no line with " + mark + " came in " + path);
}

Served::Served(const Office& office, const std::string& options)
    : running_(office.start("serve --port 0 " + options)), origin(await_line(running_.output + ".out", "Serving ")) {}

int Served::wait() { return wait_for_process(std::exchange(running_.process, 0)); }

void Served::crash() {
  kill(running_.process, SIGKILL);
  wait();
}

Served::~Served() {
  if (running_.process == 0) return;
  kill(running_.process, SIGTERM);
  EXPECT_EQ(wait_for_process(running_.process), 0);
}

WebAnswer Served::get(const std::string& token, const std::string& address) const {
  return fetch(origin, "GET", address, {{"Authorization", "Bearer " + token}});
}

WebAnswer Served::post(const std::string& token, const std::string& address, const std::string& body) const {
  return fetch(origin, "POST", address, {{"Authorization", "Bearer " + token}}, body);
}

std::string make_token(const Office& office, const std::string& role, const std::string& member) {
  const std::string scope = member.empty() ? "" : " --member " + member;
  return office.csv(fmt::format("token create {0}{1} --role {0}{2}", role, member, scope)).at(0).at("token");
}

std::string hourly_declaration(const std::string& seller_node, const std::string& buyer, const std::string& mwh) {
  std::string text = "Interval,Hourly\nSeller MTN,Buyer Billing ID,Reference MTN,Date,BCQ\n";
  for (int hour = 1; hour <= 24; ++hour)
    text += fmt::format("{},{},,2026-06-25 {:02}:00,{}\n", seller_node, buyer, hour, mwh);
  return text;
}

}  // namespace tuos::testing
