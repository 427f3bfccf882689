#include "tools/app/publishing/publishing.hpp"

#include <unistd.h>
#include <filesystem>

#include "events/bytes.hpp"
#include "projections/publications.hpp"
#include "tools/app/audit/checkpoint.hpp"
#include "tools/app/audit/signature.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/app/publishing/index_pages.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

namespace fs = std::filesystem;

/// A version's files, out of sight until they are whole and recorded. With no folder it only counts them.
class DraftVersion {
 public:
  explicit DraftVersion(const std::string& folder)
      : path_(folder.empty() ? "" : fmt::format("{}/.draft-{}", folder, getpid())),
        new_folder_(path_exists(folder) ? "" : folder) {}
  DraftVersion(const DraftVersion&) = delete;
  DraftVersion& operator=(const DraftVersion&) = delete;
  ~DraftVersion() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
    // Only if it is still empty.
    fs::remove(new_folder_, ignored);
  }

  void add(const PublicFile& file) {
    files.push_back({file.name, to_hex(sha256({file.text})), std::ssize(file.text), file.is_input});
    write(file.name, file.text);
  }

  std::string digest(const std::vector<std::string>& runs) const {
    Sha256 all;
    all.add(joined(runs) + "\n");
    for (const PublishedFile& each : files) all.add(each.sha256 + "  " + each.path + "\n");
    return to_hex(all.finish());
  }

  void put_at(const std::string& place, const Manifest& manifest) const {
    write(manifest_name, manifest_text(manifest));
    write("index.html", version_page(manifest));
    make_folder(fs::path(place).parent_path());
    // The same version may be there, whole or not.
    std::error_code failure;
    fs::remove_all(place, failure);
    if (!failure) fs::rename(path_, place, failure);
    if (failure) throw Refusal("cannot write {}: {}", printable(place), failure.message());
  }

  std::vector<PublishedFile> files;

 private:
  void write(const std::string& name, std::string_view text) const {
    if (path_.empty()) return;
    make_folder(fs::path(path_ + "/" + name).parent_path());
    write_file(path_ + "/" + name, text);
  }

  std::string path_;
  std::string new_folder_;
};

void require_own_folder(const std::string& folder) {
  if (!path_exists(folder)) return;
  if (!fs::is_directory(folder)) throw Refusal("{} is not a folder", printable(folder));
  if (!is_publication_folder(folder) && path_exists(folder + "/index.html"))
    throw Refusal("{} has an index.html that Tuos did not write; give {} a folder of its own", printable(folder),
                  input("out"));
  manifests_in(folder);
}

void require_free(const std::string& place, const PublishedVersion& version) {
  if (!path_exists(place) || (is_version_folder(place) && read_manifest(place).of.sha256 == version.sha256)) return;
  throw Refusal(
      "{} holds something else, perhaps from another database, and nothing is published over; give {} "
      "another folder",
      printable(place), input("out"));
}

void write_front_page(const std::string& folder) {
  std::vector<std::string> checkpoints;
  std::error_code none;
  for (const fs::path& each : fs::directory_iterator(folder + "/checkpoints", none)) {
    if (each.extension() == ".json") checkpoints.push_back(each.filename());
  }
  std::ranges::sort(checkpoints, std::greater(), [](const std::string& name) { return std::pair(name.size(), name); });
  const std::vector<Manifest> versions = manifests_in(folder);
  save_file(folder + "/" + catalogue_name, catalogue_text(versions, checkpoints));
  save_file(folder + "/style.css", public_style());
  save_file(folder + "/index.html", front_page(versions, checkpoints));
}

Table version_table(const std::vector<RecordedVersion>& versions) {
  Table table{{"of"},     {"version", Cells::count},  {"published"}, {"runs"},
              {"reason"}, {"position", Cells::count}, {"sha256"},    {"event", Cells::count}};
  for (const RecordedVersion& each : versions) {
    table.add({each.subject, std::to_string(each.version), each.at.text(), joined(each.runs, " "), each.reason,
               std::to_string(each.position), each.sha256, std::to_string(each.event)});
  }
  return table;
}

/// The subject's latest version if it has the same files, and otherwise the next.
RecordedVersion version_for(const LogView& before, RecordedVersion made) {
  std::vector<RecordedVersion> earlier = publications_in(before);
  std::erase_if(earlier, [&](const RecordedVersion& each) { return each.subject != made.subject; });
  if (earlier.empty()) return made;
  const RecordedVersion& latest = earlier.back();
  if (latest.sha256 == made.sha256) return latest;
  if (made.at.date() < latest.at.date())
    throw Refusal("a version of {} cannot be dated {}, before version {} of {}; check {}", made.subject, made.at.text(),
                  latest.version, latest.at.text(), input("at"));
  made.version = latest.version + 1;
  return made;
}

}  // namespace

Report publish(const Session& session, const PublishRequest& request) {
  const std::string& folder = request.folder;
  require_own_folder(folder);
  // A key that cannot sign is found before anything is recorded.
  if (!request.key.empty()) sign("", request.key);
  const LogView now = session.view();
  const Moment at = session.settings.at;
  DraftVersion draft(session.settings.dry_run ? "" : folder);
  const PublicOutcome made =
      make_public_files(now, request.scope, at, [&](const PublicFile& file) { draft.add(file); });

  UnitOfWork work(session, request.reason);
  RecordedVersion version =
      version_for(work.before, {{.subject = request.scope.text(),
                                 .days = made.days,
                                 .runs = made.runs,
                                 .position = now.position(),
                                 .sha256 = draft.digest(made.runs),
                                 .folder = printable(fs::absolute(folder).lexically_normal().string())},
                                0,
                                at,
                                request.reason});
  const Manifest manifest{
      version, to_hex(session.log().head(version.position).root), version.at, version.reason, made.notes, draft.files};
  require_free(folder + "/" + manifest.place(), version);
  const bool is_new = version.event == 0;
  if (is_new) {
    work.append(to_event(version));
    version.event = work.last();
    work.caution(made.cautions);
  }
  Report report;
  report.data = version_table({version});
  report.warn(made.warnings);
  const std::string what =
      fmt::format("version {} of {}, with {}{}", version.version, version.subject, counted(draft.files.size(), "file"),
                  made.runs.empty() ? "" : " that agree with " + joined(made.runs, " and "));
  work.preview = report;
  work.preview.say("This would publish " + what + ".");
  work.reprint = advice(Op::publish, {{"period", version.subject}, {"out", folder}});
  work.commit();

  if (!is_new) report.announce("Nothing has changed since " + what + "; nothing was recorded.");
  if (session.settings.dry_run) return report;
  draft.put_at(folder + "/" + manifest.place(), manifest);
  write_front_page(folder);
  if (!request.key.empty()) {
    make_folder(folder + "/checkpoints");
    save_checkpoint(session.log(), work.last(), fmt::format("{}/checkpoints/{}.json", folder, work.last()),
                    request.key);
    write_front_page(folder);
  }
  if (is_new) report.say("Published " + what + ".");
  report.say(fmt::format("The files are in {}/{}, and {}/index.html lists all versions.", printable(folder),
                         manifest.place(), printable(folder)));
  if (request.key.empty()) report.advise(compose("{} adds a signed checkpoint of the log.", input_for("key", "FILE")));
  return report;
}

Report list_publications(const LogView& view) {
  return listing(version_table(publications_in(view)),
                 compose("Nothing was published; {} begins.", advice(Op::publish, {{"period"}, {"out"}})));
}

}  // namespace tuos
