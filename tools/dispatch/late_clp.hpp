#pragma once

#include <coin/Clp_C_Interface.h>

#include "tools/io/system/late_library.hpp"

namespace tuos {

TUOS_LATE(TUOS_CLP, Clp_copyinStatus);
TUOS_LATE(TUOS_CLP, Clp_deleteModel);
TUOS_LATE(TUOS_CLP, Clp_dual);
TUOS_LATE(TUOS_CLP, Clp_getColSolution);
TUOS_LATE(TUOS_CLP, Clp_getReducedCost);
TUOS_LATE(TUOS_CLP, Clp_getRowActivity);
TUOS_LATE(TUOS_CLP, Clp_getRowPrice);
TUOS_LATE(TUOS_CLP, Clp_isProvenPrimalInfeasible);
TUOS_LATE(TUOS_CLP, Clp_loadProblem);
TUOS_LATE(TUOS_CLP, Clp_newModel);
TUOS_LATE(TUOS_CLP, Clp_primal);
TUOS_LATE(TUOS_CLP, Clp_scaling);
TUOS_LATE(TUOS_CLP, Clp_secondaryStatus);
TUOS_LATE(TUOS_CLP, Clp_setLogLevel);
TUOS_LATE(TUOS_CLP, Clp_status);
TUOS_LATE(TUOS_CLP, Clp_statusArray);

}  // namespace tuos
