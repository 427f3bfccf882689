#pragma once

#include <string>

// What is made from the table of commands, so that it cannot fall behind them.

namespace tuos {

/// The manual page, in roff.
std::string manual_page();

/// A script for bash, which zsh can also load through bashcompinit.
std::string completion_script();

}  // namespace tuos
