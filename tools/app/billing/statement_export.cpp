#include "tools/app/billing/statement_export.hpp"

#include <atomic>
#include <deque>
#include <filesystem>
#include <set>

#include "domain/platform/threads.hpp"
#include "tools/app/billing/run_documents.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/io/documents/filing.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

namespace fs = std::filesystem;

/// Lists the files of an export, so that the next one into the same folder can remove those and no others.
constexpr const char* contents_file = "contents.txt";

/// What a file is called, or would have been if it is a draft, NAME.PROCESS.part, that was cut short.
std::string intended_name(const fs::path& file) {
  return file.extension() == ".part" ? file.stem().stem() : file.filename();
}

class AccountFolder {
 public:
  AccountFolder(const std::string& parent, const std::string& name) : path(parent + "/" + name) {
    make_folder(path);
    if (!path_exists(file(contents_file))) return;
    const std::string earlier = "\n" + read_file(file(contents_file));
    for (const fs::path& each : std::set<fs::path>(fs::directory_iterator(path), {})) {
      if (earlier.find("\n" + intended_name(each) + "\n") != std::string::npos) fs::remove(each);
    }
    fs::remove(file(contents_file));
  }

  /// Adds to a file that it has begun. A new one is listed before it is made.
  void write(const std::string& name, std::string_view bytes) {
    if (!written.insert(name).second) return append_to_file(file(name), bytes);
    append_to_file(file(contents_file), name + "\n");
    write_file(file(name), bytes);
  }

  /// Of all that was written, with the bytes that the site gives.
  void write_zip(const RunDocuments& documents, const std::string& name) const {
    append_to_file(file(contents_file), name + "\n");
    const auto list = [&](const AddMember& add) {
      for (const std::string& each : written) add(each, read_file(file(each)));
    };
    save_file(file(name), documents.zip(list));
  }

  std::string path;
  std::set<std::string> written;

 private:
  std::string file(const std::string& name) const { return path + "/" + name; }
};

std::string folder_name(const Run& run, const Statement& statement) {
  const bool shared = run.statements_of(statement.account).size() > 1;
  return fitted_file_name(safe_file_name(statement.account) + (shared ? "@" + safe_file_name(statement.member) : ""));
}

}  // namespace

Report export_statements(const LogView& view, const ExportRequest& request) {
  const RunDocuments documents(view, request.run);
  const RunDocuments::Statements statements = statements_of(documents.run(), request.only);
  Report report;
  note_voiding(view, request.run, report);
  report.data = Table{{"statement"}, {"account"}, {"folder"}};
  std::deque<AccountFolder> folders;
  std::vector<RunDocuments::Sink> sinks;
  for (const Statement* statement : statements) {
    AccountFolder* folder = &folders.emplace_back(request.folder, folder_name(documents.run(), *statement));
    sinks.emplace_back([folder](const std::string& name, std::string_view bytes) { folder->write(name, bytes); });
    report.data.add({statement->number, statement->account, folder->path});
  }
  // The statement comes last, so that a folder that has one is whole.
  if (request.supporting_data) documents.write_supporting_data(statements, sinks, request.progress);
  if (request.workbooks) documents.write_supporting_workbooks(statements, sinks, request.progress);
  std::atomic<std::size_t> done = 0;
  const auto finish = [&](std::size_t i) {
    documents.write_documents(*statements[i], sinks[i]);
    if (request.zips)
      folders[i].write_zip(
          documents, safe_file_name(statements[i]->number + (request.supporting_data ? "-all.zip" : "-documents.zip")));
    if (request.progress) request.progress("Documents", ++done, statements.size());
  };
  in_order(statements.size(), view.threads(), finish, nullptr);
  report.say(fmt::format("Wrote {} of {} {} supporting data to {}, a folder for each account.",
                         counted(statements.size(), "statement"), request.run.text(),
                         request.supporting_data ? "with" : "without", request.folder));
  return report;
}

}  // namespace tuos
