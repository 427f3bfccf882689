#pragma once

#include <string_view>

#include "domain/interval.hpp"

namespace tuos {

/// Whether any row of a block has a value in these slots. It unpacks nothing.
bool block_covers(std::string_view bytes, const SlotSet& slots);

}  // namespace tuos
