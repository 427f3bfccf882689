#pragma once

#include "domain.hpp"

#include "projections/log_view.hpp"
#include "projections/treasury.hpp"
