#pragma once

#include "billing/cash/superseded/ledger_1.hpp"
#include "billing/prudential/notice_terms.hpp"

namespace tuos::calculation_1 {

/// Calculation 1, frozen. Its notices have no typed cause: it told them apart by the text of `about`.
std::vector<Timed<Notice>> notices_due(const Books& books, const RulesAt& rules_at, const NoticeRequest& request);

}  // namespace tuos::calculation_1
