#include "tests/laws/drawn_steps.hpp"

#include "billing/cash/ledger.hpp"
#include "billing/prudential/notices.hpp"

namespace tuos::testing {
namespace {

const std::set<std::string_view> moving_no_money{
    "init", "log restore", "rebuild", "approve", "reject", "proposals carry-out", "payout sent", "token create",
    "token revoke", "member contact", "mail start", "mail stop", "mail send", "mail dismiss", "close", "close reopen",
    "publish", "extract sql",
    // These record receipts, reversals and returns, which the histories enter directly. tests/bank has their own.
    "bank match", "bank unmatch", "bank rematch",
    // These change a day's inputs, which the histories do by importing a reading.
    "meters substitute", "declaration confirm", "declaration nullify", "declaration reply", "pricing-error end",
    "must-run contest", "must-run uphold", "clear"};

/// By the first words of an operation's name. The first that fits counts.
const std::vector<std::pair<std::string_view, Feature>> features_by_name{{"issue adjustment", Feature::adjustment},
                                                                         {"claim", Feature::claim},
                                                                         {"dispute", Feature::dispute},
                                                                         {"notice of error", Feature::dispute},
                                                                         {"register transfer", Feature::transfer},
                                                                         {"payout returned", Feature::money_sent_back},
                                                                         {"payment reverse", Feature::money_sent_back},
                                                                         {"payout", Feature::payout},
                                                                         {"payment refund", Feature::refund},
                                                                         {"security refund", Feature::refund},
                                                                         {"funds", Feature::funds},
                                                                         {"defer", Feature::deferral},
                                                                         {"waive", Feature::waiver},
                                                                         {"write-off", Feature::write_off},
                                                                         {"security", Feature::security},
                                                                         {"notices", Feature::notice},
                                                                         {"member", Feature::standing},
                                                                         {"withdraw", Feature::voiding}};

class FieldFiller {
 public:
  FieldFiller(const Operation& operation, const BackOffice& office, Random& random, Moment at)
      : name_(operation.name),
        books_(office.books()),
        cash_(books_.cash),
        ledger_(books_, {at}),
        random_(random),
        at_(at),
        serial_(office.now().position()) {
    choose_member_and_run();
  }

  /// Empty if it is to be left out.
  std::optional<std::string> value_of(const Field& field) {
    const bool needed = includes(field.required_at, Reach::site);
    if (field.name == "reason") return "Decided";
    if (field.name == "event") return any_event();
    if (field.name == "notice") return any_notice();
    if (field.name == "issue" ||
        (field.takes == Takes::flag && field.name != "dry_run" && field.name != "all" && random_.one_in(3)))
      return "true";
    if (!needed && (field.takes != Takes::payment || random_.one_in(2)) && field.name != "market") return std::nullopt;
    return needed_value(field);
  }

 private:
  template <class Item>
  Item any_of(const std::vector<Item>& some, const Item& otherwise = {}) {
    return some.empty() ? otherwise : some.at(random_.between(0, std::ssize(some) - 1));
  }

  bool is_about(const std::string& member) const {
    if (name_ == "payment refund" || name_ == "security restore") return ledger_.prepaid(member).positive();
    if (name_ == "member release") return cash_.hold_on(member, at_) != nullptr;
    if (name_ == "member reinstate" || name_ == "member deregister") return cash_.standing(member, at_) != nullptr;
    if (name_ == "member return") return cash_.membership(member, never) != nullptr;
    if (name_ == "security refund") return ledger_.debts(member).empty();
    return name_ == "member hold" || !ledger_.debts(member).empty();
  }

  void choose_member_and_run() {
    std::vector<std::string> members;
    std::ranges::copy_if(careless_members, std::back_inserter(members), [&](auto& each) { return is_about(each); });
    member_ = any_of(members, any_of(careless_members));
    std::vector<RunId> runs;
    for (const Debt& debt : ledger_.debts(member_)) runs.push_back(debt.id.run);
    if (runs.empty() || name_ == "payout") {
      for (const auto& entry : ledger_.pools()) runs.push_back(entry.second.final_run);
    }
    run_ = any_of(runs, RunId{traded_periods.front(), RunKind::final});
  }

  std::string needed_value(const Field& field) {
    switch (field.takes) {
      case Takes::member: return member_;
      case Takes::account: return any_of<std::string>({"B1", "B2"});
      case Takes::run:
      case Takes::payable_run: return run_.text();
      case Takes::period: return any_of(std::vector(traded_periods.begin(), traded_periods.end())).text();
      case Takes::reference: return fmt::format("R-{}", serial_);
      case Takes::id: return any_id(field);
      case Takes::dispute: return any_dispute();
      case Takes::pesos: return field.name == "fuel" ? "900000" : Money{random_.between(1, 90'000'000)}.text();
      case Takes::payment: return any_amount().text();
      case Takes::date: return (name_ == "register transfer" ? trading_day(run_.period) : at_.date() + 14).text();
      case Takes::time: return (at_.date() + 9).text();
      case Takes::interval: return field.name == "from" ? claimed_intervals().first : claimed_intervals().second;
      case Takes::choice: return any_choice(field);
      default: throw std::logic_error(fmt::format("the histories cannot fill in {} of {}", field.name, name_));
    }
  }

