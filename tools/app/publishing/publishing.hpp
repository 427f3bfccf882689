#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/app/publishing/public_files.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

struct PublishRequest {
  PublicScope scope;
  std::string folder;
  std::string key;  ///< The private key that is to sign a checkpoint, or empty.
  std::string reason;
};

/// Records a new version, unless the latest has the same files, and puts that version in the folder.
Report publish(const Session& session, const PublishRequest& request);

/// Every version that was recorded.
Report list_publications(const LogView& view);

}  // namespace tuos
