#include "billing/prudential/security_rules.hpp"

#include <algorithm>

#include "billing/cash/act_rules.hpp"
#include "billing/prudential/compliance.hpp"
#include "billing/prudential/maximum_exposure.hpp"
#include "billing/prudential/standing.hpp"
#include "domain/errors.hpp"

namespace tuos {
namespace {

void require_clean_record(const Ledgers& ledgers, const std::string& member, Moment at, const char* clause) {
  if (const auto defaulted = recent_default(ledgers, member, at, ledgers.books.known_until(at)))
    throw Refusal("{} was in default on {}, too recently for this (WESM Rules {})", member, defaulted->text(), clause);
}

/// By then and in the end, whichever is less.
Money restorable(const CashRecords& cash, const std::string& security, Moment at) {
  Money then;
  Money now;
  for (const Timed<SecurityMove>& each : cash.moves) {
    if (each.security != security || (each.move != Move::drawdown && each.move != Move::restoration)) continue;
    now -= each.change();
    if (each.at <= at) then -= each.change();
  }
  return std::min(then, now);
}

}  // namespace

std::optional<Date> recent_default(const Ledgers& ledgers, const std::string& member, Moment at, Moment until) {
  return Compliance(ledgers.books, ledgers.until(until), member, at).recent_default();
}

std::string caution_record(const Ledgers& ledgers, const std::string& member, Moment at) {
  if (!ledgers.books.cash.notices.contains(member)) return "";
  const Compliance compliance(ledgers.books, ledgers.as_known(at), member, at);
  const Demand* missed = compliance.recently_missed();
  if (missed == nullptr) return "";
  return fmt::format("{} missed {} {}, due by {}, so its record is not clean (WESM Rules 3.15.2.5, 3.15.3, 3.15.7)",
                     member, name_of(missed->notice->kind), missed->notice->event, missed->deadline.date().text());
}

std::string caution_renewal(const Books& books, const std::string& member, Moment at) {
  std::optional<Date> cancelled;
  for (const Timed<MemberRuling>& each : value_in(books.cash.rulings, member)) {
    if (each.ruling == Ruling::unexempted && each.at <= at)
      cancelled = std::max(cancelled, std::optional(each.at.date()));
  }
  if (!cancelled) return "";
  const int periods = books.reference.rules.whole(Parameter::clean_periods, at.date());
  const Date last_day = Period::containing(*cancelled).plus(periods).last_day();
  if (at.date() > last_day) return caution_record(books, member, at);
  return fmt::format(
      "the exemption of {} was cancelled on {}, and the {} periods after that end only on {} (WESM Rules 3.15.2.5)",
      member, cancelled->text(), periods, last_day.text());
}

void require_releasable(const Ledgers& ledgers, const CashRecords& after, const std::string& member, Moment at) {
  const Books& before = ledgers.books;
  const Ledger& ledger = ledgers.as_known(at);
  const Standing was(before, ledger, member, at);
  const Standing is(before.with(after), ledger, member, at);
  const Money released = was.security - is.security;
  const Money from_limit = was.trading_limit - is.trading_limit;
  if (!released.positive() && !from_limit.positive()) return;
  require_clean_record(ledgers, member, at, "3.15.7");
  if (was.exempt) return;
  const Money required = required_security(before, member, at);
  const Money above_required = was.security - required;
  const Money above_exposure = was.trading_limit - was.exposure();
  if (released <= above_required && from_limit <= above_exposure) return;
  const Money most =
      from_limit.positive() || above_exposure.negative() ? std::min(above_required, above_exposure) : above_required;
  throw Refusal(
      "{} must keep {} in security and holds {}, and its trading limit of {} must cover an exposure of {}, so at most "
      "{} "
      "can be released (WESM Rules 3.15.7)",
      member, pesos(required), pesos(was.security), pesos(was.trading_limit), pesos(was.exposure()),
      pesos(std::max(most, Money{})));
}

void require_allowed(const Books& before, const CashRecords& after, const Timed<SecurityMove>& move) {
  const CashRecords& cash = before.cash;
  const Security* security = find_in(cash.securities, move.security);
  if (security == nullptr) throw Refusal("there is no security {}", move.security);
  if (move.change().negative()) {
    const Money value = std::min(cash.value_of(*security), cash.value_of(*security, move.at));
    if (move.amount > value) throw Refusal("{} is worth only {}", security->id, pesos(value));
  }
  if (move.move == Move::drawdown && !security->valid.contains(move.at.date()))
    throw Refusal("{} is not valid on {}", security->id, move.at.date().text());
  if (const Money drawn = restorable(cash, move.security, move.at);
      move.move == Move::restoration && move.amount > drawn)
    throw Refusal("only {} is drawn on {} at {}", pesos(drawn), security->id, move.at.text());
  if (move.move == Move::refund) {
    const Ledgers ledgers(before);
    require_clean_record(ledgers, move.member, move.at, "3.15.7");
    require_releasable(ledgers, after, move.member, move.at);
  } else if (move.move != Move::interest) {
    require_within_limit(before, after, move.event, move.at);
  }
}

void require_allowed(const Books& before, const MemberRuling& ruling, Moment at) {
  const auto& earlier = value_in(before.cash.rulings, ruling.member);
  if (ruling.ruling == Ruling::exempted && std::ranges::count(earlier, Ruling::unexempted, &MemberRuling::ruling) > 0)
    require_clean_record(before, ruling.member, at, "3.15.2.5");
}

}  // namespace tuos
