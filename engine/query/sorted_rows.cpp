#include "engine/query/sorted_rows.hpp"

#include <algorithm>
#include <numeric>

namespace parse::query {
namespace {

// A run is sorted in the processor's cache, and is long enough that the runs are few.
constexpr std::size_t longest_run = std::size_t{512} << 10U;
constexpr std::size_t fewest_rows_in_run = 256;

// An entry is a key and its row, each after its size.
std::string_view key_in(std::string_view entry) { return Unpacker(entry).take_text(); }

std::string_view first_entry(std::string_view entries) {
  Unpacker reader(entries);
  reader.take_text();
  reader.take_text();
  return {entries.data(), entries.size() - reader.rest().size()};
}

// The first bytes of an entry's key, its place among those with the same key, and whether the key is longer. Nearly
// every comparison is then of two numbers.
__extension__ using Rank = unsigned __int128;
constexpr std::size_t ranked_bytes = 12;
constexpr unsigned place_bits = 32;
constexpr Rank long_key = 1;
constexpr Rank last_rank = ~long_key;

// For the first of the entries.
[[gnu::always_inline]] inline Rank rank_of(std::string_view entries, std::size_t place) {
  const std::string_view key = key_in(entries);
  const auto big_endian = [](const char* bytes) {
    return Rank{__builtin_bswap64(load_word<std::uint64_t>(bytes))} << 64U |
           __builtin_bswap64(load_word<std::uint64_t>(bytes + 8));
  };
  std::array<char, sizeof(Rank)> padded{};
  const bool is_near_end = entries.data() + entries.size() - key.data() < std::ssize(padded);
  if (is_near_end) key.copy(padded.data(), padded.size());
  const Rank bytes = big_endian(is_near_end ? padded.data() : key.data());
  return (bytes & ~(~Rank{0} >> 8 * std::min(key.size(), ranked_bytes))) | 2 * place |
         (key.size() > ranked_bytes ? long_key : 0);
}

std::size_t place_in(Rank rank) { return static_cast<std::uint32_t>(rank) / 2; }

// No key is the start of another, so two short ones with the same first bytes are the same.
[[gnu::always_inline]] inline bool precedes(Rank one, Rank other, std::span<const std::string_view> entries) {
  if ((one & other & long_key) != 0 && (one ^ other) >> place_bits == 0) [[unlikely]] {
    if (const int keys = key_in(entries[place_in(one)]).compare(key_in(entries[place_in(other)])); keys != 0)
      return keys < 0;
  }
  return one < other;
}

// Keys often differ in only a few bytes, as numbers do. One counting pass for each of those is quicker than comparing.
void sort_ranks(BudgetVector<Rank>& ranks, std::span<const std::string_view> entries) {
  constexpr std::size_t most_passes = 8;
  Rank differing = 0;
  Rank all = 0;
  for (const Rank rank : ranks) {
    differing |= rank ^ ranks.front();
    all |= rank;
  }
  const auto byte_of = [](const Rank& rank, std::size_t offset) {
    static_assert(std::endian::native == std::endian::little);
    return reinterpret_cast<const unsigned char*>(&rank)[offset];
  };
  std::vector<std::size_t> offsets;
  for (std::size_t offset = place_bits / 8; offset < sizeof(Rank); ++offset) {
    if (byte_of(differing, offset) != 0) offsets.push_back(offset);
  }
  if ((all & long_key) != 0 || offsets.size() > most_passes)
    return std::sort(ranks.begin(), ranks.end(), [&](Rank one, Rank other) { return precedes(one, other, entries); });
  BudgetVector<Rank> sorted(ranks.size());
  for (const std::size_t offset : offsets) {
    std::array<std::size_t, 256> next{};
    for (const Rank& rank : ranks) ++next[byte_of(rank, offset)];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), std::size_t{0});
    for (const Rank& rank : ranks) sorted[next[byte_of(rank, offset)]++] = rank;
    ranks.swap(sorted);
  }
}

// Runs play in a knockout, in which each game remembers its loser. When the winner moves on to its next entry, only its
// own games are played again.
class Tournament {
 public:
  explicit Tournament(std::span<const BudgetString> runs)
      : rests_(runs.begin(), runs.end()), losers_(runs.size()), winner_(play(1)) {}

