#pragma once

#include "domain/errors.hpp"
#include "domain/moment.hpp"
#include "domain/provenance.hpp"
#include "domain/rulebook.hpp"

namespace tuos {

enum class Agreement : std::uint8_t { by_silence, confirmed, awaiting_confirmation, nullified };
constexpr auto names_of(Agreement /*tag*/) {
  return name_list("agreed by silence", "confirmed", "awaiting confirmation", "nullified");
}

/// One submission by a seller for one buyer and day: the pair's declaration events of one batch.
struct Declaration {
  Position batch = 0;
  Moment submitted;
  Agreement agreement = Agreement::by_silence;
  Position event = 0;  ///< Its first, by which it is known.

  /// A declaration counts once the buyer agrees (Rules 3.13.1.1(c)).
  bool counts() const { return agreement == Agreement::by_silence || agreement == Agreement::confirmed; }
};

inline Date last_reply_day(Date day, const Rulebook& rules) {
  return day + rules.whole(Parameter::declaration_reply_days, day);
}

/// A nullified declaration takes no further reply, and a late reply needs a reason.
inline void require_answerable(const Declaration& latest, Date day, Date today, bool has_reason,
                               const Rulebook& rules) {
  if (latest.agreement == Agreement::nullified)
    throw Refusal("that declaration is nullified; the seller must submit it again");
  if (const Date deadline = last_reply_day(day, rules); today > deadline && !has_reason) {
    throw Refusal("replies for {} were due by the end of {}; say why this is late with {}", day.text(), deadline.text(),
                  input("reason"));
  }
}

}  // namespace tuos
