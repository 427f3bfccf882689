#include "billing/prudential/security_forms.hpp"

#include "billing/prudential/security_rules.hpp"

namespace tuos {

bool needs_clean_record(const CashRecords& before, const Security& security) {
  return security.form != SecurityForm::cash && !before.securities.contains(security.id);
}

std::string fault_in_form(const Books& before, const Security& security, Moment at) {
  // Judged on the day it takes effect, if that is past, so that loading old records is not held to later defaults.
  const Moment judged = std::min(at, Moment::of(std::max(security.valid.from, Date{0})));
  const auto defaulted = recent_default(before, security.member, judged, judged);
  if (!defaulted) return "";
  return fmt::format("{} was in default on {}, and so may post only cash (WESM Rules 3.15.3)", security.member,
                     defaulted->text());
}

}  // namespace tuos
