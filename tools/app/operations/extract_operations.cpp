#include "tools/app/operations/subjects.hpp"

namespace tuos {

std::vector<Operation> extract_operations() { return {}; }

}  // namespace tuos
