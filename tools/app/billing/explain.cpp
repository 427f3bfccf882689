#include "tools/app/billing/explain.hpp"

#include <mutex>
#include <set>

#include "billing/statements/interest.hpp"
#include "billing/statements/opening.hpp"
#include "events/bytes.hpp"
#include "events/in_force.hpp"
#include "projections/recomputed_run.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/dispatch/recorded_run.hpp"
#include "tools/io/documents/supporting_data.hpp"

namespace tuos {
namespace {

struct Term {
  const Rule* rule = nullptr;
  Interval interval;
  Billed<Exact> billed;
  Working working;
};

Term term_at(const Posting& posting, Interval interval) {
  return {posting.rule, interval, posting.term(interval.slot), posting.working(interval.slot)};
}

/// The largest term of each rule, as a worked example. The earliest wins a tie, whatever order the days come in.
class Examples {
 public:
  void consider(const SettledDay& day, std::span<const Posting> postings) {
    const std::lock_guard lock(mutex_);
    for (const Posting& posting : postings) {
      const auto [best, first] = terms.try_emplace(std::pair(posting.rule->charge, posting.rule->name));
      Term& held = best->second;
      for_each_slot(posting.slots, [&](int slot) {
        const Interval interval{day.market().inputs.day, slot};
        const Wide size = magnitude(posting.term(slot).amount.units);
        const Wide held_size = magnitude(held.billed.amount.units);
        if (held.rule == nullptr || size > held_size || (size == held_size && interval < held.interval)) {
          held = term_at(posting, interval);
        }
      });
    }
  }

  std::map<std::pair<Charge, std::string_view>, Term> terms;

 private:
  std::mutex mutex_;
};

bool is_dispatched(const Event& event) {
  const EventType type = type_of(event);
  return event.source.name.empty() &&
         (type == EventType::prices || type == EventType::reserve_results || type == EventType::clearing);
}

class Explanation {
 public:
  Explanation(const ExplainRequest& request, const LogView& then) : request_(request), then_(then) {}

  bool wanted(Charge charge) const { return !request_.charge || name_of(charge) == name_of(*request_.charge); }

  void add_rule(const Rule& rule) {
    if (!wanted(rule.charge) || !rules_.insert(&rule).second) return;
    table.add({"rule", name_of(rule.charge), "", std::string(rule.clause), "the sum of " + general_formula(rule), "",
               "", ""});
  }

  void add_term(const Term& term) {
    const Rule& rule = *term.rule;
    if (!wanted(rule.charge)) return;
    add_rule(rule);
    table.add({"term", name_of(rule.charge), rule.timeless ? term.interval.day.text() : term.interval.text(),
               term_item(rule, term.working), worked_formula(rule, term.working),
               quantity_text(rule.charge, term.billed.mwh), term.billed.amount.text(),
               event_list(cited(term.working.events))});
    subjects_.insert(term.working.values.begin(), term.working.values.begin() + std::ssize(rule.labels));
    for (const Position each : term.working.events) {
      const Event* event = find_in(sources_, each);
      if (event != nullptr && is_dispatched(*event)) dispatched_[each].set(term.interval.slot);
    }
  }

  void add_day(const DayResult& day) {
    for (const auto& [key, sum] : day.amounts) {
      const bool its_own =
          request_.party.member.empty() ? key.account == request_.party.account : key.party() == request_.party;
      if (!its_own || !wanted(key.charge)) continue;
      table.add({"day", name_of(key.charge), day.day.text(), "", "", quantity_text(key.charge, sum.mwh),
                 in_pesos(key.charge, sum.amount).text(), ""});
    }
  }

  void add_line(Charge charge, const Message& working, const Line& line) {
    if (!wanted(charge)) return;
    table.add_messages(
        {"line", name_of(charge), "", "", working, quantity_text(charge, line.mwh), line.amount.text(), ""});
  }

  /// Every term of a day, or of the interval that is asked about.
  void add_terms(Date day, std::span<const Posting> postings) {
    for (int slot = 0; slot < slots_per_day; ++slot) {
      if (request_.interval && request_.interval->slot != slot) continue;
      for (const Posting& posting : postings) {
        if (posting.slots[slot] && !(request_.interval && posting.rule->timeless))
          add_term(term_at(posting, {day, slot}));
      }
    }
  }

  /// What set those of the terms' prices that `clear` recorded. Of an offer that may not be cited, only that there is
  /// one.
  void add_dispatch() {
    std::map<Position, SlotSet> told;
    for (const auto& [prices, slots] : dispatched_) {
      const std::optional<RecordedRun> run = run_behind(then_, sources_.at(prices).trading_day.value(), prices);
      if (!run) continue;
      for_each_slot(slots & run->slots & ~told[run->event], [&](int slot) {
        const std::string when = Interval{run->day, slot}.text();
        table.add({"dispatch", "", when, "run",
                   fmt::format("solved on the log up to position {} (WESM Rules 3.6)", run->solved_on), "", "",
                   event_list(cited({run->event}))});
        for (const ClearedItem& item : run->items(slot)) add_dispatch_item(when, item);
      });
      told[run->event] |= slots;
    }
  }

