#pragma once

#include "tools/app/import/file_kind.hpp"

namespace tuos {

/// Reads the operator's capacity lists of one day or of many, each with its section of inactive resources if it has
/// one. The kind's columns are the day, the account, the resource and its capacity, in that order.
RowReader open_capacity(ParsedFile& file);

}  // namespace tuos
