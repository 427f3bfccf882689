#include "projections/letters.hpp"

#include "events/cash_events.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"
#include "projections/declarations.hpp"
#include "projections/disputant.hpp"

namespace tuos {
namespace {

class LetterSearch {
 public:
  LetterSearch(const LogView& now, Position after, const std::string& member)
      : now_(now), after_(after), member_(member) {}

  void add_runs() {
    for (const RunHeader& header : now_.run_headers()) {
      if (!header.run.order.given)
        add_to_billed(header, header.position, LetterKind::statement, header.run.order.issued);
    }
    for (const Event& event : now_.sparse_events()) {
      if (event.position <= after_ || type_of(event) != EventType::voiding) continue;
      const auto header = std::ranges::find(now_.voided_runs(), voided_position(event), &RunHeader::position);
      if (header != now_.voided_runs().end())
        add_to_billed(*header, event.position, LetterKind::withdrawal, event.business_time);
    }
  }

  void add_decisions() {
    for (const auto& [member, notices] : now_.cash().notices) {
      for (const Timed<Notice>& each : notices)
        add({each.event, member, LetterKind::notice, each.at, name_of(each.kind)});
    }
    for (const auto& [member, rulings] : now_.cash().rulings) {
      for (const Timed<MemberRuling>& each : rulings) {
        if (each.ruling == Ruling::unexempted) add({each.event, member, LetterKind::exemption, each.at, "cancelled"});
      }
    }
    for (const auto& [id, dispute] : now_.disputes()) {
      for (const DisputeStep& step : dispute.steps) {
        const bool is_the_members =
            step.step == Step::noticed || step.step == Step::lodged || step.step == Step::withdrawn;
        if (!is_the_members && step.event > after_)
          add({step.event, disputant_of(now_, dispute.notice()), LetterKind::decision, step.at, id});
      }
    }
    for (const auto& [id, claim] : now_.reference().orders.claims) {
      for (const ClaimStep& step : claim.steps) {
        if (step.event > after_ && (step.stage == ClaimStage::approved || step.stage == ClaimStage::rejected))
          add({step.event, claimant_of(claim), LetterKind::claim, Moment::of(step.day), id});
      }
    }
  }

  void add_remittances() {
    for (const Timed<Payout>& each : now_.cash().payouts)
      add({each.event, each.member, LetterKind::remittance, each.at, each.run.text()});
  }

  void add_declarations(Date today) {
    for (const Submission& each : awaiting_reply(now_, today)) {
      add({each.batch, now_.reference().parties.holder(each.parties.buyer, each.day).member, LetterKind::declaration,
           each.submitted, "awaiting your reply"});
    }
  }

  std::map<std::pair<Position, std::string>, Letter> found;

 private:
  void add(const Letter& letter) {
    if (letter.event > after_ && !letter.member.empty() && letter.member != operator_account &&
        (member_.empty() || letter.member == member_))
      found.try_emplace({letter.event, letter.member}, letter);
  }

  void add_to_billed(const RunHeader& header, Position event, LetterKind kind, Moment at) {
    if (event <= after_) return;
    const RunBills bills = now_.bills(header);
    for (const auto& entry : bills.members()) add({event, entry.first, kind, at, header.run.order.id.text()});
  }

  std::string claimant_of(const Claim& claim) const {
    const Register& parties = now_.reference().parties;
    const Date day = claim.terms().intervals.first.day;
    const auto node = parties.node(claim.terms().node, day);
    return node ? parties.holder(node->account, day).member : "";
  }

  const LogView& now_;
  Position after_;
  const std::string& member_;
};

}  // namespace

std::vector<Letter> letters_after(const LogView& now, Position after, Date today, const std::string& member) {
  LetterSearch search(now, after, member);
  search.add_runs();
  search.add_decisions();
  search.add_remittances();
  search.add_declarations(today);
  std::vector<Letter> all;
  for (auto& entry : search.found) all.push_back(std::move(entry.second));
  return all;
}

}  // namespace tuos
