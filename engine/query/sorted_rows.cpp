#include "engine/query/sorted_rows.hpp"

#include <algorithm>
#include <numeric>

namespace parse::query {
namespace {

// A run is sorted in the processor's cache, and is long enough that the runs are few.
constexpr std::size_t longest_run = std::size_t{256} << 10U;
constexpr std::size_t fewest_rows_in_run = 256;

// An entry is a key and its row, each after its size.
std::string_view key_in(std::string_view entry) { return Unpacker(entry).take_text(); }

std::string_view first_entry(std::string_view entries) {
  Unpacker reader(entries);
  reader.take_text();
  reader.take_text();
  return {entries.data(), entries.size() - reader.rest().size()};
}

// What sorting needs of an entry, so that most comparisons are of two numbers, and take no branch.
struct Ranked {
  __extension__ using Head = unsigned __int128;
  static constexpr std::uint64_t long_key = 1;

  // After all others.
  Ranked() = default;
  Ranked(std::string_view first, std::size_t place) : entry(first) {
    const std::string_view key = key_in(entry);
    std::array<char, sizeof head> padded{};
    copy_short(padded.data(), key.data(), std::min(key.size(), padded.size()));
    head = Head{__builtin_bswap64(load_word<std::uint64_t>(padded.data()))} << 64U |
           __builtin_bswap64(load_word<std::uint64_t>(padded.data() + 8));
    order = 2 * place + (key.size() > padded.size() ? long_key : 0);
  }

  // No key is the start of another, so two short ones with the same head are the same.
  [[gnu::always_inline]] bool operator<(const Ranked& other) const {
    if ((order & other.order & long_key) != 0 && head == other.head) [[unlikely]] {
      if (const int keys = key_in(entry).compare(key_in(other.entry)); keys != 0) return keys < 0;
    }
    const auto bit = [](bool truth) { return truth ? 1U : 0U; };
    return (bit(head < other.head) | (bit(head == other.head) & bit(order < other.order))) != 0;
  }

  Head head = ~Head{0};
  std::uint64_t order = ~long_key;
  std::string_view entry;
};

// Keys often differ in only a few bytes, as numbers do. One counting pass for each of those is quicker than comparing.
void sort_entries(BudgetVector<Ranked>& entries) {
  constexpr std::size_t most_passes = 8;
  Ranked::Head differing = 0;
  bool are_short = true;
  for (const Ranked& each : entries) {
    differing |= each.head ^ entries.front().head;
    are_short = are_short && (each.order & Ranked::long_key) == 0;
  }
  const auto byte_of = [](const Ranked::Head& head, std::size_t place) {
    static_assert(std::endian::native == std::endian::little);
    return reinterpret_cast<const unsigned char*>(&head)[place];
  };
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < sizeof differing; ++place) {
    if (byte_of(differing, place) != 0) places.push_back(place);
  }
  if (!are_short || places.size() > most_passes) return std::sort(entries.begin(), entries.end());
  BudgetVector<Ranked> sorted(entries.size());
  for (const std::size_t place : places) {
    std::array<std::size_t, 256> next{};
    for (const Ranked& each : entries) ++next[byte_of(each.head, place)];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), std::size_t{0});
    for (const Ranked& each : entries) sorted[next[byte_of(each.head, place)]++] = each;
    entries.swap(sorted);
  }
}

// Runs play in a knockout, in which each game remembers its loser. When the winner moves on to its next entry, only its
// own games are played again.
class Tournament {
 public:
  explicit Tournament(std::span<const BudgetString> runs)
      : rests_(runs.begin(), runs.end()), heads_(runs.size()), losers_(runs.size()) {
    for (std::size_t run = 0; run < runs.size(); ++run) advance(run);
    winner_ = play(1);
  }

  // Empty at the end.
  std::string_view take() {
    const std::string_view entry = heads_[winner_].entry;
    advance(winner_);
    std::size_t winner = winner_;
    for (std::size_t game = (winner + heads_.size()) / 2; game > 0; game /= 2) {
      const std::size_t swaps = heads_[losers_[game]] < heads_[winner] ? ~std::size_t{0} : 0;
      const std::size_t difference = (winner ^ losers_[game]) & swaps;
      winner ^= difference;
      losers_[game] ^= difference;
    }
    winner_ = winner;
    return entry;
  }

 private:
  void advance(std::size_t run) {
    std::string_view& rest = rests_[run];
    heads_[run] = rest.empty() ? Ranked() : Ranked(first_entry(rest), run);
    rest.remove_prefix(heads_[run].entry.size());
    __builtin_prefetch(rest.data() + std::min<std::size_t>(rest.size(), 128));
  }

  std::size_t play(std::size_t game) {
    if (game >= heads_.size()) return game - heads_.size();
    const std::size_t one = play(2 * game);
    const std::size_t other = play(2 * game + 1);
    losers_[game] = heads_[one] < heads_[other] ? other : one;
    return one + other - losers_[game];
  }

  BudgetVector<std::string_view> rests_;
  BudgetVector<Ranked> heads_;
  BudgetVector<std::size_t> losers_;
  std::size_t winner_ = 0;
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
  BudgetVector<Ranked> entries;
  entries.reserve(open_rows_);
  for (std::string_view rest = open_.view(); entries.size() < open_rows_;
       rest.remove_prefix(entries.back().entry.size()))
    entries.emplace_back(first_entry(rest), entries.size());
  sort_entries(entries);
  BudgetString run(open_.size(), '\0');
  char* end = run.data();
  for (const Ranked& each : entries) copy_bytes(std::exchange(end, end + each.entry.size()), each.entry);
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
