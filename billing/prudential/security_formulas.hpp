#pragma once

namespace tuos {

/// The rules of exposure, security and notices that differ between calculation versions.
struct SecurityFormulas {};

extern const SecurityFormulas current_security_formulas;

}  // namespace tuos