  // Empty at the end.
  std::string_view take() {
    if (winner_ == last_rank) return {};
    const std::size_t run = place_in(winner_);
    std::string_view& rest = rests_[run];
    const std::string_view entry = first_entry(rest);
    rest.remove_prefix(entry.size());
    __builtin_prefetch(rest.data() + std::min<std::size_t>(rest.size(), 128));
    Rank winner = next_of(run);
    for (std::size_t game = (run + rests_.size()) / 2; game > 0; game /= 2) {
      // Without a branch, since it goes either way.
      const Rank loser = losers_[game];
      const std::uint64_t swaps = precedes(loser, winner, rests_) ? ~std::uint64_t{0} : 0;
      const Rank difference = (winner ^ loser) & (Rank{swaps} << 64U | swaps);
      winner ^= difference;
      losers_[game] = loser ^ difference;
    }
    winner_ = winner;
    return entry;
  }

 private:
  Rank next_of(std::size_t run) const { return rests_[run].empty() ? last_rank : rank_of(rests_[run], run); }

  Rank play(std::size_t game) {
    if (game >= rests_.size()) return next_of(game - rests_.size());
    const Rank one = play(2 * game);
    const Rank other = play(2 * game + 1);
    losers_[game] = precedes(one, other, rests_) ? other : one;
    return one ^ other ^ losers_[game];
  }

  BudgetVector<std::string_view> rests_;
  BudgetVector<Rank> losers_;
  Rank winner_;
};

}  // namespace

void SortedRows::add(std::string_view key, const Row& row) {
  row_.clear();
  row_.add_row(row);
  open_.add_text(key);
  open_.add_text(row_.view());
  ++open_rows_;
  if (open_.size() >= longest_run || open_rows_ / 2 >= std::max(most_, fewest_rows_in_run)) end_run();
}

void SortedRows::end_run() {
  if (open_rows_ == 0) return;
  BudgetVector<std::string_view> entries(open_rows_);
  BudgetVector<Rank> ranks(open_rows_);
  std::string_view rest = open_.view();
  for (std::size_t place = 0; place < open_rows_; rest.remove_prefix(entries[place++].size())) {
    entries[place] = first_entry(rest);
    ranks[place] = rank_of(rest, place);
  }
  sort_ranks(ranks, entries);
  BudgetString run(open_.size(), '\0');
  char* end = run.data();
  for (const Rank rank : ranks) {
    const std::string_view entry = entries[place_in(rank)];
    copy_bytes(std::exchange(end, end + entry.size()), entry);
  }
  open_.clear();
  add_run(std::move(run), std::exchange(open_rows_, 0));
}

void SortedRows::add_run(BudgetString run, std::size_t rows) {
  runs_.push_back(std::move(run));
  rows_ += rows;
  if (rows_ / 2 < most_) return;
  BudgetString first;
  merge([&](std::string_view entry) {
    first += entry;
    cutoff_ = key_in(entry);
  });
  has_cutoff_ = true;
  rows_ = most_;
  runs_.resize(1);
  runs_.front() = std::move(first);
}

void SortedRows::absorb(SortedRows& later) {
  end_run();
  later.end_run();
  // The count of the rows comes with the last run, so that it is never too high.
  for (std::size_t run = 0; run < later.runs_.size(); ++run)
    add_run(std::move(later.runs_[run]), run + 1 == later.runs_.size() ? later.rows_ : 0);
}

void SortedRows::clear() {
  open_.clear();
  runs_.clear();
  open_rows_ = rows_ = 0;
  has_cutoff_ = false;
}

void SortedRows::merge(const std::function<void(std::string_view entry)>& visit) const {
  if (runs_.empty()) return;
  Tournament runs(runs_);
  for (std::size_t given = 0; given < most_; ++given) {
    const std::string_view entry = runs.take();
    if (entry.empty()) return;
    visit(entry);
  }
}

void SortedRows::for_each(const std::function<void(std::string_view row)>& visit) {
  end_run();
  merge([&](std::string_view entry) {
    Unpacker reader(entry);
    reader.take_text();
    visit(reader.take_text());
  });
}

}  // namespace parse::query
