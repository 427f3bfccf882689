#include "domain/cash_records.hpp"

namespace tuos {

const Timed<Notice>* CashRecords::standing(const std::string& member, Moment at) const {
  const Timed<Notice>* latest = nullptr;
  for (const Timed<Notice>& notice : value_in(notices, member)) {
    if (notice.kind >= NoticeKind::suspension && notice.at <= at) latest = &notice;
  }
  return latest;
}

bool CashRecords::may_trade(const std::string& member, Moment at) const {
  const Timed<Notice>* latest = standing(member, at);
  return latest == nullptr || latest->kind == NoticeKind::revocation;
}

bool CashRecords::exempt(const std::string& member, Moment at) const {
  bool is_exempt = false;
  for (const Timed<MemberRuling>& each : value_in(rulings, member)) {
    if (each.ruling != Ruling::projected && each.at <= at) is_exempt = each.ruling == Ruling::exempted;
  }
  return is_exempt;
}

Money CashRecords::value_of(const Security& security, std::optional<Moment> until) const {
  Money value = security.amount;
  for (const Timed<SecurityMove>& each : moves) {
    if (each.security == security.id && each.at <= until.value_or(each.at))
      value += each.move == Move::interest ? each.amount : -each.amount;
  }
  return value;
}

}  // namespace tuos
