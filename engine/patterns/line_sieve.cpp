#include "engine/patterns/line_sieve.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <map>

#include "engine/patterns/automaton.hpp"

namespace parse {
namespace {

constexpr std::size_t byte_count = 256;
constexpr std::size_t most_sieve_states = 256;
constexpr std::uint8_t line_start = 0;
constexpr std::uint8_t accepted = 1;  // until the line ends
constexpr std::size_t stretches = 6;
constexpr std::size_t most_sifted = std::size_t{16} << 10U;

// The states of the automaton that a match may be in, in order.
using Subset = std::vector<std::size_t>;

class SubsetBuilder {
 public:
  SubsetBuilder(const Automaton& automaton, bool binary) : automaton_(automaton), binary_(binary) {}

  Subset after(const Subset& before, std::size_t byte) const {
    constexpr unsigned all_assertions = ~0U;
    std::vector<bool> seen(automaton_.states.size());
    Subset next;
    automaton_.add_reachable(automaton_.start, all_assertions, seen, next);
    for (const std::size_t state : before) {
      if (!takes(state, byte)) continue;
      automaton_.add_reachable(automaton_.states[state].next, all_assertions, seen, next);
      // The character may have more bytes.
      if (is_part_of_character(byte)) automaton_.add_reachable(state, all_assertions, seen, next);
    }
    std::ranges::sort(next);
    return next;
  }

  // For each byte, the first that every element treats alike.
  std::array<std::size_t, byte_count> classes() const {
    std::map<std::vector<bool>, std::size_t> firsts;
    std::array<std::size_t, byte_count> found{};
    for (std::size_t byte = 0; byte < byte_count; ++byte) {
      std::vector<bool> takers{is_part_of_character(byte)};
      for (std::size_t state = 0; state < automaton_.states.size(); ++state) takers.push_back(takes(state, byte));
      found[byte] = firsts.try_emplace(std::move(takers), byte).first->second;
    }
    return found;
  }

 private:
  bool is_part_of_character(std::size_t byte) const { return !binary_ && byte >= 0x80; }
  bool takes(std::size_t state, std::size_t byte) const {
    const Outline* test = automaton_.states[state].test;
    if (test == nullptr || test->kind != Outline::Kind::element) return false;
    return is_part_of_character(byte) ? test->set.beyond_ascii() != CharSet::Share::none : test->set.low()[byte];
  }

  const Automaton& automaton_;
  const bool binary_;
};

bool accepts(const Subset& subset) { return !subset.empty() && subset.front() == Automaton::accepting; }

}  // namespace

LineSieve::LineSieve(const Outline& outline, bool binary) {
  const Automaton automaton(outline);
  const SubsetBuilder builder(automaton, binary);
  std::vector<Subset> subsets{builder.after({}, 0), {}};
  if (automaton.states.size() > Automaton::most_states || accepts(subsets[line_start])) return;
  std::map<Subset, State> numbers{{subsets[line_start], line_start}};
  const auto number_of = [&](const Subset& subset) {
    if (const auto known = numbers.find(subset); known != numbers.end()) return known->second;
    if (accepts(subset) || subsets.size() == most_sieve_states) return accepted;
    subsets.push_back(subset);
    return numbers[subset] = static_cast<State>(subsets.size() - 1);
  };
  const std::array<std::size_t, byte_count> classes = builder.classes();
  for (std::size_t state = 0; state < subsets.size(); ++state) {
    std::array<State, byte_count> row{};
    for (std::size_t byte = 0; byte < byte_count; ++byte) {
      row[byte] = state == accepted       ? accepted
                  : classes[byte] != byte ? row[classes[byte]]
                                          : number_of(builder.after(subsets[state], byte));
    }
    row['\n'] = line_start;
    steps_.insert(steps_.end(), row.begin(), row.end());
  }
  states_.resize(most_sifted);
}

void LineSieve::sift(std::string_view lines) {
  std::array<std::size_t, stretches + 1> starts{};
  std::size_t shortest = lines.size();
  for (std::size_t stretch = 1; stretch <= stretches; ++stretch) {
    starts[stretch] = std::min(lines.find('\n', lines.size() * stretch / stretches), lines.size() - 1) + 1;
    shortest = std::min(shortest, starts[stretch] - starts[stretch - 1]);
  }
  const auto step = [steps = steps_.data(), bytes = lines.data(), states = states_.data()](std::size_t state,
                                                                                           std::size_t position) {
    return std::size_t{states[position] = steps[state * byte_count + static_cast<unsigned char>(bytes[position])]};
  };
  // Written out for each stretch, so that the states stay in registers.
  [&]<std::size_t... Stretch>(std::index_sequence<Stretch...>) {
    std::array<std::size_t, stretches> now{};
    const std::array firsts{starts[Stretch]...};
    for (std::size_t done = 0; done < shortest; ++done)
      ((now[Stretch] = step(now[Stretch], firsts[Stretch] + done)), ...);
    const auto finish = [&](std::size_t state, std::size_t stretch) {
      for (std::size_t position = starts[stretch] + shortest; position < starts[stretch + 1]; ++position)
        state = step(state, position);
    };
    (finish(now[Stretch], Stretch), ...);
  }
  (std::make_index_sequence<stretches>());
}

std::size_t LineSieve::find_line(std::string_view lines, std::size_t from) {
  for (; from < lines.size(); from = sifted_.end) {
    if (from < sifted_.begin || from >= sifted_.end) {
      const std::string_view next = lines.substr(from, most_sifted);
      const std::size_t size = from + next.size() == lines.size() ? next.size() : next.rfind('\n') + 1;
      // A long line is better left to a search that stops at its first match.
      if (size == 0) return from;
      sift(next.substr(0, size));
      sifted_ = {from, from + size};
    }
    const State* const first = states_.data() + (from - sifted_.begin);
    if (const void* found = std::memchr(first, accepted, sifted_.end - from))
      return from + static_cast<std::size_t>(static_cast<const State*>(found) - first);
  }
  return lines.size();
}

}  // namespace parse
