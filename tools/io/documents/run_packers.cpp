#include "tools/io/documents/run_packers.hpp"

#include "tools/io/system/superseded/zip_1.hpp"

namespace tuos {

RunPackers::RunPackers(int calculation)
    : workbook(calculation <= 1 ? calculation_1::zip_of : zip_of),
      statement_files(calculation <= 2 ? calculation_1::zip_of : zip_of) {}

}  // namespace tuos
