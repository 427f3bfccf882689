#pragma once

#include "standard.hpp"

#include "domain/cash_records.hpp"
#include "domain/day_inputs.hpp"
#include "domain/errors.hpp"
#include "domain/reference.hpp"
#include "domain/run.hpp"
#include "domain/text.hpp"
