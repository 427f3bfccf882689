#pragma once

#include <string>
#include <vector>

#include "tools/io/documents/table.hpp"
#include "tools/io/system/zip_writer.hpp"

namespace tuos {

/// Makes an .xlsx workbook whose bytes depend on its cells alone. Numbers are written digit for digit, which is why no
/// library that takes them as doubles is used. Text is always text, never a formula.
class WorkbookWriter {
 public:
  /// Adds the rows to the sheet of this name. A sheet that is full continues in another.
  void add(const std::string& name, const Table& table);
  std::string bytes(Packer packer = zip_of) const;

 private:
  struct Page {
    std::string name;
    int part = 1;
    std::vector<std::size_t> widths;
    std::size_t rows = 0;
    std::string xml;

    void put(const std::vector<std::string>& row, const std::vector<TableColumn>* columns);
    std::string document() const;
  };

  Page& page_for(const std::string& name, const std::vector<TableColumn>& columns);
  void list_parts(const AddMember& add_part) const;

  std::vector<Page> pages_;
};

}  // namespace tuos
