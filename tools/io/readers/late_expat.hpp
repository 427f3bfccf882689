#pragma once

#include <expat.h>

#include "tools/io/system/late_library.hpp"

namespace tuos {

TUOS_LATE(TUOS_EXPAT, XML_ErrorString);
TUOS_LATE(TUOS_EXPAT, XML_GetErrorCode);
TUOS_LATE(TUOS_EXPAT, XML_Parse);
TUOS_LATE(TUOS_EXPAT, XML_ParserCreate);
TUOS_LATE(TUOS_EXPAT, XML_ParserFree);
TUOS_LATE(TUOS_EXPAT, XML_SetCharacterDataHandler);
TUOS_LATE(TUOS_EXPAT, XML_SetEndElementHandler);
TUOS_LATE(TUOS_EXPAT, XML_SetStartDoctypeDeclHandler);
TUOS_LATE(TUOS_EXPAT, XML_SetStartElementHandler);
TUOS_LATE(TUOS_EXPAT, XML_SetUserData);
TUOS_LATE(TUOS_EXPAT, XML_StopParser);

}  // namespace tuos
