#pragma once

#include "domain/tax_records.hpp"
#include "tools/io/documents/document.hpp"

namespace tuos {

/// The details of a document's issuer and of its addressee, as far as they are recorded.
struct Letterhead {
  Letterhead() = default;
  /// `pays` says whether the member is to pay, or to be paid.
  Letterhead(const TaxRecords& recorded, const std::string& member, bool pays);

  /// Names the member, unless its details do.
  Letterhead& naming(const std::string& name);
  void add_to(Document& document) const;
  /// A paragraph, or nothing.
  std::string text() const;

  std::vector<std::pair<std::string, std::string>> fields;
};

}  // namespace tuos
