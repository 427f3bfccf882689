#include "tools/app/operations/call.hpp"

#include "tools/app/import/defaults.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

Call::Call(Arguments given, Settings settings, Access access)
    : Arguments(std::move(given)), settings_(std::move(settings)), access_(access) {}

Call::Call(Arguments given, const Session& session, std::optional<LogView> view)
    : Arguments(std::move(given)), settings_(session.settings), session_(session), view_(std::move(view)) {}

const Session& Call::session() const {
  if (session_) return *session_;
  if (access_ != Access::read && settings_.as_of && !settings_.dry_run)
    throw UsageError("{} is for questions; this command writes at the end of the log", input("as_of"));
  return session_.emplace(open_with_defaults(settings_, access_));
}

void Call::change_settings(const std::function<void(Settings&)>& change) {
  change(settings_);
  if (session_) change(session_->settings);
}

const LogView& Call::view() const { return view_ ? *view_ : view_.emplace(session().view()); }

const Viewer& Call::viewer() const {
  if (visitor != nullptr) return visitor->viewer;
  if (!own_viewer_) own_viewer_ = std::make_shared<const Viewer>(view());
  return *own_viewer_;
}

std::vector<Attachment> Call::attached() const {
  if (is_proposed) return attachments;
  std::vector<Attachment> files;
  for (const std::string& path : list("attach"))
    files.push_back({printable(path.substr(path.rfind('/') + 1)), read_file(path)});
  if (visitor == nullptr) return files;
  for (const SentFile& each : visitor->files) files.push_back({each.name, std::string(each.bytes)});
  return files;
}

std::string Call::member() const {
  if (visitor == nullptr || visitor->viewer.is_staff()) return text("member");
  if (has("member") && !visitor->viewer.sees_member(text("member")))
    throw Forbidden("you may ask only about your own member");
  return visitor->token.members.at(0);
}

std::pair<Run, Statement> Call::statement() const {
  const RunId id = *run();
  for (const auto* headers : {&view().run_headers(), &view().voided_runs()}) {
    for (const RunHeader& header : *headers) {
      if (header.run.order.id != id) continue;
      const Run whole_run = view().run(header);
      for (const Statement* found : whole_run.statements_of(text("account"))) {
        if (visitor->viewer.sees(*found) && (!has("statement") || text("statement") == found->number))
          return {header.run, *found};
      }
    }
  }
  throw NotFound("there is no such statement for you to see");
}

Party Call::party() const {
  return visitor == nullptr ? Party{text("account"), text("member")} : statement().second.party();
}

std::vector<Date> Call::days() const {
  const std::optional<Date> day = date("day");
  // A form keeps the period that was last chosen, so there the day decides.
  if (day && visitor != nullptr) return {*day};
  return days_of(period() ? *period() : Period::containing(day ? *day : at().date() - 1), day);
}

std::string Call::letter_folder() const { return has("out") || visitor != nullptr ? text("out") : "notices"; }

}  // namespace tuos
