// Our own files of what tax returns and documents need.

#include <memory>
#include <unordered_set>

#include "projections/withholding.hpp"
#include "tools/app/import/planned_opening.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

Fact rates_fact(Row& row) {
  const auto rate = [&](const char* column) {
    return row.cell(column).empty() ? std::nullopt : std::optional(row.unsigned_number(column, hundred_percent));
  };
  const WithholdingRates rates{std::string(row.id("withholding_member")), rate("withholds_percent"),
                               rate("withheld_percent"), row.day_or("from", dawn)};
  Fact fact = record_fact(rates, [member = rates.member, from = rates.from](const LogView& before) {
    return find_in(value_in(before.reference().parties.withholding, member), from);
  });
  fact.extent = {rates.from.days, rates.from.days};
  fact.check = [member = rates.member](const ImportContext& context) {
    return check_member_or_operator(member, "withholding_member", context);
  };
  return fact;
}

Withheld withheld_after_import(Cycle cycle, const Certified& certified, const ImportContext& context) {
  const std::optional<Run> opening = opening_lines_of(cycle, context);
  if (!opening || context.before.runs(cycle).size() > 1) {
    std::set<BuyerAndSeller> pairs;
    for (const auto& entry : certified.pairs) pairs.insert(pairs.end(), entry.first);
    return withheld_in(context.before, cycle, std::move(pairs));
  }
  const std::optional<OpeningBalances> balances = opening_balances_of(cycle, context);
  return withheld_in_opening(opening->lines(), balances ? &*balances : nullptr);
}

/// What the certificates of one file are held against. Each part is read once, however many they are.
class CertificateFile {
 public:
  void add(const Certificate& certificate) { numbers_.push_back(certificate.id); }

  /// The certificate in force with one of the file's numbers, or null.
  const Certificate* held(const std::string& number, const LogView& before) {
    for (const Event& each : certificate_events(before, std::exchange(numbers_, {})))
      entry_in(held_, each.subject) = read_certificate(each);
    return find_in(held_, number);
  }

  std::optional<Fault> check(const Certificate& certificate, const ImportContext& context) {
    if (auto fault = check_member_or_operator(certificate.buyer, "buyer", context)) return fault;
    if (auto fault = check_member_or_operator(certificate.seller, "seller", context)) return fault;
    if (certified_.empty()) add_up(context);
    const Certified& certified = certified_.at(certificate.cycle);
    const auto [withheld, first] = withheld_.try_emplace(certificate.cycle);
    if (first) withheld->second = withheld_after_import(certificate.cycle, certified, context);
    const std::string fault = fault_in_certificate(certificate, certified, withheld->second);
    return fault.empty() ? std::nullopt : std::optional(Fault{"amount", fault});
  }

 private:
  /// The import's own certificates, and those of the same periods that they leave in force.
  void add_up(const ImportContext& context) {
    std::unordered_set<std::string_view> planned;
    std::set<Period> periods;
    for (const Event& event : context.planned) {
      if (type_of(event) != EventType::certificate) continue;
      const Certificate certificate = read_certificate(event);
      certified_[certificate.cycle].add(certificate);
      planned.insert(event.subject);
      periods.insert(certificate.cycle.period);
    }
    for (const Period period : periods) {
      for (const auto& [number, each] : certificates_in(context.before, period)) {
        if (!planned.contains(number)) certified_[each.cycle].add(each);
      }
    }
  }

  std::vector<std::string> numbers_;  ///< Until they are looked up.
  ByName<Certificate> held_;
  std::map<Cycle, Certified> certified_;
  std::map<Cycle, Withheld> withheld_;
};

Fact certificate_fact(Row& row, const std::shared_ptr<CertificateFile>& all) {
  const Certificate certificate{std::string(row.id("certificate")),
                                {period_cell(row, "period"), market_cell(row)},
                                std::string(row.id("buyer")),
                                std::string(row.id("seller")),
                                centavos_cell(row, false)};
  if (row.ok()) all->add(certificate);
  Fact fact =
      record_fact(certificate, [all, id = certificate.id](const LogView& before) { return all->held(id, before); });
  fact.check = [certificate, all](const ImportContext& context) { return all->check(certificate, context); };
  return fact;
}

Fact details_fact(Row& row) {
  const auto text = [&](const char* column) { return row.cell(column).empty() ? "" : row.text(column); };
  const Details details{std::string(row.id("details_of")),
                        text("name"),
                        text("address"),
                        text("tax_number"),
                        text("signatory"),
                        text("how_to_pay")};
  Fact fact = order_fact(details, &TaxRecords::details, &Reference::tax);
  fact.check = [id = details.id](const ImportContext& context) {
    return check_member_or_operator(id, "details_of", context);
  };
  return fact;
}

Fact contact_fact(Row& row) {
  const Contact contact{std::string(row.id("contact_of")), row.text("email"),
                        row.cell("name").empty() ? "" : row.text("name"),
                        row.cell("active").empty() || row.yes("active")};
  if (row.ok() && !is_email_address(contact.email))
    row.fail("email", in_quotes(contact.email) + " is not one address like billing@example.com");
  Fact fact = record_fact(contact, [id = contact.id()](const LogView& before) {
    const Recorded<Contact>* held = find_in(before.reference().parties.contacts, id);
    return held == nullptr ? nullptr : &held->value;
  });
  fact.identity = contact.id();
  fact.check = [member = contact.member](const ImportContext& context) {
    return check_member(member, "contact_of", context);
  };
  return fact;
}

}  // namespace

std::vector<FileKind> tax_file_kinds() {
  return {{.name = "withholding-rates",
           .columns = {"withholding_member", "withholds_percent", "withheld_percent", "from"},
           .required = 3,
           .open = fact_per_row<rates_fact>},
          {.name = "certificates",
           .columns = {"certificate", "period", "buyer", "seller", "amount", "market"},
           .required = 5,
           .open = fact_per_row_with<CertificateFile, certificate_fact>},
          {.name = "details",
           .columns = {"details_of", "name", "address", "tax_number", "signatory", "how_to_pay"},
           .required = 2,
           .open = fact_per_row<details_fact>},
          {.name = "contacts",
           .columns = {"contact_of", "email", "name", "active"},
           .required = 2,
           .open = fact_per_row<contact_fact>}};
}

}  // namespace tuos
