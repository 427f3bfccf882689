#pragma once

#include "domain/reference.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// The regulator's orders, each with what is released or cancelled of it.
Report list_orders(const Orders& recorded);

}  // namespace tuos
