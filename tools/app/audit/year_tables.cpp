#include "tools/app/audit/year_tables.hpp"

#include "events/control_events.hpp"
#include "events/reference_events.hpp"
#include "events/sha256.hpp"
#include "projections/recomputed_run.hpp"
#include "tools/app/accounts/journal_rows.hpp"
#include "tools/app/accounts/member_accounts.hpp"
#include "tools/app/audit/pack_parts.hpp"
#include "tools/app/gate/answers.hpp"

namespace tuos {
namespace {

/// Those whose digests with the seed are least, in their own order. Anybody with the seed can draw them again.
template <class Item, class Name>
std::vector<Item> drawn(const std::vector<Item>& all, std::int64_t count, const std::string& seed,
                        const Name& name_of_item) {
  std::vector<std::pair<Hash, std::size_t>> lots;
  lots.reserve(all.size());
  for (const Item& each : all) lots.emplace_back(sha256({seed, " ", name_of_item(each)}), lots.size());
  std::ranges::sort(lots);
  lots.resize(std::min(lots.size(), static_cast<std::size_t>(count)));
  std::ranges::sort(lots, {}, &decltype(lots)::value_type::second);
  std::vector<Item> chosen;
  chosen.reserve(lots.size());
  for (const auto& lot : lots) chosen.push_back(all[lot.second]);
  return chosen;
}

class YearTables {
 public:
  YearTables(const LogView& view, const YearRequest& request) : view_(view), request_(request) {}

  void add_runs() {
    std::vector<RunHeader> headers = view_.run_headers();
    headers.insert(headers.end(), view_.voided_runs().begin(), view_.voided_runs().end());
    std::ranges::sort(headers, {}, &RunHeader::position);
    Table& runs = all["runs.csv"] = {{"run"},
                                     {"state"},
                                     {"issued"},
                                     {"due"},
                                     {"statements", Cells::count},
                                     {"payable", Cells::decimal},
                                     {"reason"},
                                     {"actor"},
                                     {"root"},
                                     {"event", Cells::count}};
    Table& lines = all["lines.csv"] = line_columns();
    std::vector<Run> binding;
    for (const RunHeader& header : headers) {
      const RunOrder& order = header.run.order;
      if (!request_.days.contains(order.issued.date())) continue;
      const Run run = view_.run(header);
      const bool is_voided = view_.is_voided(header.position);
      Money payable;
      for (const Statement& each : run.statements) payable -= std::min(each.total(), Money{});
      for (auto& row : rows_of(run)) lines.add(std::move(row));
      runs.add({order.id.text(),
                is_voided     ? "withdrawn"
                : order.given ? "opening history"
                              : "in force",
                order.issued.text(), run.due.text(), std::to_string(run.statements.size()), payable.text(),
                order.reason, event_in(view_, header.position).actor, order.root, std::to_string(header.position)});
      if (!is_voided && !order.given && order.id.kind != RunKind::preliminary) binding.push_back(run);
    }
    add_sampled_lines(
        drawn(binding, request_.runs, request_.seed, [](const Run& each) { return each.order.id.text(); }));
  }

  void add_cash() {
    const Reconciler bank(view_);
    std::map<Position, const BankBook::Line*> shown_by;
    Table& entries = all["bank-entries.csv"] = {
        {"entry", Cells::count}, {"bank_account"}, {"booked"}, {"amount", Cells::decimal},
        {"reference"},           {"party"},        {"text"},   {"in_suspense", Cells::decimal}};
    for (const BankBook::Line& line : bank.book.lines) {
      const Timed<BankEntry>& entry = line.entry;
      for (const BankMatch& each : line.matches) shown_by.try_emplace(each.record, &line);
      if (request_.days.contains(entry.booked.date()))
        entries.add({std::to_string(entry.event), entry.account, entry.booked.text(), entry.amount.text(),
                     entry.reference, entry.party, entry.text, line.left.text()});
    }
    std::vector<TableColumn> columns{{"at"},
                                     {"kind"},
                                     {"member"},
                                     {"reference"},
                                     {"amount", Cells::decimal},
                                     {"event", Cells::count},
                                     {"bank_entry", Cells::count}};
    const auto row_of = [&](const CashItem& each) {
      const BankBook::Line* line = value_in(shown_by, each.event);
      return std::vector{each.at.text(),
                         name_of(each.kind),
                         each.member,
                         each.reference,
                         each.amount.text(),
                         std::to_string(each.event),
                         line == nullptr ? "" : std::to_string(line->entry.event)};
    };
    Table& cash = all["cash.csv"] = Table(columns);
    std::vector<CashItem> receipts;
    for (const auto& [event, each] : bank.book.items) {
      if (!request_.days.contains(each.at.date())) continue;
      cash.add(row_of(each));
      if (each.kind == ItemKind::receipt) receipts.push_back(each);
    }
    columns.insert(columns.end(), {{"source"}, {"source_sha256"}, {"actor"}, {"leaf_hash"}});
    Table& sample = all["sample-receipts.csv"] = Table(columns);
    for (const CashItem& each : drawn(receipts, request_.sample, request_.seed,
                                      [](const CashItem& one) { return std::to_string(one.event); })) {
      const Event event = event_in(view_, each.event);
      const BankBook::Line* line = value_in(shown_by, each.event);
      const Source source = line == nullptr ? event.source : event_in(view_, line->entry.event).source;
      std::vector<std::string> row = row_of(each);
      row.insert(row.end(), {source.name, to_hex(source.sha256), event.actor, to_hex(leaf_hash(event))});
      sample.add(std::move(row));
    }
  }

