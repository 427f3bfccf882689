// What is still to be published.

#include "projections/publications.hpp"
#include "tools/app/status/work_sources.hpp"

namespace tuos {
namespace {

class PublishingWork {
 public:
  PublishingWork(const WorkScope& scope, std::vector<RecordedVersion> versions, Work& work)
      : scope_(scope), versions_(std::move(versions)), work_(work) {
    for (const RecordedVersion& each : versions_) latest_[each.subject] = &each;
  }

  /// A member needs a run's figures as soon as it has the statement (Rules 3.11.1.1(i)). A run from before the first
  /// publication is asked for only while it is the latest.
  void add_periods() {
    const Position begun = versions_.empty() ? scope_.now.position() : versions_.front().event;
    std::map<Period, Date> issued;
    const RunOrder* last = nullptr;
    for (const RunHeader& header : scope_.now.run_headers()) {
      if (header.run.order.given) continue;
      last = &header.run.order;
      if (header.position > begun || latest_.contains(last->id.period.text()))
        issued[last->id.period] = last->issued.date();
    }
    if (last != nullptr) issued[last->id.period] = last->issued.date();
    for (const auto& [period, day] : issued) {
      const std::vector<std::string> runs = runs_to_publish(scope_.now, period);
      const RecordedVersion* version = value_in(latest_, period.text());
      if (version == nullptr || version->runs != runs)
        add(period.text(), period, day, "publish what members need to check " + joined(runs, " and "));
    }
  }

  /// Each day's prices and schedules are due on the next (Rules 3.11.1.3). Those of a billed period go with its runs.
  /// Until a day has been published, only yesterday is asked for.
  void add_days() {
    std::map<Date, Position> published;
    Date first = scope_.today() - 1;
    for (const RecordedVersion& each : versions_) {
      if (Date::parse(each.subject)) first = std::min(first, each.days.from);
      for (Date day = each.days.from; day <= each.days.to; ++day) published[day] = each.position;
    }
    for (const RunHeader& header : scope_.now.run_headers())
      first = std::max(first, header.run.order.id.period.last_day() + 1);
    if (first >= scope_.today()) return;
    using enum EventType;
    std::map<Date, Position> priced;
    for (const Event& event : scope_.now.source().read(
             {.days = DateRange{first, scope_.today() - 1},
              .types = type_names(std::array{prices, ordered_prices, reserve_prices, reserve_results, voiding}),
              .without_blocks = true})) {
      const EventType type = type_concerned(event);
      if (type == prices || type == ordered_prices || type == reserve_prices || type == reserve_results)
        priced[event.trading_day.value()] = event.position;
    }
    for (const auto& [day, position] : priced) {
      if (!published.contains(day)) {
        add(day.text(), Period::containing(day), day + 1, "publish its prices and schedules");
      } else if (published.at(day) < position && is_outdated(day, published.at(day))) {
        add(day.text(), Period::containing(day), scope_.today(), "its prices have changed since they were published");
      }
    }
  }

  /// Any publication has the list of members as it then stands (Rules 2.6.3, 3.15.8.1, 3.15.8.3).
  void add_members() {
    if (versions_.empty()) return;
    const RecordedVersion& last = versions_.back();
    const CashRecords& cash = scope_.now.cash();
    std::set<std::string> changed;
    for (const auto& [member, notices] : cash.notices) {
      Position published = 0;
      Position standing = 0;
      for (const Timed<Notice>& each : notices) {
        if (each.kind < NoticeKind::suspension || each.at > scope_.at) continue;
        standing = each.kind == NoticeKind::revocation ? 0 : each.event;
        if (each.event < last.event) published = standing;
      }
      if (standing != published) changed.insert(member);
    }
    for (const auto& [member, changes] : cash.memberships) {
      if (changes.back().event > last.event) changed.insert(member);
    }
    const auto publishes = [](const WorkItem& each) { return each.kind == WorkKind::publication; };
    if (changed.empty() || std::ranges::any_of(work_, publishes)) return;
    add(last.subject, Period::containing(last.days.from), scope_.today(),
        "publish the list of members again, for " + joined(changed));
  }

 private:
  /// A change that was undone, or that no settlement used, would leave nothing to publish.
  bool is_outdated(Date day, Position since) const {
    const auto used = [day](const LogView& view) {
      const Setup setup = view.setup();
      const MarketDay market(view.day_inputs(day), setup);
      ByName<Curve<Price>> prices;
      for (const auto& [node, curve] : market.prices.curves()) prices[node] = curve->price;
      for (const auto& [key, series] : market.inputs.reserve_prices)
        prices[name_of(key.first) + " " + name_of(key.second)] = series.value;
      return prices;
    };
    return used(scope_.now) != used(scope_.now.at(since));
  }

  void add(const std::string& subject, Period period, Date due, const std::string& what) {
    const Input folder = versions_.empty() ? Input("out") : Input("out", versions_.back().folder);
    work_.push_back({.kind = WorkKind::publication,
                     .subject = subject,
                     .due = end_of(due),
                     .what = what,
                     .step = advice(Op::publish, {{"period", subject}, folder}),
                     .cycle = Cycle{period},
                     .is_new_duty = versions_.empty()});
  }

  const WorkScope& scope_;
  std::vector<RecordedVersion> versions_;
  ByName<const RecordedVersion*> latest_;
  Work& work_;
};

}  // namespace

void add_publishing_work(const WorkScope& scope, Work& work) {
  std::vector<RecordedVersion> versions = publications_in(scope.now);
  if (versions.empty() && !has_computed_run(scope.now)) return;
  PublishingWork publishing(scope, std::move(versions), work);
  publishing.add_periods();
  publishing.add_days();
  publishing.add_members();
}

}  // namespace tuos
