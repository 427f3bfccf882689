#pragma once

#include "tests/server/browser.hpp"

namespace tuos::testing {

/// An office with a browser, for whole pieces of work on its pages.
class OnPages : public ::testing::Test, public Office {
 protected:
  /// Starts the server, or starts it again at another time.
  void serve(const std::string& options) { site.emplace(*this, "--rate 100000 " + options); }

  void as(const std::string& token) const {
    browser.open(origin() + "/sign-in");
    if (count("header form") != "0") browser.follow("Sign out");
    browser.type("token", token);
    browser.follow("Sign in");
  }

  std::string origin() const { return site.value().origin; }
  void go(const std::string& address) const { browser.open(origin() + address); }

  /// From a step's form or its review to its result.
  void confirm() const {
    if (count("form.confirm") == "0") browser.follow("Review");
    browser.follow(browser.evaluate(
        "document.querySelector('form.confirm button')?.textContent ?? document.querySelector('main').innerText"));
  }

  void upload(const std::vector<std::string>& names) const {
    std::vector<std::string> paths;
    for (const std::string& each : names) paths.push_back(path(each));
    go("/uploads");
    browser.type("file", joined(paths, "\n"));
    browser.follow("Review");
  }

  /// Also checks that the page was styled, loaded nothing but that style, and took nobody's text for markup.
  void expect_page(std::initializer_list<std::string> parts, std::initializer_list<std::string> absent = {}) const {
    const std::string text = browser.text();
    for (const std::string& part : parts) EXPECT_THAT(text, HasSubstr(part));
    for (const std::string& part : absent) EXPECT_THAT(text, Not(HasSubstr(part)));
    EXPECT_EQ(browser.evaluate(
                  "performance.getEntriesByType('resource').map(each => each.name.replace(location.origin, ''))"),
              "/style.css");
    EXPECT_EQ(browser.evaluate("getComputedStyle(document.body).display"), "grid");
    EXPECT_EQ(count("script, img, b"), "0");
  }

  std::string count(const std::string& selector) const {
    return browser.evaluate("document.querySelectorAll('" + selector + "').length");
  }

  /// What the link with this text gives to the same token.
  WebAnswer download(const std::string& token, const std::string& text) const {
    return site.value().get(
        token, browser.evaluate("[...document.links].find(each => each.text == '" + text + "').getAttribute('href')"));
  }

  /// Into receipt.json.
  void save_receipt() const {
    write("receipt.json",
          browser.evaluate("decodeURIComponent(document.querySelector('[download]').href.replace(/^[^,]*,/, ''))"));
  }

  std::optional<Served> site;
  Browser browser{*this};
};

}  // namespace tuos::testing
