#include "tests/server/browser.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <thread>

namespace tuos::testing {

Browser::Browser(const Office& office) {
  const File output(office.path("driver.log"), O_WRONLY | O_CREAT);
  driver_ = start_process({.command = {"chromedriver", "--port=0"},
                           .environment = {"HOME=" + office.folder},
                           .descriptors = {{1, output.descriptor()}, {2, output.descriptor()}}});
  try {
    origin_ =
        fmt::format("http://127.0.0.1:{}", std::stoi(await_line(office.path("driver.log"), "successfully on port ")));
    Json flags = Json::array();
    for (const char* flag :
         {"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
          "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--no-proxy-server",
          "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"}) {
      flags.push(flag);
    }
    flags.push("--user-data-dir=" + office.path("profile"));
    if (geteuid() == 0) flags.push("--no-sandbox");
    const Json wanted =
        Json::object({{"alwaysMatch", Json::object({{"goog:chromeOptions", Json::object({{"args", flags}})}})}});
    session_ = "/" + command("", Json::object({{"capabilities", wanted}}))["sessionId"].text();
  } catch (...) {
    kill(driver_, SIGTERM);
    wait_for_process(driver_);
    throw;
  }
}

Browser::~Browser() {
  fetch(origin_, "DELETE", "/session" + session_);
  kill(driver_, SIGTERM);
  wait_for_process(driver_);
}

Json Browser::command(const std::string& path, const Json& body) const {
  const WebAnswer answer =
      fetch(origin_, "POST", "/session" + session_ + path, {{"Content-Type", "application/json"}}, body.compact());
  if (answer.status != 200)
    throw std::runtime_error("the browser refused " + body.compact() + ": " + answer.body.substr(0, 400));
  return Json::parse(answer.body)["value"];
}

std::string Browser::element(const std::string& xpath) const {
  return "/element/" + command("/element", Json::object({{"using", "xpath"}, {"value", xpath}})).items().at(0).text();
}

void Browser::open(const std::string& url) const { command("/url", Json::object({{"url", url}})); }

void Browser::follow(const std::string& text) const {
  evaluate("window.earlier = true");
  command(element("(//button | //a)[. = \"" + text + "\"]") + "/click", Json::object());
  for (int tries = 0; tries < 3000; ++tries) {
    try {
      if (evaluate("!window.earlier && document.readyState") == "complete") return;
    } catch (const std::runtime_error&) {
      continue;  // The page was being replaced.
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  throw std::runtime_error("no page followed " + text);
}

void Browser::type(const std::string& name, const std::string& text) const {
  command(element("(//input[not(@type = 'hidden')] | //textarea)[@name = '" + name + "']") + "/value",
          Json::object({{"text", text}}));
}

void Browser::choose(const std::string& name, const std::string& value) const {
  command(element("//select[@name = '" + name + "']/option[@value = '" + value + "']") + "/click", Json::object());
}

void Browser::set(const std::string& name, const std::string& value) const {
  evaluate(
      fmt::format("document.querySelector('[name={}]:not([type=hidden])').value = {}", name, Json(value).compact()));
}

void Browser::set_width(int width) const {
  const Json metrics = Json::object({{"width", width}, {"height", 800}, {"deviceScaleFactor", 1}, {"mobile", false}});
  command("/goog/cdp/execute", Json::object({{"cmd", "Emulation.setDeviceMetricsOverride"}, {"params", metrics}}));
}

std::string Browser::barriers() const {
  static const std::string script = read_file(source_path("build/axe/node_modules/axe-core/axe.min.js")) + R"(;
    return axe.run({resultTypes: ['violations']}).then(found => found.violations
        .filter(each => ['serious', 'critical'].includes(each.impact))
        .map(each => each.id + ': ' + each.nodes[0].html).join('\n')))";
  return command("/execute/sync", Json::object({{"script", script}, {"args", Json::array()}})).text();
}

std::string Browser::evaluate(const std::string& expression) const {
  return command("/execute/sync",
                 Json::object({{"script", "return String(" + expression + ")"}, {"args", Json::array()}}))
      .text();
}

}  // namespace tuos::testing
