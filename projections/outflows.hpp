#pragma once

#include "projections/log_view.hpp"

namespace tuos {

/// The cautions for whatever these pending events of the books let go to a member: money, security or a debt.
std::vector<Message> outflow_cautions(const LogView& before, const std::vector<Event>& pending, Moment at);

}  // namespace tuos
