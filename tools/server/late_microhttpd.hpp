#pragma once

#include <microhttpd.h>

#include "tools/io/system/late_library.hpp"

namespace tuos {

TUOS_LATE(TUOS_MICROHTTPD, MHD_add_response_header);
TUOS_LATE(TUOS_MICROHTTPD, MHD_create_response_from_buffer);
TUOS_LATE(TUOS_MICROHTTPD, MHD_destroy_response);
TUOS_LATE(TUOS_MICROHTTPD, MHD_get_connection_info);
TUOS_LATE(TUOS_MICROHTTPD, MHD_get_connection_values_n);
TUOS_LATE(TUOS_MICROHTTPD, MHD_queue_response);
TUOS_LATE(TUOS_MICROHTTPD, MHD_quiesce_daemon);
TUOS_LATE(TUOS_MICROHTTPD, MHD_start_daemon);
TUOS_LATE(TUOS_MICROHTTPD, MHD_stop_daemon);

}  // namespace tuos
