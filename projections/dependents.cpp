#include "projections/dependents.hpp"

#include <algorithm>

#include "billing/statements/draw_up.hpp"
#include "events/bank_events.hpp"
#include "events/cash_events.hpp"
#include "events/in_force.hpp"
#include "events/json.hpp"
#include "projections/bank.hpp"

namespace tuos {
namespace {

class DependentSearch {
 public:
  DependentSearch(const LogView& now, const std::vector<Event>& targets) : now_(now), cash_(now.cash()) {
    for (const Event& each : targets) going_.insert(each.position);
  }

  void search(const Event& target) {
    if (target.trading_day || now_.is_voided(target.position)) return;
    target_ = target.position;
    using enum trait::Bears;
    switch (traits_of(type_of(target)).bears) {
      case nothing: return;
      case run_acts: return on_run(read_run_header(target).run.order.id);
      case opening_acts: return on_opening(read_opening(target, false).order.id);
      case reversals: return on_receipt();
      case returns: return on_money_sent();
      case moves: return on_security(target.subject);
      case later_moves:
        on_money_sent();
        return on_security(std::ranges::find(cash_.moves, target_, &Timed<SecurityMove>::event)->security);
      case later_notices: return on_notice(target);
      case dispute_outcomes: return on_dispute_step(read_dispute_step(target).dispute);
      case releases: return on_order(target.subject);
      case claim_steps: return on_claim_step();
      case matches: return on_bank_line(target);
      case its_record: return on_match(read_bank_match(target));
      case later_closes: return on_close();
    }
  }

  std::map<Position, Dependent, std::greater<>> found;

 private:
  void add(Position event, const std::string& name, const Message& answer) {
    if (!going_.contains(event)) found.try_emplace(event, Dependent{event, target_, name, answer});
  }

  void for_each_dispute_step(const std::function<void(Position, const DisputeStep&)>& visit) const {
    for_each_in_force(now_.sparse_events(), [&](EventType type, const Event& event) {
      if (type == EventType::dispute_step) visit(event.position, read_dispute_step(event));
    });
  }

  void on_run(const RunId& id) {
    const Op issue = id.kind == RunKind::preliminary ? Op::issue_preliminary : Op::issue_adjustment;
    const Message answer = "the run stands: correct its inputs, and " + advice(issue, inputs_of(id.cycle()));
    for (const RunHeader& later : now_.run_headers()) {
      const RunId& other = later.run.order.id;
      if (later.position > target_ && other.cycle() == id.cycle() && other.kind == RunKind::adjustment &&
          id.kind != RunKind::preliminary)
        add(later.position, "the run " + other.text(), answer);
    }
    for (const Timed<Payout>& each : cash_.payouts) {
      if (each.run == id) add(each.event, "the payout to " + each.member, answer);
    }
    for_each_in_force(now_.sparse_events(), [&](EventType type, const Event& event) {
      if (!is_cash_event(type)) return;
      const Json body = Json::parse(event.body);
      if (body.find("run") == nullptr || body["run"].text() != id.text()) return;
      const std::string which = body.find("reference") == nullptr ? "for " + event.subject : body["reference"].text();
      add(event.position, fmt::format("the {} {}", event.type, which), answer);
    });
    for_each_dispute_step([&](Position event, const DisputeStep& step) {
      if (step.run == id) add(event, fmt::format("dispute {}, {}", step.dispute, name_of(step.step)), answer);
    });
  }

  void on_opening(const RunId& id) {
    if (!std::ranges::all_of(now_.openings_of(id.cycle()), [&](Position each) { return going_.contains(each); }))
      return;
    on_run(id);
    for (const Event& event : now_.undated_events()) {
      if (event.type == name_of(EventType::opening_balances) && event.subject == id.cycle().text() &&
          !now_.is_voided(event.position))
        add(event.position, "the opening balances of " + event.subject,
            "the opening stands: import its right lines in their place");
    }
  }

  void on_receipt() {
    for (const EnteredReceipt& each : cash_.receipts) {
      if (!each.reversal) continue;
      if (each.event == target_)
        add(each.reversal->event, "the reversal of " + each.reference, "the receipt stands, and already pays nothing");
      if (each.reversal->event != target_ || going_.contains(each.event)) continue;
      for (const EnteredReceipt* later : cash_.receipts_under(each.reference)) {
        if (later->event > target_)
          add(later->event, "the later receipt " + each.reference,
              "the reversal stands: import the earlier receipt under another reference");
      }
    }
  }

  void on_money_sent() {
    for (const Timed<PayoutReturn>& each : cash_.returns) {
      if (each.payout == target_)
        add(each.event, "the return of that payout", "the payout stands, and is already owed again");
    }
    for (const Timed<RefundReturn>& each : cash_.refund_returns) {
      if (each.refund == target_)
        add(each.event, "the return of that refund", "the refund stands, and its money is already back");
    }
  }

