#pragma once

#include "tests/support/served.hpp"

namespace tuos::testing {

/// Headless Chromium, driven through WebDriver. It can reach loopback only.
class Browser {
 public:
  explicit Browser(const Office& office);
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;
  ~Browser();

  void open(const std::string& url) const;
  /// Clicks the first link or button with this text, and waits for the next page.
  void follow(const std::string& text) const;
  /// Into the input with this name. For a file input, give a path.
  void type(const std::string& name, const std::string& text) const;
  /// Puts a value in place of what the input has.
  void set(const std::string& name, const std::string& value) const;
  /// From the list with this name.
  void choose(const std::string& name, const std::string& value) const;
  /// The value of a JavaScript expression, as text.
  std::string evaluate(const std::string& expression) const;
  /// In CSS pixels.
  void set_width(int width) const;
  /// What axe-core finds on the page that is serious or critical, a line for each rule.
  std::string barriers() const;
  std::string text() const { return evaluate("document.querySelector('main').innerText"); }

 private:
  Json command(const std::string& path, const Json& body) const;
  std::string element(const std::string& xpath) const;

  pid_t driver_ = -1;
  std::string origin_;
  std::string session_;
};

}  // namespace tuos::testing
