#pragma once

#include <functional>

#include "projections/own_period.hpp"
#include "tools/app/operations/arguments.hpp"

namespace tuos {

enum class Arity : std::uint8_t { optional, required, flag, any_number, one_or_more };

/// An option if its name starts with `--`, and otherwise an argument by position.
struct Option {
  std::string name;
  std::string value;  ///< What the help calls its value.
  std::string help;
  Arity arity = Arity::optional;

  /// Whether its values name files or programs, which are known by their exact bytes.
  bool is_path() const {
    return value == "FILE" || value.ends_with("DIR") || name == "--file" || name == "FILE" || name == "PATH" ||
           name == "COMMAND";
  }
};

struct ProgramFailed {
  int status;
};

struct Command {
  std::string words;  ///< Such as "issue final". One with no `run` is a group.
  std::string summary;
  std::string example;
  std::vector<Option> options;
  std::function<Report(const Arguments&)> run;
  std::string job;  ///< Its heading in the help.
};

std::vector<Command> data_commands();
std::vector<Command> billing_commands();
std::vector<Command> own_bill_commands();
std::vector<Command> price_commands();
std::vector<Command> dispatch_commands();
std::vector<Command> trading_commands();
std::vector<Command> register_change_commands();
std::vector<Command> dispute_commands();
std::vector<Command> cash_commands();
std::vector<Command> ledger_commands();
std::vector<Command> prudential_commands();
std::vector<Command> membership_commands();
std::vector<Command> order_commands();
std::vector<Command> audit_commands();
std::vector<Command> site_commands();

inline std::string letter_folder(const Arguments& given) {
  return given.has("--out") ? given.text("--out") : "notices";
}

inline Option market_option() { return {"--market", "energy|reserve", "Reserve, where it is billed apart (energy)"}; }

/// From PERIOD, --day, --quantities and --account.
OwnRequest own_request(const Arguments& given);

/// Those that every command takes.
std::vector<Option> common_options();

constexpr const char* exit_statuses =
    "0 done, 1 refused, 2 wrong usage, 3 a check found a difference, 4 database unavailable, 5 proposed and awaiting "
    "approval.";

/// Every command, in the order of the help.
std::vector<Command> all_commands();

}  // namespace tuos
