#pragma once

#include "projections/own_projection.hpp"
#include "tools/app/operations/operation.hpp"
#include "tools/app/operations/usual_fields.hpp"
#include "tools/io/mail/smtp.hpp"

// The parts of the table of operations. Each is in the file of its name, or of the part before it.
namespace tuos {

std::vector<Operation> data_operations();
std::vector<Operation> register_operations();
std::vector<Operation> trading_operations();
std::vector<Operation> offer_operations();
std::vector<Operation> claim_operations();
std::vector<Operation> price_operations();
std::vector<Operation> billing_operations();
std::vector<Operation> statement_operations();
std::vector<Operation> dispute_operations();
std::vector<Operation> explaining_operations();
std::vector<Operation> own_bill_operations();
std::vector<Operation> publishing_operations();
std::vector<Operation> extract_operations();
std::vector<Operation> cash_operations();
std::vector<Operation> ledger_operations();
std::vector<Operation> bank_operations();
std::vector<Operation> closing_operations();
std::vector<Operation> security_operations();
std::vector<Operation> member_operations();
std::vector<Operation> mail_operations();
std::vector<Operation> audit_operations();
std::vector<Operation> access_operations();

/// From the fields `period`, `day`, `quantities` and `account`.
OwnRequest own_request(const Call& call);
/// From `price_change` and `load_change`.
StatedChange stated_change_of(const Call& call);
/// From `from` and `to`.
std::optional<IntervalRange> intervals_of(const Call& call);

/// From `smtp`, `smtp_ca` and `smtp_timeout`, and the password in TUOS_SMTP_PASSWORD.
SmtpServer smtp_server_of(const Call& call);

/// Signs the rows, if the site has a key for that.
Reply as_receipt(const Call& call, Reply reply);

/// The headings of the help to which the program adds commands of its own.
namespace jobs {
constexpr std::string_view loading = "Loading and correcting data";
constexpr std::string_view running = "Running Tuos";
}  // namespace jobs

}  // namespace tuos
