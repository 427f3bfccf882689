#include "billing/prudential/prudential.hpp"

namespace tuos {

Standing::Standing(const Books& books, const Ledger& ledger, const std::string& member, Moment at,
                   const Horizon& horizon)
    : exempt(books.cash.exempt(member, at)), unpaid(ledger.owes(member)), prepaid(ledger.prepaid(member)) {
  for (const auto& [id, held] : books.cash.securities) {
    if (held.member != member || !held.valid.contains(at.date())) continue;
    const Money value = books.cash.value_of(held, horizon.time);
    security += value;
    if (held.form != SecurityForm::other) trading_limit += value;
  }
  std::map<Period, Money> unfinished;
  for (const RunBills& run : books.runs) {
    if (horizon.time && run.issued > *horizon.time) continue;
    unfinished[run.id.period] =
        run.id.kind == RunKind::preliminary ? std::max(-value_in(run.members, member).net(), Money{}) : Money{};
  }
  for (const auto& [period, payable] : unfinished) preliminary += payable;
}

Money security_on(const CashRecords& cash, const std::string& member, Date day) {
  Money total;
  for (const auto& [id, held] : cash.securities) {
    if (held.member == member && held.valid.contains(day)) total += cash.value_of(held);
  }
  return total;
}

std::optional<Date> recent_default(const Books& books, const Ledger& ledger, const std::string& member, Moment at) {
  std::optional<Moment> latest = ledger.last_paid_late(member);
  for (const Debt& debt : ledger.debts(member)) {
    if (debt.due_now() < at) latest = std::max(latest, std::optional(at));
  }
  for (const Timed<Notice>& notice : value_in(books.cash.notices, member)) {
    if (notice.at <= at && (notice.kind == NoticeKind::default_notice || notice.kind == NoticeKind::suspension))
      latest = std::max(latest, std::optional(notice.at));
  }
  const int periods = books.reference.rules.whole(Parameter::clean_periods, at.date());
  if (!latest || latest->date() < Period::containing(at.date()).plus(-periods).first_day()) return std::nullopt;
  return latest->date();
}

}  // namespace tuos