  /// Ends the table with the events that the terms name, and those of the register and the rulebook that bear on them.
  Table finish() {
    add_dispatch();
    subjects_.insert(request_.party.account);
    for (const Event* each : then_.sparse_and_roster_events()) {
      const Event& event = *each;
      if (then_.is_voided(event.position)) continue;
      const EventType type = type_of(event);
      const bool registers =
          (type == EventType::account || type == EventType::node) && subjects_.contains(event.subject);
      const bool sets = type == EventType::parameter && affects_amounts(named<Parameter>(event.subject).value());
      if (registers || sets) cite(event);
    }
    for (const auto& [position, event] : sources_) {
      table.add_messages({"source", "", event.business_time.text(), event.type + " " + event.subject,
                          is_dispatched(event)
                              ? "recorded by " + advice(Op::clear)
                              : fmt::format("{} (SHA-256 {})", event.source.name, to_hex(event.source.sha256)),
                          "", "", std::to_string(position)});
    }
    return std::move(table);
  }

  Table table{
      {"level"}, {"charge"}, {"when"}, {"item"}, {"working"}, {"mwh", Cells::decimal}, {"amount", Cells::decimal},
      {"events"}};

 private:
  void add_dispatch_item(const std::string& when, const ClearedItem& item) {
    const auto add = [&](const std::string& name, const std::string& working, const std::vector<Position>& events) {
      table.add({"dispatch", "", when, name_of(item.kind) + name, working, "", "", event_list(events)});
    };
    const std::string mw = item.mw.text() + " MW";
    if (item.kind == RunItem::marginal_offer) {
      const std::vector<Position> offer = cited({item.offer});
      if (offer.empty()) return add("", "another member's", {});
      add(" " + item.name, fmt::format("offered at {}, and scheduled at {}", item.price.text(), mw), offer);
    } else if (item.kind == RunItem::binding_line) {
      add(" " + item.name, fmt::format("at its limit with {}; one more would save {} an hour", mw, item.price.text()),
          {});
    } else if (item.kind == RunItem::binding_contingency) {
      add(" " + item.name,
          fmt::format("would be at its rating with {}; one more would save {} an hour", mw, item.price.text()), {});
    } else if (is_violation(item.kind) || item.kind == RunItem::binding_constraint) {
      // Rules 3.11.1.1(f) and (g) make these public.
      add(" " + item.name, is_violation(item.kind) ? mw + "; prices are from the automatic re-run" : "at " + mw, {});
    }
  }

  void cite(const Event& event) {
    if (!request_.may_cite || request_.may_cite(event)) sources_[event.position] = event;
  }

  /// Those that may be named, which become sources.
  std::vector<Position> cited(std::vector<Position> positions) {
    for (const Position position : positions) {
      if (!events_.insert(position).second) continue;
      for (const Event& event : then_.source().read({.after = position - 1, .up_to = position, .without_blocks = true}))
        cite(event);
    }
    std::erase_if(positions, [&](Position position) { return !sources_.contains(position); });
    return positions;
  }

