#include "tools/app/operations/operation.hpp"

#include "tools/app/operations/subjects.hpp"

namespace tuos {

bool Operation::has_route() const {
  const auto needs_path = [](const Field& field) {
    return field.is_path() && includes(field.required_at, Reach::site);
  };
  return perform != nullptr && includes(reach, Reach::site) && std::ranges::none_of(fields, needs_path);
}

Access Operation::access_when(bool is_varied) const {
  if (!is_varied) return access;
  return access == Access::read ? Access::write : Access::read;
}

Access Operation::access_for(const Arguments& given) const {
  const Access usual = access_when(variant && given.has(variant->flag));
  // A dry run of an import still needs the default rulebook.
  if (!given.has("dry_run") || takes_upload) return usual;
  return usual > Access::write ? Access::inspect : Access::read;
}

std::vector<Field> Operation::fields_at(Reach where) const {
  std::vector<Field> offered = fields;
  std::erase_if(offered, [&](const Field& field) { return !field.is_offered(where); });
  return offered;
}

Operation question(std::string_view name, std::string_view summary, std::string_view example,
                   std::initializer_list<Field> fields, Operation::Perform perform) {
  return {name, summary, example, fields, perform};
}

Operation step(std::string_view name, std::string_view summary, std::string_view example,
               std::initializer_list<Field> fields, Operation::Perform perform) {
  Operation made{name, summary, example, fields, perform, Access::write};
  made.fields.push_back(usual::dry_run);
  return made;
}

Operation page(std::string_view name, std::string_view summary, std::initializer_list<Field> fields,
               Operation::Perform perform) {
  return {name, summary, "", fields, perform, Access::read, Reach::site};
}

Operation group(std::string_view name, std::string_view summary) { return {name, summary}; }

void OperationTable::add(std::string_view job, const std::vector<Operation>& more) {
  const auto last = std::find_if(all_.rbegin(), all_.rend(), [&](const Operation& each) { return each.job == job; });
  auto place = last == all_.rend() ? all_.end() : last.base();
  place = all_.insert(place, more.begin(), more.end());
  for (Operation& each : std::span(place, more.size())) each.job = job;
}

const Operation* OperationTable::find(std::string_view name) const {
  const auto found = std::ranges::find_if(
      all_, [&](const Operation& each) { return each.name == name || (!name.empty() && each.former_name == name); });
  return found == all_.end() ? nullptr : &*found;
}

const OperationTable& operations() {
  static const OperationTable table = [] {
    OperationTable all;
    all.add(jobs::loading, data_operations());
    for (const auto subject :
         {register_operations, trading_operations, offer_operations, claim_operations, price_operations})
      all.add("Before billing", subject());
    for (const auto subject : {billing_operations, statement_operations}) all.add("Billing", subject());
    for (const auto subject : {dispute_operations, explaining_operations, own_bill_operations})
      all.add("Explaining and disputing", subject());
    for (const auto subject : {bank_operations, cash_operations, ledger_operations, closing_operations})
      all.add("Collecting and paying", subject());
    for (const auto subject : {security_operations, member_operations}) all.add("Security and members", subject());
    for (const auto subject : {publishing_operations, extract_operations})
      all.add("Publishing and extracts", subject());
    all.add("Letters and mail", mail_operations());
    all.add("Auditing", audit_operations());
    all.add(jobs::running, access_operations());
    return all;
  }();
  return table;
}

}  // namespace tuos
