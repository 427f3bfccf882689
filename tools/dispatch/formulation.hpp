#pragma once

#include "tools/dispatch/interval_market.hpp"
#include "tools/dispatch/linear_program.hpp"

namespace tuos {

/// Columns that follow each other.
struct Columns {
  int first = 0;
  int count = 0;

  double sum(const std::vector<double>& values) const;
};

/// One interval as a linear programme (Rules 3.6.1.3, 3.6.1.4), with where each thing is in it. Row i is the balance of
/// bus i. The market must outlive it.
class Formulation {
 public:
  enum class Limits : std::uint8_t {
    none,  ///< For the price without network limits.
    firm,  ///< It is smaller, and gives the same unless a line is worth more than its coefficient.
    soft
  };
  Formulation(const IntervalMarket& given, Limits limits);

  struct OfPath {
    int flow = 0;
    Columns over;      ///< Beyond the limit: forward, then back.
    Columns pieces;    ///< Of the loss curve: all forward, then all back.
    Columns insecure;  ///< Beyond its rating after its worst contingency.
  };
  struct OfUnit {
    Columns relief;
    Columns energy;
    ByReserve<Columns> reserves;
    std::vector<int> ramp_rows;
    std::vector<int> imposed_rows;
  };
  /// A violation variable (Rules 3.6.2).
  struct Soft {
    int column = 0;
    RunItem kind = RunItem::load_shed;
    std::size_t index = 0;  ///< Of the unit, the path, the requirement or the overriding constraint.
  };
  /// The order in which ties are shared.
  enum class Tier : std::uint8_t { energy, reserves, links };
  struct Share {
    int column = 0;
    Tier tier = Tier::energy;
    Range full;  ///< How much counts as full, in each direction.
  };

  double flow(std::size_t path, const std::vector<double>& values) const;
  std::vector<double> flows(const std::vector<double>& values) const;
  double output(std::size_t unit, const std::vector<double>& values) const;
  /// Few of the limits after contingencies ever bind, so the programme starts with none. This adds, for each line, the
  /// worst of those that the values reach or pass, and returns whether there was any. Once there is none, the values
  /// and their prices are those of the programme with every limit.
  bool watch_contingencies(const std::vector<double>& values);

  const IntervalMarket& market;
  LinearProgram program;
  std::vector<OfPath> paths;
  std::vector<OfUnit> units;
  std::vector<std::pair<ReserveMarket, int>> requirement_rows;  ///< Those above zero.
  std::vector<int> imposed_rows;                                ///< Negative for one that is left out.
  std::size_t first_limit_row = 0;  ///< From here on, the rows are capacities, ramps and overriding constraints.
  std::map<Watch, int> watch_rows;  ///< They come after all the others.
  std::vector<Soft> softs;
  std::vector<Share> shares;

 private:
  void add_path(std::size_t index, Limits limits);
  void add_unit(std::size_t index);
  void limit_unit(std::size_t index);
  void add_imposed(std::size_t index);
  void add_watch(const Watch& watch);
  Columns add_ladder(const Ladder& ladder, int row, Tier tier);
  int add_soft(RunItem kind, std::size_t index, double cost, double most = unbounded);
  void put(int row, Columns columns, double value);
  void put_flow(int row, std::size_t path, double value);
  /// Puts what can move of a unit's output in a row, and returns the rest.
  double put_output(int row, std::size_t unit);
};

}  // namespace tuos
