#include "merge.hpp"

#include <bit>
#include <ranges>

namespace rw {
namespace {

// A rule of the batch. The first letters of its left side, packed into a number, settle most comparisons.
struct Key {
  std::uint64_t prefix;
  std::size_t position;
};

std::uint64_t packed_prefix(WordView word, int bits) {
  std::uint64_t packed = 0;
  int free = 64;
  for (auto letter = word.begin(); letter != word.end() && free >= bits; ++letter)
    packed |= std::uint64_t{*letter} << (free -= bits);
  return packed;
}

std::strong_ordering compare_lexicographically(WordView u, WordView v) {
  const std::size_t shared = shared_prefix(u, v);
  return shared < std::min(u.size(), v.size()) ? u[shared] <=> v[shared] : u.size() <=> v.size();
}

// A merge sort. Repeated rules are dropped.
Buffer<Key> sorted_keys(const EquationList& batch, std::size_t letters, const Ordering& ordering, Crew& crew,
                        Meter& meter) {
  const auto precedes = [&](const Key& x, const Key& y) {
    if (x.prefix != y.prefix) return x.prefix < y.prefix;
    const Equation a = batch[x.position], b = batch[y.position];
    const auto order = compare_lexicographically(a.left, b.left);
    return order != 0 ? order < 0 : ordering.greater(b.right, a.right);
  };
  const int bits = std::max(1, int(std::bit_width(letters - 1)));
  const std::size_t size = batch.size();
  Buffer<Key> keys(size), merged(size);
  std::size_t run = std::clamp<std::size_t>(size / (2 * crew.size()) + 1, 64, 1 << 14);
  crew.split(0, size, run, meter, [&](std::size_t first, std::size_t end, Meter& own) {
    for (std::size_t at = first; at < end; ++at) keys[at] = {packed_prefix(batch[at].left, bits), at};
    std::sort(keys.data() + first, keys.data() + end, precedes);
    own.spend(64 * (end - first));
  });
  for (; run < size; run *= 2, keys.swap(merged))
    crew.split(0, size, 2 * run, meter, [&](std::size_t first, std::size_t end, Meter& own) {
      const Key *const from = keys.data(), *const middle = from + std::min(first + run, end);
      std::merge(from + first, middle, middle, from + end, merged.data() + first, precedes);
      own.spend(4 * (end - first));
    });
  keys.erase(std::unique(keys.begin(), keys.end(), std::not_fn(precedes)), keys.end());
  return keys;
}

// Where a piece of the old table meets the batch, and where the two go in the merged table.
struct Cut {
  std::size_t key;
  RuleTable::Extent place;
};

}  // namespace

void merge(const Index& old, const EquationList& batch, Round born, const Ordering& ordering, RuleTable& merged,
           Crew& crew, Meter& meter) {
  constexpr std::size_t piece = 256;
  const RuleTable& rules = old.rules;
  const Buffer<Key> keys = sorted_keys(batch, old.automaton.letter_count(), ordering, crew, meter);
  const auto goes_before = [&](const Key& key, std::size_t id) {
    return compare_lexicographically(batch[key.position].left, rules.left(RuleId(id))) < 0;
  };
  const auto keys_before = [&](std::size_t id) -> std::size_t {
    if (id == 0 || id >= rules.size()) return id == 0 ? 0 : keys.size();
    return std::ranges::partition_point(keys, [&](const Key& key) { return goes_before(key, id); }) - keys.begin();
  };
  // One place more than there are rules, so that an empty table has a piece too.
  const std::size_t places = std::size_t{rules.size()} + 1;
  std::vector<Cut> cuts((places + piece - 1) / piece + 1);

  crew.split(0, places, piece, meter, [&](std::size_t first, std::size_t end, Meter& own) {
    Cut cut{keys_before(end), {}};
    for (auto id = RuleId(first); id < std::min<std::size_t>(end, rules.size()); ++id)
      if (old.automaton.uses(id)) cut.place.add(rules.left(id), rules.right(id));
    for (std::size_t key = keys_before(first); key < cut.key; ++key)
      cut.place.add(batch[keys[key].position].left, batch[keys[key].position].right);
    cuts[first / piece + 1] = cut;
    own.spend(2 * cut.place.rules);
  });
  for (std::size_t at = 1; at < cuts.size(); ++at) cuts[at].place += cuts[at - 1].place;

  merged.resize(cuts.back().place, meter);
  crew.split(0, places, piece, meter, [&](std::size_t first, std::size_t end, Meter& own) {
    const Cut &start = cuts[first / piece], &stop = cuts[first / piece + 1];
    end = std::min<std::size_t>(end, rules.size());
    RuleTable::Extent place = start.place;
    auto id = RuleId(first);
    const auto copy_old_before = [&](std::size_t limit) {
      for (; id < limit; ++id)
        if (old.automaton.uses(id)) merged.put(place, rules.left(id), rules.right(id), rules.history(id));
    };
    for (const Key& key : std::span(keys).subspan(start.key, stop.key - start.key)) {
      const auto rest = std::views::iota(id, RuleId(end));
      const auto after = std::ranges::partition_point(rest, [&](RuleId other) { return !goes_before(key, other); });
      copy_old_before(id + (after - rest.begin()));
      merged.put(place, batch[key.position].left, batch[key.position].right, {born, {}});
    }
    copy_old_before(end);
    own.spend(16 * (place.rules - start.place.rules) + (place.letters - start.place.letters) / 16);
  });
}

}  // namespace rw
