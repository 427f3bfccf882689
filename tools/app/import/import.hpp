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

/// A file that came over the network.
struct SentFile {
  std::string name;
  std::string_view bytes;
};

struct Upload {
  std::vector<SentFile> files;
  std::optional<UploadRights> rights;  ///< Empty for the operator's own.

  std::size_t bytes() const {
    std::size_t total = 0;
    for (const SentFile& each : files) total += each.bytes.size();
    return total;
  }
};

/// Imports them under the request's options, which name no path. The receipt has a row for each with the time, its
/// hash, and the log's position and root, so that its holder can later prove what was received (Rules 5.2.2.3).
Report import_upload(const Session& session, const ImportRequest& request, const Upload& upload);

/// The columns of such a receipt.
Table upload_receipt();

}  // namespace tuos