  const ExplainRequest& request_;
  const LogView& then_;
  std::set<const Rule*> rules_;
  std::set<Position> events_;
  std::map<Position, Event> sources_;
  std::set<std::string> subjects_;
  std::map<Position, SlotSet> dispatched_;
};

Message tax_working(Charge charge, const RecomputedRun& run, const Party& party) {
  const Parameter parameter = charge == Charge::withholding_tax ? Parameter::withholding_rate : Parameter::vat_rate;
  const std::string rate = run.then.reference().rules.text(parameter, run.issued.order.id.period.last_day()) + "% of ";
  if (charge == Charge::market_fee_vat)
    return rate +
           (party.account == operator_account
                ? "each member's fee"
                : value_in(run.basis.closed, LineKey{party, Charge::market_fee}).amount.text()) +
           ", rounded";
  const bool releases = !run.settled.days.front().released.empty();
  return (charge == Charge::vat ? "" : "-") + rate + "each taxed pair, rounded and summed" +
         (releases ? ", with what is released at the rates of the period that held it; " : "; ") +
         advice(Op::statement_allocation) + " lists the pairs";
}

Message line_working(const Reconciled& line, const RecomputedRun& run, const Party& party) {
  Message working = is_tax(line.charge) ? tax_working(line.charge, run, party) : line.exact.text() + ", rounded";
  if (!line.closing.zero()) {
    working +=
        fmt::format(", with {} {}", line.closing.text(),
                    line.charge == Charge::surplus ? "of the market's rounding remainder" : "of members' rounded fees");
  }
  if (!line.billed_before.zero()) working += ", less " + line.billed_before.text() + " billed before";
  return working;
}

std::string interest_working(const Run& run, const InterestWorkings& workings) {
  const auto product = [](Money base, const InterestTerms& terms) {
    return fmt::format("{} x {}% x {} / {} days", base.text(), terms.rate.text(), terms.days, terms.year_days);
  };
  std::vector<std::string> parts;
  if (run.interest) parts.push_back(product(workings.base, *run.interest));
  for (const InterestCorrection& each : workings.corrections)
    parts.push_back(product(each.base, each.terms) + " for the held money of " + each.run.text());
  return joined(parts, " + ") + ", by largest remainder (WESM Rules 3.14.9.1(b))";
}

Table explain_statement(const LogView& view, const LogView& then, const ExplainRequest& request) {
  Examples examples;
  const RecomputedRun run(view, request.run,
                          [&](const SettledDay& day) { examples.consider(day, then.postings(day, request.party)); });
  run.require_same();
  const Statement& statement = statement_of(run.issued, request.party);
  Explanation explanation(request, run.then);
  for (const Reconciled& line : run.basis.reconcile(statement))
    explanation.add_line(line.charge, line_working(line, run, request.party), line.line);
  if (const Line* interest = find_in(statement.lines, Charge::interest))
    explanation.add_line(Charge::interest, interest_working(run.issued, run.basis.interest_on(statement)), *interest);
  for (const DayResult& day : run.settled.days) explanation.add_day(day);
  for (const auto& [key, term] : examples.terms) explanation.add_term(term);
  return explanation.finish();
}

Table explain_day(const LogView& then, const ExplainRequest& request, Date date) {
  days_of(request.run.period, date);
  const auto day = then.settle_day(date);
  Explanation explanation(request, then);
  explanation.add_day(then.billing(request.run.period).addressed(day->result()));
  explanation.add_terms(date, then.postings(*day, request.party));
  return explanation.finish();
}

void show_levels(bool day, Report& report) {
  const auto show = [&](const char* level, const std::vector<std::string_view>& columns, const std::string& title) {
    report.show(report.data.view(columns, "level", level), title);
  };
  show("line", {"charge", "mwh", "amount", "working"}, "Lines");
  show("rule", {"charge", "item", "working"}, "Rules");
  show("day", {"when", "charge", "mwh", "amount"}, "By day, before rounding");
  show("term", {"when", "charge", "item", "working", "amount", "events"},
       day ? "By interval" : "The largest term of each rule");
  show("dispatch", {"when", "item", "working", "events"}, "What set the prices");
  show("source", {"events", "item", "when", "working"}, "Events and their source files");
  report.advise(day ? advice(Op::log_show, {{"position"}}) + " prints an event in full."
                    : compose("Add {} or {} for every term, and {} for one line.", input_for("day", "DATE"),
                              input_for("interval", "TIME"), input_for("charge", "NAME")));
}

}  // namespace

Report explain_own(const OwnPeriod& own, ExplainRequest request) {
  const std::string& account = request.party.account;
  request.party.member.clear();
  if (request.charge && std::ranges::count(own.left_out(), *request.charge) > 0)
    throw Refusal("{} needs the whole market, and is left out of an own settlement", name_of(*request.charge));
  Explanation explanation(request, own.now);
  const Amounts exact = own.settled.amounts();
  for (const auto& [key, line] : own.only_day ? Lines{} : own.lines) {
    Exact sum;
    for (const auto& [held, each] : exact) sum += held.charge == key.charge ? each.amount : Exact{};
    const std::string working =
        is_tax(key.charge) ? own.now.reference().rules.text(Parameter::vat_rate, own.period.last_day()) + "% of the fee"
                           : in_pesos(key.charge, sum).text();
    const Money closing = is_tax(key.charge) ? Money{} : line.amount - rounded_line(key.charge, sum);
    const std::string rounding =
        closing.zero() ? ", rounded" : ", rounded, with " + closing.text() + " of the market's rounding";
    explanation.add_line(key.charge, working + rounding + (own.is_estimate(key) ? "; an estimate" : ""), line);
  }
  Examples examples;
  for (const DayResult& result : own.settled.days) {
    explanation.add_day(result);
    const auto day = own.settle_day(result.day);
    if (own.only_day) explanation.add_terms(result.day, day->postings(account));
    if (!own.only_day) examples.consider(*day, day->postings(account));
  }
  for (const auto& [key, term] : examples.terms) explanation.add_term(term);
  Report report = answer_at(own.today.text());
  report.data = explanation.finish();
  report.say(
      fmt::format("The own settlement of {} for {}, at log position {}.", account, own.scope(), own.now.position()));
  show_levels(own.only_day.has_value(), report);
  report.warn(own.cautions);
  return report;
}

Report explain(const LogView& view, ExplainRequest request) {
  const Run run = view.run(view.run_header(request.run));
  require_computed(run.order);
  const Statement& statement = statement_of(run, request.party);
  request.party = statement.party();
  const LogView then = view.as_for(run.order);
  const std::optional<Date> day = request.interval ? request.interval->day : request.day;
  Report report;
  report.data = day ? explain_day(then, request, *day) : explain_statement(view, then, request);
  note_voiding(view, request.run, report);
  report.say(fmt::format("{} for {} totals {}. It rests on the log up to position {}.", statement.number,
                         statement.name, pesos(statement.total()), run.order.position));
  if (request.run.kind == RunKind::adjustment)
    report.say("Days and terms are those of the whole period as settled afresh.");
  show_levels(day.has_value(), report);
  return report;
}

}  // namespace tuos
