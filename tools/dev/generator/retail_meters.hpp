#pragma once

#include "tools/dev/generator/generate.hpp"

namespace tuos {

/// Writes the nodes and a day's readings of contestable customers. They lie evenly behind the market's loads, take
/// about a third of what those draw, and are billed to a few of the generators, as their retail suppliers.
void write_retail_meters(const InventedMarket& market, Date day, const GenerateRequest& request);

}  // namespace tuos
