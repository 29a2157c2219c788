#include "vector_completion.hpp"

#include "errands.hpp"

namespace rw {
namespace {

constexpr std::uint64_t steps_before_threads = 1'000'000;  // a few milliseconds
constexpr std::uint64_t steps_worth_sharing = 1000;

constexpr std::size_t largest_batch = 2048;
constexpr std::size_t mixed_batch = 256;      // from this size on, a batch takes no heavier pairs
constexpr std::size_t apart_in_a_batch = 48;  // the pairs that should fail to join

}  // namespace

template <class T>
VectorCompletion<T>::VectorCompletion(VectorOrdering ordering, Instructions instructions)
    : ordering_(std::move(ordering)), instructions_(instructions), width_(width_for<T>(letters())),
      rules_(letters(), instructions), columns_(letters()), given_(width_), cancellable_(width_), sides_(width_) {}

// The rest of the batch is reduced afresh, since how much of it was done is a matter of timing.
template <class T>
template <class Narrow>
VectorCompletion<T>::VectorCompletion(const VectorCompletion<Narrow>& narrower)
    : VectorCompletion(narrower.ordering_, narrower.instructions_) {
  for (Id id = 0; id < narrower.rules_.total(); ++id) rules_.push(narrower.rules_.left(id), narrower.rules_.right(id));
  const std::vector<Id> ids = narrower.columns_.ids(narrower.columns_.slots());
  for (const Id id : ids) columns_.push(id, rules_.left(id), ordering_.weight(rules_.left(id)));
  rules_.tree().rebuild(ids);
  paired_ = rule_count_ = narrower.rule_count_;
  queue_ = narrower.queue_;
  given_.resize(narrower.given_.size());
  for (std::size_t row = 0; row < given_.size(); ++row) std::copy_n(narrower.given_[row], letters(), given_[row]);
  for (const auto& pair : std::span(narrower.batch_).subspan(narrower.admitted_))
    batch_.push_back({pair.weight, pair.first, pair.second});
  sides_.resize(2 * batch_.size());
  tidy_ = narrower.tidy_;
  steps_ = narrower.steps_;
  helped_ = narrower.helped_;
}

template <class T>
void VectorCompletion<T>::load(const Exponents& exponents, T* w) const {
  if (exponents.size() != letters()) throw std::invalid_argument("a vector has the wrong length");
  std::ranges::transform(exponents, w, narrow<T>);
}

template <class T>
void VectorCompletion<T>::add(const Exponents& u, const Exponents& v) {
  const std::size_t row = given_.size();
  given_.resize(row + 2);
  load(u, given_[row]);
  load(v, given_[row + 1]);
  const std::int64_t weight = std::max(ordering_.weight(given_[row]), ordering_.weight(given_[row + 1]));
  queue_.push(Id(row / 2), {{weight, no_vector_rule}});
  allow_cancelling({}, false);
}

template <class T>
void VectorCompletion<T>::allow_cancelling(const std::vector<std::size_t>& cancellable, bool settles) {
  if (std::ranges::any_of(cancellable, [&](std::size_t letter) { return letter >= letters(); }))
    throw std::invalid_argument("a letter is outside the alphabet");
  cancellable_.resize(0);
  cancellable_.resize(!cancellable.empty());
  for (const std::size_t letter : cancellable) cancellable_[0][letter] = exponent_limit<T>;
  cancelling_settles_ = settles && !cancellable.empty();
}

template <class T>
void VectorCompletion<T>::run(std::size_t max_rules, Meter& meter, std::size_t threads) {
  Crew crew(threads);
  while (!done() && !meter.expired() && rule_count_ <= max_rules) {
    const std::size_t unpaired = columns_.slots() - paired_;
    if (reduced_ < batch_.size()) reduce_batch(crew, meter);
    else if (admitted_ < batch_.size() && rule_count_ + unpaired <= max_rules) admit(max_rules, meter);
    else if (unpaired > 0) form_pairs(crew, meter);
    else if (queue_.size() > 0) take_batch(meter);
    else tidy(crew, meter);
  }
}

template <class T>
std::vector<std::pair<const T*, const T*>> VectorCompletion<T>::rules() const {
  std::vector<std::pair<std::int64_t, Id>> weighed;
  for (const Id id : columns_.ids(paired_)) weighed.emplace_back(ordering_.weight(rules_.left(id)), id);
  std::ranges::sort(weighed, [&](const auto& a, const auto& b) {
    return ordering_.less(rules_.left(a.second), a.first, rules_.left(b.second), b.first);
  });
  std::vector<std::pair<const T*, const T*>> rules;
  for (const auto& [weight, id] : weighed) rules.emplace_back(rules_.left(id), rules_.right(id));
  return rules;
}

template <class T>
typename VectorCompletion<T>::Exponents VectorCompletion<T>::normal(const Exponents& w, Meter& meter) const {
  std::vector<T> word(width_);
  load(w, word.data());
  with_instructions(instructions_, [&](auto isa) { rules_.reduce(isa, word.data(), meter); });
  return Exponents(word.begin(), word.begin() + letters());
}

// Calls `visit(task, desk, meter)`, on the terms of `run_errands`.
template <class T>
template <class Visit>
void VectorCompletion<T>::spread(Crew& crew, std::size_t count, std::uint64_t& steps_each, Meter& meter,
                                 const Visit& visit) {
  const bool shared =
      crew.size() > 1 && steps_ >= steps_before_threads && (count - 1) * steps_each >= steps_worth_sharing;
  while (desks_.size() < (shared ? crew.size() : 1))
    desks_.emplace_back(new Desk{{ordering_, rules_, columns_}, VectorTable<T>(width_, 2)});
  const auto errand = [&](std::size_t task, std::size_t member, Meter& own) { visit(task, *desks_[member], own); };
  const std::uint64_t before = meter.steps();
  const std::size_t helped = shared ? run_errands(crew, count, meter, errand) : 0;
  for (std::size_t task = 0; !shared && task < count && !meter.expired(); ++task) errand(task, 0, meter);
  helped_ += helped;
  steps_ += meter.steps() - before;
  if (helped < count) steps_each = (steps_each + (meter.steps() - before) / (count - helped)) / 2;
}

// A pair that is taken early may miss a rule that would have joined it. So a batch is small beside the system, and
// goes on to heavier pairs only while it is very small.
template <class T>
void VectorCompletion<T>::take_batch(Meter& meter) {
  const std::size_t most = std::min(batch_limit_, rule_count_ / 2 + 1);
  const std::size_t least = std::min({most, rule_count_ / 8 + 1, mixed_batch});
  meter.reserve(sides_.growth(2 * most));
  sides_.make_room(2 * most);
  batch_.reserve(most);
  batch_.clear();
  reduced_ = admitted_ = 0;
  known_ = rules_.total();
  for (std::int64_t weight = 0; queue_.size() > 0 && batch_.size() < most;) {
    if (queue_.least_weight() > weight && batch_.size() >= least) break;
    weight = queue_.least_weight();
    queue_.pop(most - batch_.size(), [&](Id first, Id second) { batch_.push_back({weight, first, second}); });
  }
}

template <class T>
void VectorCompletion<T>::reduce_batch(Crew& crew, Meter& meter) {
  spread(crew, batch_.size() - reduced_, steps_to_reduce_, meter, [&](std::size_t task, Desk& desk, Meter& own) {
    const std::size_t at = reduced_ + task;
    Pair& pair = batch_[at];
    if (pair.state != Pair::waiting) return;
    T *const u = desk.words[0], *const v = desk.words[1];
    const bool joined = with_instructions(instructions_, [&](auto isa) { return resolves(isa, pair, u, v, own); });
    if (!joined) std::copy_n(u, 2 * width_, sides_[2 * at]);
    pair.state = joined ? Pair::joined : Pair::apart;
  });
  while (reduced_ < batch_.size() && batch_[reduced_].state != Pair::waiting) ++reduced_;
  if (reduced_ < batch_.size()) return;
  // The second stage is on one thread, and should have little to do.
  const auto apart = std::size_t(std::ranges::count(batch_, Pair::apart, &Pair::state));
  batch_limit_ = std::clamp(batch_.size() * apart_in_a_batch / (apart + 1), apart_in_a_batch, largest_batch);
}

// Whether a pair needs no rule. If it does, `u` and `v` are its sides, reduced.
template <class T>
template <class Isa>
bool VectorCompletion<T>::resolves(Isa isa, const Pair& pair, T* u, T* v, Meter& meter) const {
  meter.spend(32 + width_ / 4);
  const bool critical = pair.first != no_vector_rule;
  if (critical) {
    const T *const first = rules_.left(pair.first), *const second = rules_.left(pair.second);
    assign(v, width_, [=](std::size_t i) { return std::max(first[i], second[i]); });
    if (rules_.is_chained(isa, pair.first, pair.second, v)) return true;
    rules_.apply(isa, pair.first, v, u);
    rules_.apply(isa, pair.second, v, v);
  } else {
    std::copy_n(given_[2 * pair.second], width_, u);
    std::copy_n(given_[2 * pair.second + 1], width_, v);
  }
  return join(isa, u, v, critical, 0, meter);
}

// Reduces the two in turn, until they meet or neither moves. No rule before `since` applies to them as they come.
template <class T>
template <class Isa>
bool VectorCompletion<T>::join(Isa isa, T* u, T* v, bool critical, Id since, Meter& meter) const {
  struct Side {
    T* word;
    Id since;
    bool moves = true;
  } side{u, since}, other{v, since};
  for (std::size_t steps = 0;;) {
    if (equal(isa, u, v, width_)) return true;
    if (cancellable_.size() > 0 && cancel(isa, u, v) && critical && cancelling_settles_) return true;
    while (!(side.moves = rules_.step(isa, side.word, side.since, steps, meter))) {
      if (!other.moves) return false;
      std::swap(side, other);
    }
    side.since = 0;
    if (other.moves) std::swap(side, other);
  }
}

// Divides the two by their common factor in the cancellable letters. False if there is none.
template <class T>
template <class Isa>
bool VectorCompletion<T>::cancel(Isa, T* u, T* v) const {
  static constexpr T zeros[lanes<T>] = {};
  LaneBits shared = 0;
  for (std::size_t at = 0; at < width_; at += lanes<T>) {
    T common[lanes<T>], *const a = u + at, *const b = v + at;
    const T* const most = cancellable_[0] + at;
    assign(common, lanes<T>, [=](std::size_t i) { return std::min(std::min(a[i], b[i]), most[i]); });
    assign(a, lanes<T>, [&](std::size_t i) { return a[i] - common[i]; });
    assign(b, lanes<T>, [&](std::size_t i) { return b[i] - common[i]; });
    shared |= Isa::exceeding(common, zeros);
  }
  return shared;
}

// A pair that has grown heavier waits for its new turn. Only `lex` and tags let it grow.
template <class T>
void VectorCompletion<T>::admit(std::size_t max_rules, Meter& meter) {
  VectorTable<T>& words = desks_[0]->words;
  for (; admitted_ < batch_.size() && rule_count_ + columns_.slots() - paired_ <= max_rules; ++admitted_) {
    const Pair& pair = batch_[admitted_];
    if (pair.state == Pair::joined) continue;
    if (meter.expired()) return;
    T *u = words[0], *v = words[1];
    std::copy_n(sides_[2 * admitted_], 2 * width_, u);
    const bool critical = pair.first != no_vector_rule;
    if (with_instructions(instructions_, [&](auto isa) { return join(isa, u, v, critical, known_, meter); })) continue;
    const std::int64_t u_weight = ordering_.weight(u), v_weight = ordering_.weight(v);
    if (const std::int64_t weight = std::max(u_weight, v_weight); weight > pair.weight) {
      queue_.push(pair.second, {{weight, pair.first}});
      continue;
    }
    if (ordering_.less(u, u_weight, v, v_weight)) std::swap(u, v);
    meter.reserve(rules_.growth());
    const Id id = rules_.push(u, v);
    rules_.tree().insert(id);
    columns_.push(id, u, ordering_.weight(u));
    tidy_ = 0;
  }
}

template <class T>
void VectorCompletion<T>::form_pairs(Crew& crew, Meter& meter) {
  const std::size_t count = columns_.slots() - paired_;
  if (pairings_.size() < count) pairings_.resize(count);
  spread(crew, count, steps_to_pair_, meter, [&](std::size_t task, Desk& desk, Meter& own) {
    Pairing& pairing = pairings_[task];
    if (pairing.formed) return;
    with_instructions(instructions_, [&](auto isa) { desk.former.form(isa, paired_ + task, pairing, own); });
    // A pair's sides are multiples of its rules' right sides.
    if (cancelling_settles_) {
      std::erase_if(pairing.partners, [&](const PairQueue::Partner& partner) {
        std::copy_n(rules_.right(columns_.id(paired_ + task)), width_, desk.words[0]);
        std::copy_n(rules_.right(partner.rule), width_, desk.words[1]);
        return with_instructions(instructions_, [&](auto isa) { return cancel(isa, desk.words[0], desk.words[1]); });
      });
    }
    pairing.finish();
  });
  const std::span<Pairing> pairings(pairings_.data(), count);
  if (!std::ranges::all_of(pairings, &Pairing::formed)) return;
  for (Pairing& pairing : pairings) {
    queue_.push(columns_.id(paired_), pairing.partners);
    ++paired_;
    ++rule_count_;
    pairing.formed = false;
    // A retired rule keeps its queued pairs: the criteria count on them.
    for (const std::size_t slot : pairing.retired) {
      if (!columns_.vacate(slot)) continue;
      rules_.tree().erase(columns_.id(slot));
      --rule_count_;
    }
  }
  since_refit_ += count;
  if (2 * since_refit_ > rule_count_ + 32) refit();
}

template <class T>
void VectorCompletion<T>::refit() {
  const std::vector<Id> ids = columns_.ids(paired_);
  rules_.tree().rebuild(ids);
  since_refit_ = 0;
  if (ids.size() == paired_) return;
  columns_.clear();
  for (const Id id : ids) columns_.push(id, rules_.left(id), ordering_.weight(rules_.left(id)));
  paired_ = ids.size();
}

// Reduces the next right sides. They change only afterwards, since other threads are rewriting by them.
template <class T>
void VectorCompletion<T>::tidy(Crew& crew, Meter& meter) {
  if (paired_ > rule_count_) refit();
  const std::size_t count = std::min<std::size_t>(rule_count_ - tidy_, 1024);
  std::vector<char> reduced(count);
  sides_.make_room(count);
  spread(crew, count, steps_to_reduce_, meter, [&](std::size_t task, Desk& desk, Meter& own) {
    std::copy_n(rules_.right(columns_.id(tidy_ + task)), width_, desk.words[0]);
    with_instructions(instructions_, [&](auto isa) { rules_.reduce(isa, desk.words[0], own); });
    std::copy_n(desk.words[0], width_, sides_[task]);
    reduced[task] = true;
  });
  for (std::size_t task = 0; task < count && reduced[task]; ++task)
    std::copy_n(sides_[task], width_, rules_.right(columns_.id(tidy_++)));
}

template class VectorCompletion<std::int8_t>;
template class VectorCompletion<std::int16_t>;
template class VectorCompletion<std::int32_t>;
template VectorCompletion<std::int16_t>::VectorCompletion(const VectorCompletion<std::int8_t>&);
template VectorCompletion<std::int32_t>::VectorCompletion(const VectorCompletion<std::int16_t>&);

}  // namespace rw
