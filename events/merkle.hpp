#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "events/sha256.hpp"

// The Merkle tree of RFC 6962, section 2.1. Leaves are indexed from 0 here: a leaf's index is its position less one.

namespace tuos {

Hash hash_children(const Hash& left, const Hash& right);

/// Gives the hash of the perfect subtree of `size` leaves that ends before leaf `end`.
/// `size` is a power of two that divides `end`.
using SubtreeHashes = std::function<Hash(std::uint64_t end, std::uint64_t size)>;

/// The largest perfect subtree that ends before leaf `end` has this many leaves.
constexpr std::uint64_t largest_subtree(std::uint64_t end) { return end & (0 - end); }

/// The right edge of a tree: all it takes to append leaves and to give the root.
class Frontier {
 public:
  Frontier() = default;
  Frontier(std::uint64_t size, const SubtreeHashes& subtrees);

  /// Returns the hash of the largest perfect subtree that ends with this leaf.
  const Hash& append(Hash leaf);
  std::uint64_t size() const { return size_; }
  Hash root() const;
  /// The roots of the perfect subtrees that make up the tree, largest first.
  const std::vector<Hash>& peaks() const { return peaks_; }

 private:
  std::uint64_t size_ = 0;
  std::vector<Hash> peaks_;
};

/// Every perfect subtree of a tree, in memory, for making many proofs.
class WholeTree {
 public:
  void append(Hash leaf);
  SubtreeHashes subtrees() const;

 private:
  std::vector<std::vector<Hash>> levels_;
};

using Proof = std::vector<Hash>;

/// Needs index < size.
Proof prove_inclusion(std::uint64_t index, std::uint64_t size, const SubtreeHashes& subtrees);
/// Needs 0 < old_size <= size.
Proof prove_consistency(std::uint64_t old_size, std::uint64_t size, const SubtreeHashes& subtrees);

bool verify_inclusion(std::uint64_t index, std::uint64_t size, const Hash& leaf, const Proof& proof, const Hash& root);
/// False for an old size of zero, of which nothing can be proved.
bool verify_consistency(std::uint64_t old_size, std::uint64_t size, const Hash& old_root, const Hash& root,
                        const Proof& proof);

}  // namespace tuos
