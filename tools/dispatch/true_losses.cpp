#include "tools/dispatch/true_losses.hpp"

#include <algorithm>
#include <utility>
#include "domain/errors.hpp"

namespace tuos {
namespace {

constexpr int free_rounds = 8;

bool is_tempted(const Path& path, const std::vector<double>& prices) {
  return path.resistance > 0 && prices[path.from] + prices[path.to] <= negligible;
}

}  // namespace

bool TrueLosses::any_tempted(const std::vector<double>& prices) const {
  return std::ranges::any_of(model_.market.network->paths, [&](const Path& path) { return is_tempted(path, prices); });
}

bool TrueLosses::is_true(std::size_t path, const std::vector<double>& values) const {
  const Path& line = model_.market.network->paths[path];
  const Columns pieces = model_.paths[path].pieces;
  double loss = 0;
  for (int i = 0; i < pieces.count; ++i) loss += line.slope(i % (pieces.count / 2)) * values[pieces.first + i];
  return pieces.count == 0 || std::abs(loss - line.loss_at(model_.flow(path, values))) <= negligible;
}

void TrueLosses::hold(std::size_t path, double flow) {
  const Columns pieces = model_.paths[path].pieces;
  const int count = pieces.count / 2;

  Held& held = held_[path];
  if (rounds_ > free_rounds && flow > held.piece.most) held.window.least = held.piece.most;
  if (rounds_ > free_rounds && flow < held.piece.least) held.window.most = held.piece.least;
  // A flow at an end of the window takes the piece inside it. No piece is narrower than 1 MW.
  flow = std::clamp(flow, held.window.least + 0.25, held.window.most - 0.25);
  const int piece = model_.market.network->paths[path].piece_at(flow);
  held.flow = flow;
  const bool forward = flow >= 0;
  const auto mirrored = [&](Range range) { return forward ? range : Range{-range.most, -range.least}; };
  const double start = Path::piece_start(piece);
  held.piece = mirrored({start, piece + 1 == count ? unbounded : Path::piece_start(piece + 1)});
  const Range window = mirrored(held.window);
  for (int i = 0; i < pieces.count; ++i) {
    const int each = (i < count) == forward ? i % count : count;
    const double filled = each < piece ? each + 1 : 0;
    model_.program.columns[pieces.first + i] =
        each == piece ? Range{window.least - start, window.most - start} : Range{filled, filled};
  }
}

bool TrueLosses::accept(const std::vector<double>& values, const std::vector<double>& prices) {
  const std::vector<Path>& paths = model_.market.network->paths;
  std::vector<bool> untrue;
  for (std::size_t i = 0; i < paths.size(); ++i) untrue.push_back(!is_true(i, values));
  if (std::count(untrue.begin(), untrue.end(), true) == 0) return true;
  // After the free rounds, each round takes at least one piece from some line's window.
  int most_rounds = free_rounds + 1;
  for (const Path& path : paths) most_rounds += 2 * path.pieces();
  if (++rounds_ > most_rounds) throw Refusal("the losses did not settle");
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (untrue[i] || (is_tempted(paths[i], prices) && !held_.contains(i))) hold(i, model_.flow(i, values));
  }
  return false;
}

/// The pieces and windows may not fit together. The search then begins again nearer to zero flow, which always fits.
Solution TrueLosses::solve_again() {
  for (constexpr int most_fresh_starts = 100; fresh_starts_ < most_fresh_starts; ++fresh_starts_) {
    if (std::optional<Solution> found = solve_if_feasible(model_.program)) return std::move(*found);
    rounds_ = 0;
    for (const auto& [path, held] : std::exchange(held_, {})) hold(path, held.flow / 2);
  }
  throw Refusal("the losses did not settle");
}

}  // namespace tuos
