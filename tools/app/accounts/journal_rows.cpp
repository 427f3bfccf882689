#include "tools/app/accounts/journal_rows.hpp"

#include "domain/advice.hpp"
#include "events/bank_events.hpp"
#include "events/bytes.hpp"
#include "events/fields.hpp"
#include "events/sha256.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

void fields(auto& field, JournalRow& row) {
  field("entry", row.entry);
  field("posted", row.posted);
  field("account", row.account);
  field.added("code", row.code);
  field("amount", row.amount);
  field("description", row.description);
  field("event", row.event);
  field.added("corrects", row.corrects);
}

std::string account_name(const Movement& movement) {
  return name_of(movement.book) + (movement.party.empty() ? "" : ":" + safe_file_name(movement.party));
}

JournalRows rows_as_now_known(const LogView& view, Moment until) {
  const Books books = books_with_journal(view);
  struct Posted {
    std::string description;
    ByName<Money> amounts;
  };
  std::map<std::pair<Date, Position>, Posted> entries;
  for (const JournalEntry& entry : general_journal(view, books, Ledger(books, {until}))) {
    Posted& posted =
        entries.try_emplace({entry.at.date(), entry.event}, Posted{printable(entry.description)}).first->second;
    for (const Movement& each : entry.movements) posted.amounts[account_name(each)] += each.amount;
  }
  JournalRows rows;
  for (const auto& [key, posted] : entries) {
    const std::string id = fmt::format("{}-{}", squeezed(key.first.text()), key.second);
    for (const auto& [account, amount] : posted.amounts) {
      if (!amount.zero())
        rows.push_back(
            {id, key.first, account, view.reference().office.code_of(account), amount, posted.description, key.second});
    }
  }
  return rows;
}

JournalRows rows_of_close(const LogView& view, Position close) {
  const std::vector<Event> both = view.source().read({.after = close - 1, .up_to = close + 1});
  if (both.size() != 2 || to_hex(sha256({both[1].block})) != read_month_close(both[0]).sha256)
    throw Discrepancy("the journal of the close at position {} is not the one that it names; run {}", close,
                      advice(Op::verify));
  return from_body<JournalRows>(both[1].block);
}

JournalRows posted_rows(const LogView& view, const JournalRows& known) {
  const OfficeRecords& office = view.reference().office;
  const Date closed_to = office.closed_to();
  JournalRows rows;
  for (const auto& entry : office.closes)
    std::ranges::move(rows_of_close(view, entry.second.event), std::back_inserter(rows));
  std::map<std::pair<std::string, std::string>, JournalRow> corrections;
  const auto count = [&](const JournalRow& row, Money amount) {
    const std::string& id = row.corrects.empty() ? row.entry : row.corrects;
    corrections
        .try_emplace({id, row.account},
                     JournalRow{id + "-C" + squeezed(calendar_month(closed_to + 1).text()),
                                closed_to + 1,
                                row.account,
                                office.code_of(row.account),
                                {},
                                row.corrects.empty() ? "Correction of: " + row.description : row.description,
                                row.event,
                                id})
        .first->second.amount += amount;
  };
  const auto open = std::ranges::upper_bound(known, closed_to, {}, &JournalRow::posted);
  for (const JournalRow& each : std::span(known.begin(), open)) count(each, each.amount);
  for (const JournalRow& each : rows) count(each, -each.amount);
  for (const auto& entry : corrections) {
    if (!entry.second.amount.zero()) rows.push_back(entry.second);
  }
  rows.insert(rows.end(), open, known.end());
  return rows;
}

std::array<Event, 2> close_events(Period month, Date from, const JournalRows& rows) {
  const Event journal{.type = name_of(EventType::closed_journal),
                      .subject = month.text(),
                      .body = Json::object({{"rows", static_cast<std::int64_t>(rows.size())}}).compact(),
                      .block = to_body(rows)};
  return {to_event(MonthClose{month, from, to_hex(sha256({journal.block}))}), journal};
}

ByName<Money> balances_of(const JournalRows& rows, Date until) {
  ByName<Money> balances;
  for (const JournalRow& each : rows) {
    if (each.posted <= until) balances[each.account] += each.amount;
  }
  std::erase_if(balances, [](const auto& each) { return each.second.zero(); });
  return balances;
}

Table journal_table(const JournalRows& rows, Date closed_to) {
  Table table{{"entry"},
              {"posted"},
              {"account"},
              {"code"},
              {"amount", Cells::decimal},
              {"description"},
              {"corrects"},
              {"event", Cells::count},
              {"closed"}};
  for (const JournalRow& each : rows)
    table.add({each.entry, each.posted.text(), each.account, each.code, each.amount.text(), each.description,
               each.corrects, each.event == 0 ? "" : std::to_string(each.event), yes_no(each.posted <= closed_to)});
  return table;
}

}  // namespace tuos
