#include "engine/query/sorted_rows.hpp"

#include <algorithm>

namespace parse::query {
namespace {

// A run is sorted in the processor's cache, and is long enough that the runs are few.
constexpr std::size_t longest_run = std::size_t{2} << 20U;
constexpr std::size_t fewest_rows_in_run = 256;

std::string_view key_in(std::string_view entry) { return Unpacker(entry).take_text(); }

std::string_view first_entry(std::string_view entries) {
  Unpacker reader(entries);
  reader.take_text();
  reader.take_text();
  return entries.substr(0, entries.size() - reader.rest().size());
}

}  // namespace

SortedRows::Entry::Entry(std::string_view bytes, std::size_t place) : rest(bytes), order(place) {
  std::array<char, sizeof start> padded{};
  copy_bytes(padded.data(), key_in(bytes).substr(0, padded.size()));
  start = {__builtin_bswap64(load_word<std::uint64_t>(padded.data())),
           __builtin_bswap64(load_word<std::uint64_t>(padded.data() + 8))};
}

bool SortedRows::Entry::operator<(const Entry& other) const {
  if (start[0] != other.start[0]) return start[0] < other.start[0];
  if (start[1] != other.start[1]) return start[1] < other.start[1];
  const int keys = key_in(rest).compare(key_in(other.rest));
  return keys != 0 ? keys < 0 : order < other.order;
}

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
  BudgetVector<Entry> entries;
  entries.reserve(open_rows_);
  for (std::string_view rest = open_.view(); entries.size() < open_rows_;
       rest.remove_prefix(entries.back().rest.size()))
    entries.emplace_back(first_entry(rest), entries.size());
  std::sort(entries.begin(), entries.end());
  BudgetString run;
  run.reserve(open_.size());
  for (const Entry& entry : entries) run += entry.rest;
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
  const auto is_later = [](const Entry& left, const Entry& right) { return right < left; };
  BudgetVector<Entry> heads;
  for (const BudgetString& run : runs_) {
    if (!run.empty()) heads.emplace_back(run, heads.size());
  }
  std::ranges::make_heap(heads, is_later);
  for (std::size_t given = 0; given < most_ && !heads.empty(); ++given) {
    std::ranges::pop_heap(heads, is_later);
    const std::string_view entry = first_entry(heads.back().rest);
    const std::string_view rest = heads.back().rest.substr(entry.size());
    visit(entry);
    if (rest.empty()) {
      heads.pop_back();
      continue;
    }
    __builtin_prefetch(rest.data() + std::min<std::size_t>(rest.size(), 128));
    heads.back() = Entry(rest, heads.back().order);
    std::ranges::push_heap(heads, is_later);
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
