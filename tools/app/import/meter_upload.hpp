#pragma once

#include "tools/app/import/file_kind.hpp"

namespace tuos {

/// The format in which metering providers upload to the market.
FileKind meter_upload_kind();

}  // namespace tuos
