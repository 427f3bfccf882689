#include "tools/app/gate/versions.hpp"

#include "domain/run.hpp"
#include "events/postgres/migrations.hpp"

namespace tuos {

std::string stored_versions() {
  return fmt::format("schema {}\ncalculation {}\n", migration_files().size(), current_calculation);
}

}  // namespace tuos
