#pragma once

#include "tools/io/documents/report.hpp"

namespace tuos {

/// An upload's receipt, with one more column: the signature of all the others.
Table signed_receipt(const Table& receipt, const std::string& private_key_path);

/// Checks a receipt as the site gave it, with no database. `upload_path` may name the file that it is to be for.
Report check_receipt(const std::string& path, const std::string& public_key_path, const std::string& upload_path);

}  // namespace tuos
