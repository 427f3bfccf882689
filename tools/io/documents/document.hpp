#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/io/documents/report.hpp"

namespace tuos {

/// A document for filing. Its PDF and its HTML hold no clock or random bytes, so they are always the same.
struct Document {
  using Fields = std::vector<std::pair<std::string, std::string>>;
  struct Headline {
    std::string label;
    std::string figure;
    std::string remark;
  };

  std::string title;
  std::string clause;
  std::string reference;  ///< Names it on every page.
  Fields fields;          ///< A blank one is left out.
  std::optional<Headline> headline;
  Report body;
  Fields provenance;
};

constexpr const char* market_name = "Wholesale Electricity Spot Market";
constexpr const char* document_imprint = "Produced by Tuos, which is not certified by the market operator.";

std::string pdf_of(const Document& document);
/// One file that needs no other.
std::string html_of(const Document& document);

}  // namespace tuos
