#pragma once

#include "tools/io/system/zip_writer.hpp"

namespace tuos {

/// An issued run's export never changes, so its calculation version decides how the export is packed.
struct RunPackers {
  explicit RunPackers(int calculation);

  Packer workbook;
  Packer statement_files;  ///< For the zip of one statement's files.
};

}  // namespace tuos
