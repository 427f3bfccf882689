#include "tools/app/operations/subjects.hpp"

namespace tuos {

std::vector<Operation> publishing_operations() { return {}; }

}  // namespace tuos
