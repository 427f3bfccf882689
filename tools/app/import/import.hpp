#pragma once

#include <string>
#include <vector>

#include "domain/progress.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/app/import/file_kind.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

struct ImportRequest {
  std::vector<std::string> paths;
  std::vector<Attachment> attachments;  ///< Files that are at hand, in place of the paths.
  std::string reason;
  ReadOptions options;
  Progress progress;                                   ///< Optional.
  std::size_t memory_budget = std::size_t{256} << 20;  ///< For parsed rows; more go to a scratch file.
};

/// Loads files, folders and zips as one batch, or refuses with every problem found. Returns the receipt.
Report import_files(const Session& session, const ImportRequest& request);

/// One file that came over the network.
struct Upload {
  std::string name;
  std::string_view bytes;
  std::optional<UploadRights> rights;  ///< Empty for the operator's own.
};

/// Imports it under the request's options, which name no path. The receipt is one row with the time, the file's hash,
/// the positions and the log's root, so that its holder can later prove what was received (Rules 5.2.2.3).
Report import_upload(const Session& session, const ImportRequest& request, const Upload& upload);

}  // namespace tuos
