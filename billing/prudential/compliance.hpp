#pragma once

#include "billing/cash/ledger.hpp"
#include "billing/prudential/demand.hpp"

namespace tuos {

/// The demands that were made of one member, what became of them, and what it lacks that none of them asks.
class Compliance {
 public:
  /// What happened after the ledger's horizon is left out.
  Compliance(const Books& books, const Ledger& ledger, const std::string& member, Moment at);

  std::vector<Demand> margin_calls;
  std::vector<Demand> defaults;
  std::vector<Demand> replacements;
  std::vector<Demand> top_ups;
  Money uncalled_margin;
  Money unasked_security;

  /// The security that the member lacks, once any that ends by `last_day` has expired (Rules 3.15.4.3, 3.15.5.1).
  Money lack_after(Date last_day, Moment at, Moment until) const;
  /// The lack that drawdowns have caused since the last top-up before this position, as it stood at a time
  /// (Rules 3.15.6.2).
  Money drawn_lack(Position before, Moment at) const;
  /// Whether a notice was the operator's own decision, or follows from another that the facts show as then missed.
  bool is_founded(const Timed<Notice>& notice) const;
  /// When the member was last in default or out of compliance, if that lies within the periods that must be clean
  /// before non-cash security, a release or a renewed exemption (Rules 3.15.2.5, 3.15.3, 3.15.7).
  std::optional<Date> recent_default() const;
  /// The latest demand for security that it missed within those periods, or null.
  const Demand* recently_missed() const;
  /// Whether the lack that a margin call or a top-up was forgone for has lasted ever since, and has never grown.
  bool is_same_lack(const Timed<Forbearance>& decision) const;

 private:
  Date first_clean_day() const;
  std::vector<Demand> demands_of(NoticeKind kind) const;
  const Demand* demand_made_by(Position notice) const;
  Answers answers_by_security(const std::function<bool(const Security&)>& counts) const;
  Answers margin_answers(const std::vector<Demand>& calls) const;
  Answers top_up_answers() const;
  Money follow(std::vector<Demand>& demands, Answers answers, Moment at, Moment horizon) const;
  void follow_replacements();
  void follow_default(Demand& demand) const;
  bool owes_on(const Ledger& ledger, const cause::Debt& id, Moment due_before, Moment judged) const;
  bool was_paid_until_reversed(const Demand& demand, const cause::Debt& debt) const;

  const Books& books_;
  const Ledger& ledger_;
  const std::string& member_;
  Moment at_;
};

}  // namespace tuos