  std::string any_choice(const Field& field) {
    if (name_ == "claim file") return "constrained-on";
    if (name_ == "notices forgo") return any_of<std::string>({"default", "margin-call"});
    if (field.name == "market") return name_of(run_.market);
    return std::string(any_of(std::vector(field.choices.begin(), field.choices.end())));
  }

  Money any_amount() {
    Money most{random_.between(1, 20'000'000)};
    if (name_ == "waive") most = {random_.between(1, 20'000)};
    if (name_ == "payment refund") most = ledger_.prepaid(member_);
    if (name_ == "security restore") most = std::min(ledger_.prepaid(member_), Money{random_.between(1, 1'000'000)});
    if (name_ == "funds") most = value_in(ledger_.pools(), run_.cycle()).shortfall();
    return most.positive() && random_.one_in(2) ? most
                                                : Money{random_.between(1, std::max<std::int64_t>(most.units, 1))};
  }

  std::string any_id(const Field& field) {
    if (field.name == "claim") return "C-1";
    if (field.name == "dispute") return fmt::format("D-{}", serial_);
    if (field.name == "node") return name_ == "claim file" ? "N-G2" : any_of<std::string>({"N-B1", "N-B2"});
    if (name_.starts_with("security")) return "S-" + member_;
    std::vector<std::string> references;
    if (name_ == "payment reverse") {
      for (const EnteredReceipt& each : cash_.receipts) {
        if (each.member != paying_member) references.push_back(each.reference);
      }
      return any_of<std::string>(references, "None");
    }
    for (const Timed<Refund>& each : cash_.refunds) references.push_back(each.reference);
    for (const Timed<SecurityMove>& each : cash_.moves) {
      if (each.move == Move::refund) references.push_back(each.reference);
    }
    if (const auto payout = any_of(cash_.payouts); payout.sent().positive())
      references.push_back(fmt::format("{}-{}", payout.run.text(), payout.event));
    return any_of<std::string>(references, "None");
  }

  std::string any_dispute() {
    std::vector<std::string> ids;
    for (const auto& entry : books_.disputes) ids.push_back(entry.first);
    return any_of<std::string>(ids, "None");
  }

  std::string any_notice() {
    const std::vector<Timed<Notice>>& issued = value_in(cash_.notices, member_);
    return std::to_string(issued.empty() ? 1 : issued.back().event);
  }

  /// A receipt or an act of collection, and none of the member that pays in time.
  std::string any_event() {
    std::vector<Position> events;
    const auto note = [&](const auto& records) {
      for (const auto& each : records) {
        if (each.member != paying_member) events.push_back(each.event);
      }
    };
    note(cash_.receipts);
    note(cash_.write_offs);
    note(cash_.deferrals);
    note(cash_.refunds);
    return std::to_string(any_of<Position>(events, INT32_MAX));
  }

  std::string_view name_;
  const Books& books_;
  const CashRecords& cash_;
  Ledger ledger_;
  Random& random_;
  Moment at_;
  Position serial_;
  std::string member_;
  RunId run_;
};

}  // namespace

const std::vector<const Operation*>& money_operations() {
  static const std::vector<const Operation*> all = [] {
    std::vector<const Operation*> found;
    for (const Operation& each : operations().all()) {
      const bool writes = each.access >= Access::write || (each.variant && each.access_when(true) == Access::write);
      if (each.perform != nullptr && writes && !moving_no_money.contains(each.name)) found.push_back(&each);
    }
    return found;
  }();
  return all;
}

std::optional<Feature> feature_of(const Command& command) {
  for (const auto& [words, feature] : features_by_name) {
    if (command.operation.starts_with(words)) return feature;
  }
  return std::nullopt;
}

bool is_of_billing(const Command& command) {
  const std::optional<Feature> feature = feature_of(command);
  return command.operation.starts_with("issue") || (feature >= Feature::adjustment && feature <= Feature::transfer);
}

Command drawn_step(const Operation& operation, const BackOffice& office, Random& random, Moment at) {
  FieldFiller filler(operation, office, random, at);
  Command command{.operation = std::string(operation.name), .at = at};
  for (const Field& field : operation.fields_at(Reach::site)) {
    if (const auto value = filler.value_of(field)) command.inputs.emplace_back(std::string(field.name), *value);
  }
  if (operation.name.starts_with("issue") && operation.name != "issue adjustment" &&
      command.input("kind") != "adjustment")
    std::erase_if(command.inputs, [](const Input& each) { return each.name == "reason"; });
  return command;
}

}  // namespace tuos::testing
