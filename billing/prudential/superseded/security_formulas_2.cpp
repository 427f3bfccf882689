#include "billing/prudential/superseded/security_formulas_2.hpp"

namespace tuos {

const SecurityFormulas security_formulas_2{};

}  // namespace tuos
