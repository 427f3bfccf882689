#pragma once

#include "events/json.hpp"
#include "tools/server/pages/visit.hpp"

namespace tuos {

/// A long table as the visitor has searched, filtered and sorted it, and one page of that.
class Listing {
 public:
  /// The visit and the table must outlive it.
  Listing(const Visit& visit, const Table& whole);

  static bool is_worth_it(const Table& table) { return table.rows().size() > 10; }

  /// On all its pages.
  const Table& matches() const { return matches_; }
  Table page() const { return matches_.slice(offset_, limit_); }
  /// For the template `listing`.
  Json controls() const;
  Json page_links() const;
  /// Where a column's heading leads, and "ascending", "descending" or nothing.
  std::pair<std::string, std::string> sorting_by(const std::string& column) const;

 private:
  bool is_wanted(const std::vector<std::string>& row) const;
  void sort(std::vector<std::size_t>& rows) const;
  std::string address_with(std::vector<Input> changed) const;

  const Visit& visit_;
  const Table& whole_;
  std::string sought_;
  std::map<std::size_t, std::set<std::string>> filters_;  ///< The values of each column that has only a few.
  Table matches_;
  std::size_t offset_ = 0;
  std::size_t limit_ = 200;
};

/// The sum of a column of decimals.
std::string sum_of_column(const Table& table, std::size_t column);

}  // namespace tuos
