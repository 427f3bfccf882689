#include "billing/prudential/security_formulas.hpp"

namespace tuos {

const SecurityFormulas current_security_formulas{};

}  // namespace tuos
