#pragma once

#include "tools/dispatch/formulation.hpp"

namespace tuos {

/// Where power is worth nothing or less, a linear programme fills the steep pieces of a loss curve first, and so wastes
/// power that no real line could. Such a line is held to the straight piece that its flow lies in.
class TrueLosses {
 public:
  explicit TrueLosses(Formulation& model) : model_(model) {}

  /// Whether some line would waste power at these prices.
  bool any_tempted(const std::vector<double>& prices) const;
  /// Returns whether every loss is true already. If not, it changes the programme, which must be solved again.
  bool accept(const std::vector<double>& values, const std::vector<double>& prices);
  Solution solve_again();

 private:
  struct Held {
    double flow = 0;  ///< At which it was last held.
    Range piece;      ///< The flows at its ends.
    Range window;     ///< It narrows if the flow keeps jumping between pieces, so that the search ends.
  };

  bool is_true(std::size_t path, const std::vector<double>& values) const;
  void hold(std::size_t path, double flow);

  Formulation& model_;
  std::map<std::size_t, Held> held_;
  int rounds_ = 0;
  int fresh_starts_ = 0;
};

}  // namespace tuos
