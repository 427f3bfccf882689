#include "tools/dev/generator/input_text.hpp"

#include "domain/errors.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

void put_row(std::string& out, std::initializer_list<std::string_view> cells, std::string_view ending) {
  for (const std::string_view cell : cells) out.append(cell).push_back(',');
  out.pop_back();
  out += ending;
}

std::string meter_text(Energy energy) { return format_decimal(energy.units / 1000, 6); }

void write_new(const std::string& path, std::string_view bytes) {
  if (!path_exists(path)) {
    write_file(path, bytes);
  } else if (read_file(path) != bytes) {
    throw Refusal("{} already exists with other content; give {} a new folder", path, input("out"));
  }
}

}  // namespace tuos