  /// Its moves, if what is left could not bear them.
  void on_security(const std::string& id) {
    std::optional<Money> value;
    for (const Timed<Security>& each : cash_.security_entries.at(id))
      value = going_.contains(each.event) ? value : each.amount;
    Money drawn;
    Money moved;
    for (const Timed<SecurityMove>& each : cash_.moves) {
      if (each.security != id || going_.contains(each.event)) continue;
      moved += each.change();
      if (each.move == Move::drawdown || each.move == Move::restoration) drawn -= each.change();
    }
    for (const Timed<SecurityMove>& each : cash_.moves) {
      const bool unborne = !value || ((*value + moved).negative() && each.change().negative()) ||
                           (drawn.negative() && each.move == Move::restoration);
      if (each.security == id && unborne) {
        add(each.event, fmt::format("the {} {} on {}", name_of(each.move), each.reference, id),
            compose("the security stands: import it again with its right amount and dates; {} shows it",
                    advice(Op::security_list)));
      }
    }
  }

  void on_notice(const Event& target) {
    const bool of_standing = read_notice(target).kind >= NoticeKind::suspension;
    for (const Timed<Notice>& each : value_in(cash_.notices, target.subject)) {
      const bool follows = of_standing && each.kind >= NoticeKind::suspension && each.event > target_;
      if (follows || each.cause == Cause(cause::EarlierNotice{target_})) {
        add(each.event, fmt::format("the {} notice to {}", name_of(each.kind), each.member),
            compose("the notice stands, and spoils no record if the facts show no default; {} ends a suspension",
                    advice(Op::member_reinstate)));
      }
    }
    for (const Timed<Extension>& each : cash_.extensions) {
      if (each.notice == target_) add(each.event, "the later deadline agreed for it", "the notice stands");
    }
    if (const Event* late = now_.holder_of(to_event(LateReceipt{.notice = target_}).key))
      add(late->position, "the record of its late receipt", "the notice stands");
  }

  void on_dispute_step(const std::string& id) {
    for_each_dispute_step([&](Position event, const DisputeStep& step) {
      if (step.dispute == id && event > target_)
        add(event, fmt::format("dispute {}, {}", id, name_of(step.step)),
            "withdraw it too, and enter it again with its own " + input("at"));
    });
    for (const RunHeader& later : now_.run_headers()) {
      if (later.position > target_ && later.run.order.dispute == id)
        add(later.position, "the run " + later.run.order.id.text(),
            "the step stands, and a further adjustment answers any error");
    }
  }

  void on_order(const std::string& id) {
    for (const Event& event : now_.undated_events()) {
      if (event.type == name_of(EventType::regulator_order) && event.subject == id && !now_.is_voided(event.position) &&
          !going_.contains(event.position))
        return;
    }
    for (const auto& [name, release] : now_.reference().orders.releases) {
      if (release.value.order == id)
        add(release.event, "the release " + name, "the order stands: import it again with its right terms");
    }
  }

  void on_claim_step() {
    for (const auto& [id, claim] : now_.reference().orders.claims) {
      if (std::ranges::count(claim.steps, target_, &ClaimStep::event) == 0) continue;
      for (const ClaimStep& step : claim.steps) {
        if (step.event > target_)
          add(step.event, fmt::format("claim {}, {}", id, name_of(step.stage)),
              "withdraw it too, and enter it again with its own " + input("at"));
      }
    }
  }

  void on_bank_line(const Event& target) {
    const bool is_entry = type_of(target) == EventType::bank_entry;
    const std::string key = is_entry ? Json::parse(target.body)["entry"].text() : brought_forward_key(target_);
    for (const Position each : value_in(*matches_, key))
      add(each, "its match",
          compose("the entry stands; {} undoes a wrong match", advice(Op::bank_unmatch, {{"entry", target_}})));
  }

  void on_match(const BankMatch& match) {
    if (match.made_it && !now_.is_voided(match.record))
      add(match.record, "what the match recorded", compose("{} withdraws both", advice(Op::bank_unmatch)));
  }

  void on_close() {
    for (const auto& [month, close] : now_.reference().office.closes) {
      if (close.event > target_)
        add(close.event, "the close of " + month.text(),
            "the month stays closed, and its corrections are posted later");
    }
  }

  const LogView& now_;
  Lazy<ByName<std::vector<Position>>> matches_{[this] {
    ByName<std::vector<Position>> by_entry;
    for (const Timed<BankMatch>& each : bank_records(now_).matches) by_entry[each.entry].push_back(each.event);
    return by_entry;
  }};
  const CashRecords& cash_;
  std::set<Position> going_;
  Position target_ = 0;
};

}  // namespace

std::vector<Dependent> dependents_of(const LogView& now, const std::vector<Event>& targets) {
  DependentSearch search(now, targets);
  for (const Event& target : targets) search.search(target);
  std::vector<Dependent> all;
  for (const auto& entry : search.found) all.push_back(entry.second);
  return all;
}

}  // namespace tuos
