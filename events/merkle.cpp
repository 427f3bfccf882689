#include "events/merkle.hpp"

#include <algorithm>
#include <bit>

namespace tuos {
namespace {

/// A run of leaves beside the path from the root to some node.
struct Sibling {
  std::uint64_t begin;
  std::uint64_t end;
  bool on_left;
};

/// The siblings, lowest first, of the node that ends before leaf `end`: the leaf itself, or else the highest such node.
std::vector<Sibling> path_to(std::uint64_t end, std::uint64_t size, bool down_to_leaf) {
  std::vector<Sibling> path;
  for (std::uint64_t low = 0, high = size; down_to_leaf ? high - low > 1 : high != end;) {
    const std::uint64_t split = low + std::bit_floor(high - low - 1);
    if (end <= split) {
      path.push_back({split, high, false});
      high = split;
    } else {
      path.push_back({low, split, true});
      low = split;
    }
  }
  std::reverse(path.begin(), path.end());
  return path;
}

Hash hash_of_run(std::uint64_t begin, std::uint64_t end, const SubtreeHashes& subtrees) {
  const std::uint64_t left = std::bit_floor(end - begin);
  if (begin + left == end) return subtrees(end, left);
  return hash_children(subtrees(begin + left, left), hash_of_run(begin + left, end, subtrees));
}

bool all_whole(const Proof& proof) {
  return std::ranges::all_of(proof, [](const Hash& hash) { return hash.size() == hash_size; });
}

}  // namespace

Hash hash_children(const Hash& left, const Hash& right) { return sha256({"\x01", left, right}); }

Frontier::Frontier(std::uint64_t size, const SubtreeHashes& subtrees) : size_(size) {
  for (std::uint64_t end = size; end > 0; end -= largest_subtree(end)) {
    peaks_.insert(peaks_.begin(), subtrees(end, largest_subtree(end)));
  }
}

const Hash& Frontier::append(Hash leaf) {
  for (int merges = std::countr_one(size_++); merges > 0; --merges) {
    leaf = hash_children(peaks_.back(), leaf);
    peaks_.pop_back();
  }
  return peaks_.emplace_back(std::move(leaf));
}

Hash Frontier::root() const {
  if (peaks_.empty()) return sha256({});
  Hash hash = peaks_.back();
  for (std::size_t i = peaks_.size() - 1; i-- > 0;) hash = hash_children(peaks_[i], hash);
  return hash;
}

void WholeTree::append(Hash leaf) {
  for (std::size_t level = 0;; ++level) {
    if (level == levels_.size()) levels_.emplace_back();
    std::vector<Hash>& row = levels_[level];
    row.push_back(leaf);
    if (row.size() % 2 == 1) return;
    leaf = hash_children(row[row.size() - 2], row.back());
  }
}

SubtreeHashes WholeTree::subtrees() const {
  return
      [this](std::uint64_t end, std::uint64_t size) { return levels_.at(std::countr_zero(size)).at(end / size - 1); };
}

Proof prove_inclusion(std::uint64_t index, std::uint64_t size, const SubtreeHashes& subtrees) {
  Proof proof;
  for (const Sibling& run : path_to(index + 1, size, true)) proof.push_back(hash_of_run(run.begin, run.end, subtrees));
  return proof;
}

Proof prove_consistency(std::uint64_t old_size, std::uint64_t size, const SubtreeHashes& subtrees) {
  Proof proof;
  if (old_size == size) return proof;
  if (!std::has_single_bit(old_size)) proof.push_back(subtrees(old_size, largest_subtree(old_size)));
  for (const Sibling& run : path_to(old_size, size, false)) proof.push_back(hash_of_run(run.begin, run.end, subtrees));
  return proof;
}

bool verify_inclusion(std::uint64_t index, std::uint64_t size, const Hash& leaf, const Proof& proof, const Hash& root) {
  if (index >= size || leaf.size() != hash_size || !all_whole(proof)) return false;
  const std::vector<Sibling> path = path_to(index + 1, size, true);
  if (proof.size() != path.size()) return false;
  Hash hash = leaf;
  for (std::size_t i = 0; i < path.size(); ++i) {
    hash = path[i].on_left ? hash_children(proof[i], hash) : hash_children(hash, proof[i]);
  }
  return hash == root;
}

bool verify_consistency(std::uint64_t old_size, std::uint64_t size, const Hash& old_root, const Hash& root,
                        const Proof& proof) {
  if (old_size == 0 || old_size > size || !all_whole(proof)) return false;
  if (old_size == size) return proof.empty() && old_root == root;
  const std::vector<Sibling> path = path_to(old_size, size, false);
  // An old tree that is perfect is itself the first node of the path, and the proof leaves it out.
  const bool perfect = std::has_single_bit(old_size);
  if (proof.size() != path.size() + (perfect ? 0 : 1)) return false;
  auto next = proof.begin();
  Hash old_hash = perfect ? old_root : *next++;
  Hash hash = old_hash;
  for (const Sibling& sibling : path) {
    if (sibling.on_left) old_hash = hash_children(*next, old_hash);
    hash = sibling.on_left ? hash_children(*next, hash) : hash_children(hash, *next);
    ++next;
  }
  return old_hash == old_root && hash == root;
}

}  // namespace tuos
