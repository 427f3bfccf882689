#pragma once

#include <functional>
#include <span>
#include <string_view>

namespace tuos {

/// One row of a table as text. The cells last only for the call that is given them.
using RowCells = std::span<const std::string_view>;
using RowVisitor = std::function<void(RowCells)>;

}  // namespace tuos
