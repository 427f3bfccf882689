#include "tools/app/audit/receipt.hpp"

#include "events/bytes.hpp"
#include "events/json.hpp"
#include "events/sha256.hpp"
#include "tools/app/audit/signature.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

constexpr auto receipt_fields =
    name_list("file", "sha256", "received", "actor", "new", "unchanged", "corrected", "events", "position", "root");

/// Its first line keeps it from passing for a checkpoint, which the same key may sign. No value holds a line break.
std::string receipt_message(const std::vector<std::string>& values) {
  return "tuos-receipt-1\n" + joined(values, "\n") + "\n";
}

}  // namespace

Table signed_receipt(const Table& receipt, const std::string& private_key_path) {
  std::vector<TableColumn> columns = receipt.columns();
  std::vector<std::string> row = receipt.rows().at(0);
  columns.push_back({"signature"});
  row.push_back(to_hex(sign(receipt_message(receipt.view({receipt_fields.begin(), receipt_fields.end()}).rows().at(0)),
                            private_key_path)));
  Table table(columns);
  table.add(row);
  return table;
}

Report check_receipt(const std::string& path, const std::string& public_key_path, const std::string& upload_path) {
  const std::string text = read_file(path);
  std::vector<TableColumn> columns;
  std::vector<std::string> values;
  std::string signature;
  try {
    const Json document = Json::parse(text);
    const Json& row = document["rows"].items().at(0);
    for (const std::string_view name : receipt_fields) {
      columns.push_back({std::string(name)});
      values.push_back(row[name].kind() == Json::Kind::text ? row[name].text() : row[name].compact());
    }
    signature = row["signature"].text();
  } catch (const std::exception&) {
    throw Refusal("{} is not a signed receipt, as the site gives one in JSON", path);
  }
  if (!signature_holds(receipt_message(values), from_hex(signature).value_or(""), public_key_path))
    throw Discrepancy("the receipt in {} was changed, or was not signed with the key of {}", path, public_key_path);
  if (!upload_path.empty() && to_hex(sha256({read_file(upload_path)})) != values[1])
    throw Discrepancy("the receipt is genuine, but it is not for the bytes of {}", upload_path);
  Report report;
  report.data = Table(columns);
  report.data.add(values);
  report.show(report.data.transposed());
  report.say("The signature holds.");
  return report;
}

}  // namespace tuos