  void add_books() {
    const DateRange days = request_.days;
    all["roll-forward.csv"] = roll_forward(view_, days);
    const JournalRows known = rows_as_now_known(view_, never);
    JournalRows rows = posted_rows(view_, known);
    std::map<std::string, std::array<Money, 3>> balances;
    for (const auto& [account, amount] : balances_of(rows, days.from - 1)) balances[account][0] = amount;
    for (const auto& [account, amount] : balances_of(rows, days.to)) balances[account][1] = amount;
    for (const auto& [account, amount] : balances_of(known, days.to)) balances[account][2] = amount;
    Table& trial = all["trial-balance.csv"] = {{"account"},
                                               {"opening", Cells::decimal},
                                               {"closing", Cells::decimal},
                                               {"closing_as_now_known", Cells::decimal}};
    for (const auto& [account, amounts] : balances)
      trial.add({account, amounts[0].text(), amounts[1].text(), amounts[2].text()});
    std::erase_if(rows, [&](const JournalRow& each) { return !days.contains(each.posted); });
    all["journal.csv"] = journal_table(rows, view_.reference().office.closed_to());
  }

  void add_security() {
    const CashRecords& cash = view_.cash();
    Table& table = all["security.csv"] = {{"security"},
                                          {"member"},
                                          {"form"},
                                          {"at"},
                                          {"what"},
                                          {"reference"},
                                          {"amount", Cells::decimal},
                                          {"valid_to"},
                                          {"event", Cells::count}};
    for (const auto& [id, held] : cash.securities) {
      const auto add = [&](Moment at, const std::string& what, const std::string& reference, Money amount,
                           Date valid_to, Position event) {
        if (at.date() <= request_.days.to)
          table.add({id, held.member, name_of(held.form), at.text(), what, reference, amount.text(),
                     valid_to == eternity ? "" : valid_to.text(), std::to_string(event)});
      };
      Money before;
      for (const Timed<Security>& each : cash.security_entries.at(id))
        add(each.at, each.event == held.event ? "posted" : "amended", "",
            each.amount - std::exchange(before, each.amount), each.valid.to, each.event);
      for (const Timed<SecurityMove>& each : cash.moves) {
        if (each.security == id) add(each.at, name_of(each.move), each.reference, each.change(), eternity, each.event);
      }
    }
  }

  /// With the other acts of control: overrides, withdrawals and closes.
  void add_approvals() {
    using enum EventType;
    Table& table = all["approvals.csv"] = {
        {"event", Cells::count},     {"type"},  {"about"}, {"at"}, {"recorded"}, {"actor"}, {"person"},
        {"refers_to", Cells::count}, {"reason"}};
    constexpr std::array types{proposal, approval, rejection, execution, override, voiding, month_close};
    for (const Event& event : view_.source().read({.undated = true, .types = type_names(types)})) {
      if (!request_.days.contains(event.business_time.date()) && !request_.days.contains(event.recorded_time.date()))
        continue;
      const Json body = Json::parse(event.body);
      const auto said = [&](const char* name) {
        const Json* value = body.find(name);
        return value == nullptr ? "" : value->kind() == Json::Kind::text ? value->text() : value->compact();
      };
      table.add({std::to_string(event.position), event.type, event.subject, event.business_time.text(),
                 event.recorded_time.text(), event.actor, said("person"), said("proposal") + said("position"),
                 said("reason").empty() ? event.reason : said("reason")});
    }
  }

  ByName<Table> all;

 private:
  static Table line_columns() {
    return {{"run"},
            {"statement"},
            {"account"},
            {"member"},
            {"charge"},
            {"mwh", Cells::decimal},
            {"amount", Cells::decimal},
            {"note"}};
  }

  static std::vector<std::vector<std::string>> rows_of(const Run& run) {
    std::vector<std::vector<std::string>> rows;
    for (const Statement& each : run.statements) {
      for (const auto& [charge, line] : each.lines)
        rows.push_back({run.order.id.text(), each.number, each.account, each.member, name_of(charge),
                        quantity_text(charge, line.mwh), line.amount.text(), memo_text(charge)});
    }
    return rows;
  }

  /// A line rests on the whole market's data, so its sources are those of its run.
  void add_sampled_lines(const std::vector<Run>& runs) {
    Table& sources = all["sample-sources.csv"] = {
        {"run"}, {"source"}, {"source_sha256"}, {"events", Cells::count}, {"first_event", Cells::count}};
    std::vector<std::vector<std::string>> rows;
    for (const Run& run : runs) {
      const RecordingSource read(view_.source());
      RecomputedRun(LogView(read, view_.run_header(run.order.id).last_position(), view_.threads()), run.order.id)
          .require_same();
      std::map<Source, std::pair<std::size_t, Position>> files;
      for (const auto& [position, event] : read.events) {
        if (!event.source.name.empty() && !is_cash_event(type_of(event)))
          ++files.try_emplace(event.source, 0, position).first->second.first;
      }
      for (const auto& [file, use] : files)
        sources.add({run.order.id.text(), file.name, to_hex(file.sha256), std::to_string(use.first),
                     std::to_string(use.second)});
      std::ranges::move(rows_of(run), std::back_inserter(rows));
    }
    Table& sample = all["sample-lines.csv"] = line_columns();
    for (auto& row :
         drawn(rows, request_.sample, request_.seed, [](const auto& each) { return each[1] + " " + each[4]; }))
      sample.add(std::move(row));
  }

  const LogView& view_;
  const YearRequest& request_;
};

}  // namespace

ByName<Table> year_tables(const LogView& view, const YearRequest& request) {
  YearTables tables(view, request);
  tables.add_runs();
  tables.add_cash();
  tables.add_books();
  tables.add_security();
  tables.add_approvals();
  return std::move(tables.all);
}

}  // namespace tuos
