#include "billing/prudential/security_forms.hpp"

#include "billing/prudential/security_rules.hpp"

namespace tuos {

bool needs_clean_record(const CashRecords& before, const Security& security) {
  return security.form != SecurityForm::cash && !before.securities.contains(security.id);
}

ByName<std::string> faults_in_form(const Books& before, std::vector<Security> securities, Moment at) {
  std::ranges::sort(securities, {}, [](const Security& each) { return each.valid.from; });
  const Ledgers ledgers(before);
  ByName<std::string> faults;
  for (const Security& each : securities) {
    if (!needs_clean_record(before.cash, each)) continue;
    // Judged on the day it takes effect, if that is past, so that loading old records is not held to later defaults.
    const Moment judged = std::min(at, Moment::of(std::max(each.valid.from, Date{0})));
    if (const auto defaulted = recent_default(ledgers, each.member, judged, judged))
      faults[each.id] = fmt::format("{} was in default on {}, and so may post only cash (WESM Rules 3.15.3)",
                                    each.member, defaulted->text());
  }
  return faults;
}

}  // namespace tuos
