#pragma once

#include <memory>

#include "domain/interval.hpp"

namespace tuos {

/// A curve whose copies share their values until one is edited, for what most nodes have alike. It begins as zeros.
/// Copies of one curve must not be edited on different threads.
template <class T>
class SharedCurve {
 public:
  const T& operator[](int slot) const { return (*values_)[slot]; }
  const Curve<T>& values() const { return *values_; }

  /// Valid until this curve is next copied or assigned.
  Curve<T>& edit() {
    if (is_shared()) values_ = std::make_shared<Curve<T>>(*values_);
    return *values_;
  }

  bool is_shared() const { return values_.use_count() != 1; }
  /// True only for equal curves, but not for all of them.
  bool shares_with(const SharedCurve& other) const { return values_ == other.values_; }

 private:
  static inline Curve<T> zeros_{};
  /// Nobody owns the zeros, so they always count as shared.
  std::shared_ptr<Curve<T>> values_{std::shared_ptr<void>(), &zeros_};
};

}  // namespace tuos
