#pragma once

#include <initializer_list>
#include <string>

#include "domain/units.hpp"

namespace tuos {

/// Needs cells that no CSV reader would want quoted.
void put_row(std::string& out, std::initializer_list<std::string_view> cells, std::string_view ending = "\n");
std::string meter_text(Energy energy);

/// Never replaces a file with other content, which may be someone's real data.
void write_new(const std::string& path, std::string_view bytes);

}  // namespace tuos
