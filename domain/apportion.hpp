#pragma once

#include <vector>

#include "domain/wide.hpp"

namespace tuos {

/// Shares `total` in proportion to `weights` by largest remainder, so that the shares add up to it exactly.
/// Ties go to the earlier entry: callers list their parties by name. Needs weights >= 0, not all zero.
std::vector<Wide> apportion(Wide total, const std::vector<Wide>& weights);

}  // namespace tuos
