// A small completion under tight limits, made thousands of times a second; words/attempt.py states the same
// procedure and counts the same work. It keeps no index but a trie, so there is nothing to set up.
#include <pybind11/stl.h>

#include <algorithm>
#include <queue>
#include <tuple>

#include "bind_words.hpp"
#include "bindings.hpp"
#include "ordering.hpp"

namespace py = pybind11;

namespace rw {
namespace {

struct Limits {
  std::size_t rules, length, work;
};

class Attempt {
 public:
  Attempt(std::size_t letters, Ordering ordering, Limits limits)
      : letters_(letters), ordering_(std::move(ordering)), limits_(limits), trie_(letters) {}

  void relate(WordView u, WordView v) { postpone(keep(u), keep(v)); }

  bool run() {
    while (!queue_.empty()) {
      if (work_ > limits_.work) return false;
      const Task task = queue_.top();
      queue_.pop();
      if (!load(task)) continue;
      if (!reduce(u_) || !reduce(v_)) return false;
      if (u_ == v_) continue;
      const std::size_t size = std::max(u_.size(), v_.size());
      if (size > task.size) {
        relate(u_, v_);
        continue;
      }
      if (size > limits_.length) return false;
      if (ordering_.greater(v_, u_)) u_.swap(v_);
      if (!admit() || live_.size() > limits_.rules) return false;
    }
    return true;
  }

  std::size_t work() const { return work_; }

  template <class Visit>
  void each_rule(Visit visit) const {
    for (const std::uint32_t id : live_) visit(view(rules_[id].left), view(rules_[id].right));
  }

 private:
  struct Text {
    std::uint32_t start, size;
  };
  struct Rule {
    Text left, right;
    std::size_t leaf;  // its place in the trie
    bool live = true;
  };
  // Two rules that overlap in `shared` letters; or, if that is 0, the equation numbered `first`.
  struct Task {
    std::uint32_t size, serial, first, second, shared;
    bool operator<(const Task& other) const { return std::tie(size, serial) > std::tie(other.size, other.serial); }
  };

  WordView view(Text text) const { return WordView(texts_).subspan(text.start, text.size); }

  Text keep(WordView word) {
    const Text text{std::uint32_t(texts_.size()), std::uint32_t(word.size())};
    texts_.insert(texts_.end(), word.begin(), word.end());
    return text;
  }

  void postpone(Text u, Text v) {
    queue_.push({std::max(u.size, v.size), serial_++, std::uint32_t(equations_.size()), 0, 0});
    equations_.emplace_back(u, v);
  }

  static void join(Word& word, WordView head, WordView tail = {}) {
    word.assign(head.begin(), head.end());
    word.insert(word.end(), tail.begin(), tail.end());
  }

  // Puts the task's equation in `u_` and `v_`, unless it is not needed.
  bool load(const Task& task) {
    if (task.shared == 0) {
      join(u_, view(equations_[task.first].first));
      join(v_, view(equations_[task.first].second));
      return true;
    }
    const Rule &first = rules_[task.first], &second = rules_[task.second];
    if (!first.live || !second.live) return false;
    const WordView left = view(first.left), tail = view(second.left).subspan(task.shared);
    work_ += tail.size();
    join(u_, left, tail);
    for (std::size_t end = left.size() + 1; end < u_.size(); ++end)
      if (ending(u_.data() + 1, u_.data() + end)) return false;
    join(u_, view(first.right), tail);
    join(v_, left.first(left.size() - task.shared), view(second.right));
    return true;
  }

  // The rule whose left side ends the word, if any.
  const Rule* ending(const Letter* begin, const Letter* end) const {
    std::int32_t node = 0;
    while (end != begin) {
      node = trie_[node + *--end];
      if (node <= 0) return node ? &rules_[~node] : nullptr;
    }
    return nullptr;
  }

