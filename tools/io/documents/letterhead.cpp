#include "tools/io/documents/letterhead.hpp"

#include <fmt/format.h>

#include "domain/register.hpp"
#include "domain/text.hpp"

namespace tuos {

Letterhead::Letterhead(const TaxRecords& recorded, const std::string& member, bool pays) {
  const Details& issuer = value_in(recorded.details, std::string(operator_account)).value;
  const Details& to = value_in(recorded.details, member).value;
  fields = {{"Member", to.name},
            {"Address", to.address},
            {"Tax number", to.tax_number},
            {"Attention", to.signatory},
            {"Issuer", issuer.name},
            {"Issuer's address", issuer.address},
            {"Issuer's tax number", issuer.tax_number},
            {"Signatory", issuer.signatory},
            {pays ? "How to pay" : "Paid to", pays ? issuer.how_to_pay : to.how_to_pay}};
  std::erase_if(fields, [](const auto& field) { return field.second.empty(); });
}

Letterhead& Letterhead::naming(const std::string& name) {
  if (!name.empty() && (fields.empty() || fields.front().first != "Member"))
    fields.emplace(fields.begin(), "Member", name);
  return *this;
}

void Letterhead::add_to(Document& document) const {
  for (const auto& [name, value] : fields) document.fields.emplace_back(name, value);
}

std::string Letterhead::text() const {
  std::string lines = fields.empty() ? "" : "\n";
  for (const auto& [name, value] : fields) lines += fmt::format("{:<21}{}\n", name, printable(value));
  return lines;
}

}  // namespace tuos
