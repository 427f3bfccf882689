#pragma once

#include "domain/platform/processor.hpp"
