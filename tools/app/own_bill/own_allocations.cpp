#include "tools/app/own_bill/own_allocations.hpp"

#include <filesystem>

#include "tools/io/stated/exported_statement.hpp"
#include "tools/io/stated/stated_allocation.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

std::vector<Message> add_allocations(const LogView& view, const std::vector<std::string>& paths, OwnRequest& request) {
  namespace fs = std::filesystem;
  std::set<fs::path> taken;
  const auto take = [&](const std::string& account, const std::string& path) {
    if (!path_exists(path)) throw Refusal("{} does not exist", printable(path));
    if (!taken.insert(fs::canonical(path)).second) return;
    OwnRequest::Allocated& allocated = request.allocations[account];
    add_stated_pairs(path, allocated.pairs);
    ++allocated.runs;
  };
  const std::set<std::string> accounts =
      request.accounts.empty() && !paths.empty() ? accounts_with_data(view, request.period) : request.accounts;
  ByName<std::set<RunId>> runs;
  std::set<std::string> of_unknown_runs;
  for (const std::string& path : paths) {
    if (!fs::is_directory(path)) {
      if (accounts.size() != 1)
        throw UsageError("{} does not say whose it is; add {}, or name the exported folder", printable(path),
                         input_for("account", "ID"));
      take(*accounts.begin(), path);
      of_unknown_runs.insert(*accounts.begin());
      continue;
    }
    for (const ExportedStatement& each : read_export(path)) {
      if (each.run.cycle() != Cycle{request.period, view.market()})
        throw Refusal("{} is from {}, not from {}", printable(each.folder), each.run.text(),
                      Cycle{request.period, view.market()}.text());
      if (!accounts.contains(each.account)) continue;
      take(each.account, each.file("allocation.csv"));
      runs[each.account].insert(each.run);
    }
  }
  std::vector<Message> warnings;
  for (const auto& [account, given] : runs) {
    const auto adjustments = std::ranges::count(given, RunKind::adjustment, &RunId::kind);
    const bool has_final = std::ranges::count(given, RunKind::final, &RunId::kind) > 0;
    if (std::ssize(given) - adjustments > 1 || (adjustments > 0 && !has_final && std::ssize(given) > adjustments))
      throw Refusal(
          "the allocations of {} are from both {} and {}, which do not add up; give the final's and its adjustments'",
          account, given.begin()->text(), std::next(given.begin())->text());
    if (adjustments == 0 || has_final || of_unknown_runs.contains(account)) continue;
    request.allocations.erase(account);
    warnings.push_back(
        compose("an adjustment's allocation holds only the change, so the tax of {} is left out; give that "
                "of the final and of each earlier adjustment with {}",
                account, input_for("allocation", "FOLDER")));
  }
  return warnings;
}

}  // namespace tuos
