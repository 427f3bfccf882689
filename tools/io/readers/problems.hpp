#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <source_location>
#include <string>
#include <tuple>

#include "domain/advice.hpp"

namespace tuos {

/// The place in the code that found something wrong.
using Finder = std::source_location;

/// Something wrong in an input file.
struct Problem {
  Problem(std::string path, long at_line, std::string in_column, Message why, Finder found = Finder::current())
      : file(std::move(path)), line(at_line), column(std::move(in_column)), cause(std::move(why)), finder(found) {}

  std::string file;
  long line;  ///< Zero for the file as a whole.
  std::string column;
  Message cause;
  Finder finder;
  bool is_of_size = false;  ///< Something is larger than its stated limit.

  bool operator<(const Problem& other) const {
    return std::tie(file, line, column, cause) < std::tie(other.file, other.line, other.column, other.cause);
  }
};

/// Gathers problems so that they can be reported together. Two are of one sort if they have the same column and finder.
/// It counts them all, and reports a few of each sort, from as many files as it can.
class Problems {
 public:
  void add(Problem problem);
  void add(const Problems& more);
  std::size_t count() const { return count_; }
  bool has_one_of_size() const { return has_one_of_size_; }
  /// The refusal begins with `outcome`, and ends with what to do once they are put right.
  void refuse_if_any(std::string_view outcome = "nothing was imported",
                     const Message& then = "import all the files again") const;

 private:
  using Likeness = std::tuple<std::string, std::string_view, unsigned>;
  struct Sort {
    std::map<std::string, std::multiset<Problem>> first_by_file;
    std::size_t count = 0;

    void keep(Problem problem);
    std::multiset<Problem> samples() const;
  };

  /// Null if there are too many sorts to keep another.
  Sort* sort_of(const Likeness& likeness);

  std::map<Likeness, Sort> sorts_;
  std::size_t count_ = 0;
  bool has_one_of_size_ = false;
};

/// Ends the reading of one file, because nothing after this point can be trusted.
struct Unreadable {
  Unreadable(long at_line, Message why, Finder found = Finder::current())
      : line(at_line), cause(std::move(why)), finder(found) {}

  Problem in(const std::string& file) const {
    Problem problem{file, line, "", cause, finder};
    problem.is_of_size = is_of_size;
    return problem;
  }

  long line;
  Message cause;
  Finder finder;
  bool is_of_size = false;
};

/// A user's text, in quotes and cut to a length that suits a message.
std::string in_quotes(std::string_view text);

}  // namespace tuos
