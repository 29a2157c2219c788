// The shortlex least word of each element of a finished table, and the rules that the other edges give.
#pragma once

#include "coset_graph.hpp"

namespace rw::cosets {

class SpanningTree {
 public:
  using Spelling = std::vector<std::uint32_t>;

  // `columns` has the column of each letter.
  SpanningTree(const Graph& graph, Path columns) : graph_(graph), columns_(std::move(columns)) {
    nodes_.resize(graph.rows() + 1);
    reached_.reserve(graph.live());
    reached_.push_back(graph.base());
  }

  bool done() const { return spanned_ == reached_.size(); }
  std::size_t rule_count() const { return rule_count_; }

  // Breadth first, for about `work` steps.
  void grow(std::int64_t work) {
    for (; work > 0 && !done(); work -= 1 + 4 * std::int64_t(columns_.size())) {
      const Coset c = reached_[spanned_++];
      for (std::uint32_t letter = 0; letter < columns_.size(); ++letter) {
        const Coset target = step(c, letter);
        if (target == graph_.base() || node(target).prefix) {
          rule_count_ += suffix_is_least(c, letter);
        } else {
          nodes_[target / graph_.width()] = {c, c == graph_.base() ? c : step(node(c).suffix, letter), letter};
          reached_.push_back(target);
        }
      }
    }
  }

  void spell(Coset c, Spelling& word) const {
    word.clear();
    for (; c != graph_.base(); c = node(c).prefix) word.push_back(node(c).letter);
    std::reverse(word.begin(), word.end());
  }

  // Ascending by left side.
  template <class Visit>
  void for_each_rule(Visit visit) const {
    Spelling left, right;
    for (const Coset c : reached_)
      for (std::uint32_t letter = 0; letter < columns_.size(); ++letter) {
        if (on_tree(c, letter) || !suffix_is_least(c, letter)) continue;
        spell(c, left);
        left.push_back(letter);
        spell(step(c, letter), right);
        visit(left, right);
      }
  }

 private:
  // The elements of the least word without its last letter and without its first, and that last letter.
  struct Node {
    Coset prefix, suffix;
    std::uint32_t letter;
  };

  const Node& node(Coset c) const { return nodes_[c / graph_.width()]; }
  Coset step(Coset c, std::uint32_t letter) const { return graph_.at(c, columns_[letter]); }

  bool on_tree(Coset c, std::uint32_t letter) const {
    const Node& target = node(step(c, letter));
    return target.prefix == c && target.letter == letter;
  }

  // An edge off the tree is a rule of the reduced system just when this holds (Froidure and Pin).
  bool suffix_is_least(Coset c, std::uint32_t letter) const {
    return c == graph_.base() || on_tree(node(c).suffix, letter);
  }

  const Graph& graph_;
  Path columns_;
  std::vector<Node> nodes_;
  std::vector<Coset> reached_;
  std::size_t spanned_ = 0, rule_count_ = 0;
};

}  // namespace rw::cosets