  bool reduce(Word& word) {
    unread_.assign(word.rbegin(), word.rend());
    word.clear();
    while (!unread_.empty()) {
      word.push_back(unread_.back());
      unread_.pop_back();
      ++work_;
      if (const Rule* const rule = ending(word.data(), word.data() + word.size())) {
        if (work_ + unread_.size() > limits_.work) return false;
        word.resize(word.size() - rule->left.size);
        for (std::size_t i = rule->right.size; i-- > 0;) unread_.push_back(texts_[rule->right.start + i]);
      }
    }
    return true;
  }

  bool contains(Text text, Text factor) const {
    return text.size >= factor.size && !std::ranges::search(view(text), view(factor)).empty();
  }

  // Makes a rule of `u_` and `v_`, keeps the others reduced, and queues its overlaps.
  bool admit() {
    const Text left = keep(u_), right = keep(v_);
    std::erase_if(live_, [&](std::uint32_t id) {
      Rule& old = rules_[id];
      if (!contains(old.left, left)) return false;
      old.live = false;
      trie_[old.leaf] = 0;
      postpone(old.left, old.right);
      return true;
    });
    const auto added = std::uint32_t(rules_.size());
    rules_.push_back({left, right, plant(view(left), added)});
    live_.push_back(added);
    for (const std::uint32_t id : live_) {
      if (contains(rules_[id].right, left)) {
        join(u_, view(rules_[id].right));
        if (!reduce(u_)) return false;
        rules_[id].right = keep(u_);
      }
      overlap(added, id);
      if (id != added) overlap(id, added);
    }
    return true;
  }

  std::size_t plant(WordView left, std::uint32_t id) {
    std::size_t node = 0;
    for (std::size_t i = left.size() - 1; i > 0; --i) {
      if (trie_[node + left[i]] == 0) {
        trie_[node + left[i]] = std::int32_t(trie_.size());
        trie_.resize(trie_.size() + letters_);
      }
      node = trie_[node + left[i]];
    }
    trie_[node + left[0]] = ~std::int32_t(id);
    return node + left[0];
  }

  void overlap(std::uint32_t first, std::uint32_t second) {
    const WordView u = view(rules_[first].left), v = view(rules_[second].left);
    const std::size_t shorter = std::min(u.size(), v.size());
    work_ += shorter;
    for (std::uint32_t shared = 1; shared < shorter; ++shared) {
      const Letter* const end = u.data() + u.size() - shared;
      std::size_t same = 0;
      while (same < shared && end[same] == v[same]) ++same;
      if (same == shared) queue_.push({std::uint32_t(u.size() + v.size() - shared), serial_++, first, second, shared});
    }
  }

  std::size_t letters_;
  Ordering ordering_;
  Limits limits_;
  // Left sides, last letter first. An entry is 0 for none, the start of a node, or the complement of a rule.
  std::vector<std::int32_t> trie_;
  Word texts_;
  std::vector<Rule> rules_;
  std::vector<std::uint32_t> live_;
  std::vector<std::pair<Text, Text>> equations_;
  std::priority_queue<Task> queue_;
  std::uint32_t serial_ = 0;
  std::size_t work_ = 0;
  Word u_, v_, unread_;
};

py::tuple attempt_completion(std::size_t letters, const std::vector<std::pair<py::str, py::str>>& relations,
                             const std::string& ordering, std::vector<std::uint32_t> values, std::size_t max_rules,
                             std::size_t max_length, std::size_t max_work) {
  if (letters > max_alphabet) throw py::value_error("the alphabet is too large");
  Attempt attempt(letters, {ordering, std::move(values), letters}, {max_rules, max_length, max_work});
  for (const auto& [u, v] : relations) attempt.relate(to_word(u, letters), to_word(v, letters));
  const bool done = attempt.run();
  py::list rules;
  attempt.each_rule([&](WordView u, WordView v) { rules.append(py::make_tuple(to_str(u), to_str(v))); });
  return py::make_tuple(done, attempt.work(), rules);
}

}  // namespace

void bind_attempt(py::module_& module) { module.def("attempt_completion", &attempt_completion); }

}  // namespace rw
