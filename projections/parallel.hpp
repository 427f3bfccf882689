#pragma once

#include "domain/platform/threads.hpp"
