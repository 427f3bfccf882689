#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace tuos {

/// Something wrong in an input file.
struct Problem {
  std::string file;
  long line = 0;  ///< Zero for the file as a whole.
  std::string column;
  std::string cause;

  auto operator<=>(const Problem&) const = default;
};

/// Gathers problems so that they can be reported together. It counts them all and keeps the first by file and line.
class Problems {
 public:
  void add(Problem problem);
  void add(const Problems& more);
  std::size_t count() const { return count_; }
  void refuse_if_any();

 private:
  void keep_first();

  std::vector<Problem> kept_;
  std::size_t count_ = 0;
};

/// Ends the reading of one file, because nothing after this point can be trusted.
struct Unreadable {
  long line = 0;
  std::string cause;
};

/// A user's text, in quotes and cut to a length that suits a message.
std::string in_quotes(std::string_view text);

}  // namespace tuos
