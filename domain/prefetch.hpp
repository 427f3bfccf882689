#pragma once

#include "domain/platform/prefetch.hpp"
