#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domain/progress.hpp"
#include "tools/app/access/viewer.hpp"
#include "tools/app/gate/reply.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/app/import/import.hpp"
#include "tools/app/operations/arguments.hpp"
#include "tools/app/overview/overview.hpp"
#include "tools/io/documents/document.hpp"

namespace tuos {

/// What is known of a call that came through the site.
struct Visitor {
  const Token& token;
  const Viewer& viewer;
  std::size_t offset = 0;
  std::size_t limit = 0;
  std::vector<SentFile> files;
  std::string receipt_key;
  bool is_on_page = false;  ///< It asks for a page, or for a file that is saved from one.
};

/// One use of an operation: its arguments, who gave them, and the store that it works on.
class Call : public Arguments {
 public:
  /// The store is opened when it is first needed, so that wrong usage is reported before anything is touched.
  Call(Arguments given, Settings settings, Access access);
  /// On a store that is open. A view that is already at hand may come with it.
  Call(Arguments given, const Session& session, std::optional<LogView> view = std::nullopt);

  const Visitor* visitor = nullptr;  ///< Null at a terminal, whose user may see everything.
  bool for_people = false;           ///< The answer will be read, and not parsed.
  Progress progress;
  /// At a terminal: writes part of an answer at once. Returns false once nobody reads any more.
  std::function<bool(const std::string&)> emit;
  bool is_proposed = false;
  std::vector<Attachment> attachments;  ///< The files of a proposal, in place of any paths.

  const Settings& settings() const { return settings_; }
  void change_settings(const std::function<void(Settings&)>& change);
  Moment at() const {
    asked_time_ = true;
    return settings_.at;
  }
  bool has_asked_time() const { return asked_time_; }
  bool has_opened_store() const { return session_.has_value(); }
  const Session& session() const;
  const Log& log() const { return session().log(); }
  /// The log up to the position that was asked for, or else as the call found it.
  const LogView& view() const;

  const Viewer& viewer() const;
  Look look() const { return {view(), viewer(), at()}; }
  bool is_on_page() const { return visitor != nullptr && visitor->is_on_page; }

  /// The files that were sent with it, or that its field `attach` names.
  std::vector<Attachment> attached() const;
  /// The member asked about, which for a member's token is always itself. Empty for all.
  std::string member() const;
  /// The statement that `run`, `account` and any `statement` name, for a visitor. Another's is refused in the same
  /// words as one that does not exist.
  std::pair<Run, Statement> statement() const;
  /// Whose statement is meant.
  Party party() const;
  /// Just `day`, or the days of `period`, or those of yesterday's period.
  std::vector<Date> days() const;
  /// Where to write letters. The site writes none, and makes each when it is asked for.
  std::string letter_folder() const;

 private:
  Settings settings_;
  Access access_ = Access::read;
  mutable std::optional<Session> session_;
  mutable std::optional<LogView> view_;
  mutable std::shared_ptr<const Viewer> own_viewer_;
  mutable bool asked_time_ = false;
};

}  // namespace tuos
