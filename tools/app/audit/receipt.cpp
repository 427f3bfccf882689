#include "tools/app/audit/receipt.hpp"

#include "events/bytes.hpp"
#include "events/json.hpp"
#include "events/sha256.hpp"
#include "tools/app/audit/signature.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

/// Its first line keeps it from passing for another kind, or for a checkpoint, which the same key may sign.
struct ReceiptKind {
  std::string_view first_line;
  std::vector<std::string_view> fields;

  /// No value holds a line break.
  std::string message(const std::vector<std::string>& values) const {
    return fmt::format("{}\n{}\n", first_line, joined(values, "\n"));
  }
};

ReceiptKind receipt_kind(std::string_view first_column) {
  if (first_column == "day")
    return {"tuos-reply-1",
            {"day", "seller", "buyer", "batch", "submitted", "state", "mwh", "sha256", "received", "actor", "position",
             "root"}};
  return {"tuos-receipt-1",
          {"file", "sha256", "received", "actor", "new", "unchanged", "corrected", "events", "position", "root"}};
}

struct SavedReceipt {
  explicit SavedReceipt(const std::string& text) {
    const Json document = Json::parse(text);
    const std::vector<Json>& rows = document["rows"].items();
    kind = receipt_kind(rows.at(0).find("file") == nullptr ? "day" : "file");
    std::vector<TableColumn> columns;
    for (const std::string_view name : kind.fields) columns.push_back({std::string(name)});
    table = Table(columns);
    for (const Json& row : rows) {
      std::vector<std::string> values;
      for (const std::string_view name : kind.fields)
        values.push_back(row[name].null()                       ? ""
                         : row[name].kind() == Json::Kind::text ? row[name].text()
                                                                : row[name].compact());
      table.add(values);
      signatures.push_back(from_hex(row["signature"].text()).value_or(""));
    }
  }

  ReceiptKind kind;
  Table table;
  std::vector<std::string> signatures;
};

SavedReceipt read_saved_receipt(const std::string& path) {
  const std::string text = read_file(path);
  try {
    return SavedReceipt(text);
  } catch (const std::exception&) {
    throw Refusal("{} is not a signed receipt, as the site gives one in JSON", path);
  }
}

}  // namespace

Table signed_receipt(const Table& receipt, const std::string& private_key_path) {
  const ReceiptKind kind = receipt_kind(receipt.columns().front().name);
  const Table covered = receipt.view(kind.fields);
  std::vector<TableColumn> columns = receipt.columns();
  columns.push_back({"signature"});
  Table table(columns);
  for (std::size_t i = 0; i < receipt.rows().size(); ++i) {
    std::vector<std::string> row = receipt.rows()[i];
    row.push_back(to_hex(sign(kind.message(covered.rows()[i]), private_key_path)));
    table.add(row);
  }
  return table;
}

Report check_receipt(const std::string& path, const std::string& public_key_path, const std::string& upload_path) {
  const SavedReceipt saved = read_saved_receipt(path);
  for (std::size_t i = 0; i < saved.signatures.size(); ++i) {
    if (!signature_holds(saved.kind.message(saved.table.rows()[i]), saved.signatures[i], public_key_path))
      throw Discrepancy("the receipt in {} was changed, or was not signed with the key of {}", path, public_key_path);
  }
  if (!upload_path.empty() && saved.table.view({"sha256"}, "sha256", to_hex(sha256({read_file(upload_path)}))).empty())
    throw Discrepancy("the receipt is genuine, but it is not for the bytes of {}", upload_path);
  Report report;
  report.data = saved.table;
  report.show(saved.signatures.size() == 1 ? saved.table.transposed() : saved.table);
  report.say("The signature holds.");
  return report;
}

}  // namespace tuos
