#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>

namespace tuos {

/// Something wrong in an input file.
struct Problem {
  std::string file;
  long line = 0;  ///< Zero for the file as a whole.
  std::string column;
  std::string cause;

  auto operator<=>(const Problem&) const = default;
};

/// Gathers problems so that they can be reported together. Two are alike if they differ only in their places, names and
/// values. It counts them all, and reports a few of each sort, from as many files as it can.
class Problems {
 public:
  void add(Problem problem);
  void add(const Problems& more);
  std::size_t count() const { return count_; }
  /// The refusal begins with `outcome`, and ends with what to do once they are put right.
  void refuse_if_any(std::string_view outcome = "nothing was imported",
                     std::string_view then = "import all the files again") const;

 private:
  struct Sort {
    std::map<std::string, std::multiset<Problem>> first_by_file;
    std::size_t count = 0;

    void keep(Problem problem);
    std::multiset<Problem> samples() const;
  };

  /// Null if there are too many sorts to keep another.
  Sort* sort_of(const std::string& likeness);

  std::map<std::string, Sort> sorts_;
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
