#pragma once

#include "projections/log_view.hpp"

namespace tuos {

enum class LetterKind : std::uint8_t {
  statement,
  withdrawal,
  notice,
  decision,
  claim,
  exemption,
  declaration,
  remittance
};
constexpr auto names_of(LetterKind /*tag*/) {
  return name_list("statement", "withdrawal", "notice", "decision", "claim", "exemption", "declaration", "remittance");
}

/// Something that the operator has to tell one member in writing. It is known by its event and its member.
struct Letter {
  Position event = 0;  ///< For declarations, their batch.
  std::string member;
  LetterKind kind = LetterKind::statement;
  Moment at;
  std::string about;  ///< The run, the kind of notice, the dispute or the claim.
};

/// Those that the events in force after a position call for, in order: to one member, or with none named to all. A
/// declaration has one only while its buyer's reply is awaited on `today`.
std::vector<Letter> letters_after(const LogView& now, Position after, Date today, const std::string& member = "");

}  // namespace tuos
