#include "index.hpp"

#include <bit>
#include <numeric>

namespace rw {

std::uint64_t rebuild_cost(const Index& index, std::size_t batch) {
  const Automaton& automaton = index.automaton;
  const std::size_t row = automaton.is_dense() ? automaton.letter_count() : 1;
  return 5 * batch * std::bit_width(batch) + 21 * std::uint64_t{index.rules.size()} + index.rules.letter_count() / 5 +
         (10 + row / 8) * automaton.node_count();
}

std::vector<RuleId> order_by_length(const Index& index) {
  constexpr std::size_t classes = 256;  // longer left sides are taken as they come
  const auto class_of = [&](RuleId id) { return std::min(index.rules.left(id).size(), classes - 1); };
  std::size_t starts[classes + 1] = {};
  for (RuleId id = 0; id < index.rules.size(); ++id) starts[class_of(id) + 1] += index.automaton.uses(id);
  std::partial_sum(std::begin(starts), std::end(starts), starts);
  std::vector<RuleId> order(index.automaton.rule_count());
  for (RuleId id = 0; id < index.rules.size(); ++id)
    if (index.automaton.uses(id)) order[starts[class_of(id)]++] = id;
  return order;
}

std::vector<RuleId> reducible_right_sides(const Index& index, Round since, Crew& crew, Meter& meter) {
  constexpr std::size_t piece = 256, width = Automaton::scan_width;
  const RuleTable& rules = index.rules;
  std::vector<std::uint8_t> reducible(rules.size());
  crew.split(0, rules.size(), piece, meter, [&](std::size_t first, std::size_t end, Meter& own) {
    for (auto id = RuleId(first); id < end;) {
      RuleId ids[width] = {};
      WordView words[width];
      std::size_t count = 0, letters = 0;
      for (; id < end && count < width; ++id)
        if (index.automaton.uses(id) && rules.history(id).born >= since) {
          ids[count] = id;
          letters += (words[count++] = rules.right(id)).size();
        }
      for (unsigned found = index.automaton.reducible({words, count}); found != 0; found &= found - 1)
        reducible[ids[std::countr_zero(found)]] = true;
      own.spend(width + letters);
    }
  });
  std::vector<RuleId> ids;
  for (RuleId id = rules.size(); id-- > 0;)
    if (reducible[id]) ids.push_back(id);
  return ids;
}

}  // namespace rw
