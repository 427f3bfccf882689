#pragma once

#include "events/log_writer.hpp"

namespace tuos {

using Transaction = LogWriter;

}  // namespace tuos
