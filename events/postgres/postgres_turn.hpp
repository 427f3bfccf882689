#pragma once

#include "events/postgres/postgres_log.hpp"

namespace tuos {

/// A transaction that holds the writer's lock, and streams its events by binary COPY.
class PostgresTurn : public WritersTurn {
 public:
  explicit PostgresTurn(const PostgresLog& log);

  const Frontier& base() const override { return base_; }
  std::optional<Event> keyed(const std::string& key) override;
  void put(const Event& event, const Hash& leaf, const Hash& subtree) override;
  void mark() override;
  void discard() override;
  std::string login() override;
  /// If the connection is lost meanwhile, it asks again whether the batch is there, and throws unless it is.
  void commit(const Head& head) override;

  /// The transaction's connection, on which everything put so far is visible.
  Connection& connection();

 private:
  void begin_copy();
  bool has_landed(const Head& head) const;

  const PostgresLog& log_;
  std::shared_ptr<Connection> connection_;
  Frontier base_;
  bool copying_ = false;
  std::size_t rows_in_statement_ = 0;
  std::string pending_;  ///< Rows not yet sent: at most one, unless it is copying.
};

}  // namespace tuos
