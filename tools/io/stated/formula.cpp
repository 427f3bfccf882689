#include "tools/io/stated/formula.hpp"

#include <algorithm>
#include <stdexcept>

namespace tuos {
namespace {

struct Evaluation {
  std::string_view rest;
  const std::function<Exact(std::string_view)>& figure;
  bool defined = true;

  bool take(std::string_view word) {
    rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
    if (!rest.starts_with(word)) return false;
    rest.remove_prefix(word.size());
    return true;
  }

  std::string_view take_up_to(std::size_t end) {
    const std::string_view part = rest.substr(0, end);
    rest.remove_prefix(part.size());
    return part;
  }

  Exact closed(Exact value, std::string_view mark) {
    if (!take(mark)) throw std::logic_error("a formula lacks " + std::string(mark));
    return value;
  }

  Exact factor() {
    if (take("-")) return -factor();
    if (take("(")) return closed(sum(), ")");
    if (take("{")) return closed(figure(take_up_to(rest.find('}'))), "}");
    if (const bool least = take("min("); least || take("max(")) {
      const Exact first = closed(sum(), ",");
      const Exact second = closed(sum(), ")");
      return least ? std::min(first, second) : std::max(first, second);
    }
    return {parse_decimal(take_up_to(rest.find_first_not_of("0123456789")), 0).units * Exact::one};
  }

  /// A product that is then divided is rounded only once.
  Exact product() {
    Exact value = factor();
    while (take("x")) {
      const Exact by = factor();
      const Exact divisor = take("/") ? factor() : Exact{Exact::one};
      defined = defined && !divisor.zero();
      if (defined) value = {scale_half_even(value.units, by.units, divisor.units)};
    }
    return value;
  }

  Exact sum() {
    Exact value = product();
    for (bool adds = take("+"); adds || take("-"); adds = take("+")) value += adds ? product() : -product();
    return value;
  }
};

}  // namespace

std::optional<Exact> evaluate(std::string_view formula, const std::function<Exact(std::string_view)>& figure) {
  Evaluation evaluation{formula, figure};
  const Exact value = evaluation.sum();
  if (!evaluation.rest.empty()) throw std::logic_error("a formula cannot be read at " + std::string(evaluation.rest));
  return evaluation.defined ? std::optional(value) : std::nullopt;
}

}  // namespace tuos
