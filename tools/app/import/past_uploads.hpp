#pragma once

#include "tools/app/access/viewer.hpp"
#include "tools/app/gate/reply.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/app/import/file_kind.hpp"

// What can be uploaded, and what was.
namespace tuos {

/// Nothing for a token that may upload anything.
std::optional<UploadRights> upload_rights_of(const Token& token);

/// The kinds that a token may upload, with their columns.
Report list_uploadable(const Token& token);

/// A file of that kind with no rows.
Reply file_template(const std::string& kind);

/// The imports that recorded something, the latest first. A member or a provider gets those of its own tokens.
Report list_uploads(const Log& log, const LogView& now, const Viewer& viewer, std::size_t most);

/// One of them: its files, what it recorded, and whether that still stands. Its rows are its receipt, in which the
/// counts of rows are blank, since the log does not keep them.
Reply show_upload(const Log& log, const LogView& now, const Viewer& viewer, Position batch);

}  // namespace tuos
