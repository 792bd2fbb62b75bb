// Highway includes this file again for each target. Its own dispatch is not used, since that needs its shared
// library, which would more than double the start-up time.
#include "engine/scan/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "engine/scan/bytes.hpp"
#include "engine/scan/utf8_pairs.hpp"
#include "engine/value/utf8.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/scan/kernels.cpp"
#if defined(__x86_64__)
#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_SSSE3 | HWY_EMU128 | HWY_SCALAR))
#else
#define HWY_COMPILE_ONLY_STATIC
#endif
// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace parse::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
namespace simd = hwy::HWY_NAMESPACE;
using Tag = simd::CappedTag<std::uint8_t, 32>;
using Vector = simd::Vec<Tag>;
using Mask = simd::Mask<Tag>;

HWY_INLINE Vector load(std::string_view bytes, std::size_t position) {
  return simd::LoadU(Tag(), reinterpret_cast<const std::uint8_t*>(bytes.data()) + position);
}
HWY_INLINE Vector load_table(const NibbleTable& table) { return simd::LoadDup128(Tag(), table.data()); }
HWY_INLINE Vector splat(std::uint8_t byte) { return simd::Set(Tag(), byte); }

HWY_INLINE Vector look_up(const NibbleTable& table, Vector nibbles) {
  return simd::TableLookupBytes(load_table(table), nibbles);
}

// Asking only whether there are any is much cheaper on NEON, which has no instruction that gathers bits.
HWY_INLINE bool is_zero(Vector vector) { return simd::AllTrue(Tag(), simd::Eq(vector, splat(0))); }

HWY_INLINE std::uint64_t bits_of(Mask mask) {
  std::uint64_t bits = 0;
  simd::StoreMaskBits(Tag(), mask, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

HWY_INLINE std::uint64_t nonzero_lanes(Vector vector) {
  return bits_of(simd::Eq(vector, splat(0))) ^ ((std::uint64_t{1} << simd::Lanes(Tag())) - 1);
}

// Each of these works through whole vectors, and leaves `position` where it found something or had to stop.
HWY_INLINE std::size_t count_in_vectors(std::string_view bytes, char byte, std::size_t& position) {
  const std::size_t width = simd::Lanes(Tag());
  const std::size_t stride = 64 * width;
  const Vector wanted = splat(static_cast<std::uint8_t>(byte));
  std::size_t count = 0;
  // Adding across lanes is slow on NEON, so within a stride each lane counts for itself.
  for (; position + stride <= bytes.size(); position += stride) {
    Vector counts = splat(0);
    for (std::size_t at = 0; at < stride; at += width)
      counts = simd::Sub(counts, simd::VecFromMask(Tag(), simd::Eq(load(bytes, position + at), wanted)));
    count += simd::GetLane(simd::SumOfLanes(simd::Repartition<std::uint64_t, Tag>(), simd::SumsOf8(counts)));
  }
  for (; position + width <= bytes.size(); position += width)
    count += simd::CountTrue(Tag(), simd::Eq(load(bytes, position), wanted));
  return count;
}

// Not zero where a byte does not go with the three before it.
HWY_INLINE Vector encoding_faults(std::string_view bytes, std::size_t position) {
  const Vector previous = load(bytes, position - 1);
  const Vector pair = simd::And(simd::And(look_up(pair_tables.first_high, simd::ShiftRight<4>(previous)),
                                          look_up(pair_tables.first_low, simd::And(previous, splat(15)))),
                                look_up(pair_tables.second_high, simd::ShiftRight<4>(load(bytes, position))));
  // The top bit is left where a lead byte further back asks for a second continuation byte in a row.
  const Vector owed = simd::Or(simd::SaturatedSub(load(bytes, position - 2), splat(0xE0 - 0x80)),
                               simd::SaturatedSub(load(bytes, position - 3), splat(0xF0 - 0x80)));
  return simd::Xor(pair, simd::And(owed, splat(0x80)));
}

// `position` is at least 3.
HWY_INLINE void skip_valid_text(std::string_view bytes, std::size_t& position) {
  constexpr std::size_t stride = 256;
  const std::size_t width = simd::Lanes(Tag());
  for (std::size_t first = position; first + stride <= bytes.size(); position = first += stride) {
    Vector all_bytes = load(bytes, first - 3);
#pragma GCC unroll 16
    for (std::size_t at = 0; at < stride; at += width) all_bytes = simd::Or(all_bytes, load(bytes, first + at));
    if (is_zero(simd::And(all_bytes, splat(0x80)))) continue;
    Vector faults = splat(0);
    // Unrolled, the loop has too few registers for its tables.
#pragma GCC unroll 1
    for (std::size_t at = 0; at < stride; at += width) faults = simd::Or(faults, encoding_faults(bytes, first + at));
    if (!is_zero(faults)) return;
  }
}

HWY_INLINE Mask members_at(const SetTables& set, std::string_view bytes, std::size_t position) {
  const Vector input = load(bytes, position);
  const Vector index = simd::And(input, splat(0x8F));
  const Vector row = simd::Or(simd::TableLookupBytesOr0(load_table(set.below_128), index),
                              simd::TableLookupBytesOr0(load_table(set.from_128), simd::Xor(index, splat(0x80))));
  const Vector column = look_up(high_nibble_bits, simd::ShiftRight<4>(input));
  return simd::TestBit(row, column);
}

// These two take a copy of the set, which the compiler can keep in registers.
HWY_INLINE void skip_to_set(const SetTables set, std::string_view bytes, std::size_t& position) {
  const std::size_t width = simd::Lanes(Tag());
  for (; position + width <= bytes.size(); position += width) {
    if (const std::intptr_t found = simd::FindFirstTrue(Tag(), members_at(set, bytes, position));
        HWY_UNLIKELY(found >= 0)) {
      position += static_cast<std::size_t>(found);
      return;
    }
  }
}

HWY_INLINE std::size_t mark_in_vectors(const SetTables set, std::string_view bytes, std::uint8_t* bits) {
  const std::size_t width = simd::Lanes(Tag());
  std::size_t position = 0;
#if HWY_ARCH_ARM_A64 && HWY_TARGET == HWY_NEON
  // Each lane keeps its own bit, and three rounds of adding neighbours gather those of four vectors at once.
  const auto lane_bits = [&](std::size_t vector) HWY_ATTR {
    return simd::IfThenElseZero(members_at(set, bytes, position + vector * width), load_table(high_nibble_bits)).raw;
  };
  for (; position + 4 * width <= bytes.size(); position += 4 * width) {
    const uint8x16_t fours = vpaddq_u8(vpaddq_u8(lane_bits(0), lane_bits(1)), vpaddq_u8(lane_bits(2), lane_bits(3)));
    vst1_u8(bits + position / 8, vget_low_u8(vpaddq_u8(fours, fours)));
  }
#endif
  for (; position + width <= bytes.size(); position += width) {
    const std::uint64_t found = bits_of(members_at(set, bytes, position));
    std::memcpy(bits + position / 8, &found, width / 8);
  }
  return position;
}

template <bool Compares>
HWY_INLINE Vector probe_groups(const Probe& probe, std::string_view bytes, std::size_t position) {
  const Vector input = load(bytes, position + probe.offset);
  if (Compares) return simd::VecFromMask(Tag(), simd::Eq(simd::Or(input, splat(probe.mask)), splat(probe.value)));
  return simd::And(look_up(probe.low, simd::And(input, splat(15))), look_up(probe.high, simd::ShiftRight<4>(input)));
}

// The first confirmed candidate among those that the quick probes left in one vector, or the size.
HWY_INLINE std::size_t confirm(const Teddy& teddy, Vector groups, std::string_view bytes, std::size_t position) {
  for (std::size_t index = teddy.quick_probes; index < teddy.probes.size(); ++index) {
    groups = simd::And(groups, probe_groups<false>(teddy.probes[index], bytes, position));
  }
  for (std::uint64_t found = nonzero_lanes(groups); found != 0; found &= found - 1) {
    const std::size_t candidate = position + static_cast<std::size_t>(std::countr_zero(found));
    if (teddy.confirms(bytes, candidate)) return candidate;
  }
  return bytes.size();
}

template <bool Compares, std::size_t... Index>
HWY_INLINE std::size_t skip_by_probes(const Teddy& teddy, std::string_view bytes, std::size_t position) {
  // A copy that the compiler can keep in registers.
  const std::array<Probe, sizeof...(Index)> probes{teddy.probes[Index]...};
  const std::size_t width = simd::Lanes(Tag());
  const std::size_t reach = teddy.columns.size() + 2 * width;
  for (; position + reach <= bytes.size(); position += 2 * width) {
    Vector first = splat(0xFF);
    Vector second = first;
    ((first = simd::And(first, probe_groups<Compares>(probes[Index], bytes, position))), ...);
    ((second = simd::And(second, probe_groups<Compares>(probes[Index], bytes, position + width))), ...);
    if (HWY_LIKELY(is_zero(simd::Or(first, second)))) continue;
    std::size_t found = confirm(teddy, first, bytes, position);
    if (found == bytes.size()) found = confirm(teddy, second, bytes, position + width);
    if (found != bytes.size()) return found;
  }
  if (position + teddy.columns.size() + width > bytes.size()) return position;
  const Vector last = (probe_groups<Compares>(probes[Index], bytes, position) & ...);
  const std::size_t found = confirm(teddy, last, bytes, position);
  return found != bytes.size() ? found : position + width;
}

template <bool Compares, std::size_t... Index>
HWY_INLINE void mark_by_probes(const Teddy& teddy, std::string_view bytes, std::size_t position, Marks& marks) {
  const std::array<Probe, sizeof...(Index)> probes{teddy.probes[Index]...};
  std::uint64_t used_words = 0;
  for (std::size_t word = 0; word < marks.words.size(); ++word, position += 64) {
    std::uint64_t bits = 0;
#pragma GCC unroll 4
    for (std::size_t at = 0; at < 64; at += simd::Lanes(Tag()))
      bits |= nonzero_lanes((probe_groups<Compares>(probes[Index], bytes, position + at) & ...)) << at;
    marks.words[word] = bits;
    used_words |= (bits != 0 ? std::uint64_t{1} : 0) << word;
  }
  marks.used_words = used_words;
}

template <bool Compares>
HWY_INLINE void mark_by_all_probes(const Teddy& teddy, std::string_view bytes, std::size_t from, Marks& marks) {
  switch (teddy.probes.size()) {
    case 1: return mark_by_probes<Compares, 0>(teddy, bytes, from, marks);
    case 2: return mark_by_probes<Compares, 0, 1>(teddy, bytes, from, marks);
    case 3: return mark_by_probes<Compares, 0, 1, 2>(teddy, bytes, from, marks);
    default: return mark_by_probes<Compares, 0, 1, 2, 3>(teddy, bytes, from, marks);
  }
}

void mark_fingerprints(const Teddy& teddy, std::string_view bytes, std::size_t from, Marks& marks) {
  teddy.all_compare ? mark_by_all_probes<true>(teddy, bytes, from, marks)
                    : mark_by_all_probes<false>(teddy, bytes, from, marks);
}

HWY_INLINE std::size_t list_in_vectors(std::string_view bytes, char byte, std::uint16_t*& offsets) {
  const Vector wanted = splat(static_cast<std::uint8_t>(byte));
  std::size_t position = 0;
  for (; position + 64 <= bytes.size(); position += 64) {
    std::uint64_t bits = 0;
#pragma GCC unroll 4
    for (std::size_t at = 0; at < 64; at += simd::Lanes(Tag()))
      bits |= bits_of(simd::Eq(load(bytes, position + at), wanted)) << at;
    // Writing a few whether or not they are there takes less time than finding out.
    std::uint16_t* next = std::exchange(offsets, offsets + std::popcount(bits));
    const auto take = [&] {
      *next++ = static_cast<std::uint16_t>(position + static_cast<std::size_t>(std::countr_zero(bits)));
      bits &= bits - 1;
    };
    for (take(), take(); bits != 0; take(), take(), take(), take()) continue;
  }
  return position;
}

std::size_t pass_members(const SetTables& set, std::string_view bytes, std::size_t from, std::size_t& count) {
  std::size_t left = count;
  for (std::size_t position = from; left > 0 && position + simd::Lanes(Tag()) <= bytes.size();
       position += simd::Lanes(Tag())) {
    std::uint64_t bits = bits_of(members_at(set, bytes, position));
    const auto members = static_cast<std::size_t>(std::popcount(bits));
    if (members >= left) {
      for (; left > 1; --left) bits &= bits - 1;
      count = 0;
      return position + static_cast<std::size_t>(std::countr_zero(bits)) + 1;
    }
    left -= members;
    from = members > 0 ? position + static_cast<std::size_t>(std::bit_width(bits)) : from;
  }
  count = left;
  return from;
}

template <bool Compares>
HWY_INLINE std::size_t skip_by_quick_probes(const Teddy& teddy, std::string_view bytes, std::size_t from) {
  switch (teddy.quick_probes) {
    case 1: return skip_by_probes<Compares, 0>(teddy, bytes, from);
    case 2: return skip_by_probes<Compares, 0, 1>(teddy, bytes, from);
    case 3: return skip_by_probes<Compares, 0, 1, 2>(teddy, bytes, from);
    default: return skip_by_probes<Compares, 0, 1, 2, 3>(teddy, bytes, from);
  }
}

HWY_INLINE std::size_t skip_to_fingerprint(const Teddy& teddy, std::string_view bytes, std::size_t from) {
  return teddy.compares ? skip_by_quick_probes<true>(teddy, bytes, from)
                        : skip_by_quick_probes<false>(teddy, bytes, from);
}
#else
// Without vectors, the loops that finish each search do all of it.
HWY_INLINE std::size_t count_in_vectors(std::string_view /*bytes*/, char /*byte*/, std::size_t& /*position*/) {
  return 0;
}
HWY_INLINE void skip_valid_text(std::string_view /*bytes*/, std::size_t& /*position*/) {}
HWY_INLINE void skip_to_set(const SetTables& /*set*/, std::string_view /*bytes*/, std::size_t& /*position*/) {}
HWY_INLINE std::size_t mark_in_vectors(const SetTables& /*set*/, std::string_view /*bytes*/, std::uint8_t* /*bits*/) {
  return 0;
}
HWY_INLINE std::size_t skip_to_fingerprint(const Teddy& /*teddy*/, std::string_view /*bytes*/, std::size_t from) {
  return from;
}
void mark_fingerprints(const Teddy& /*teddy*/, std::string_view /*bytes*/, std::size_t /*from*/, Marks& marks) {
  marks.words.fill(~std::uint64_t{0});
  marks.used_words = (std::uint64_t{1} << marks.words.size()) - 1;
}
HWY_INLINE std::size_t list_in_vectors(std::string_view /*bytes*/, char /*byte*/, std::uint16_t*& /*offsets*/) {
  return 0;
}
std::size_t pass_members(const SetTables& /*set*/, std::string_view /*bytes*/, std::size_t from,
                         std::size_t& /*count*/) {
  return from;
}
#endif

std::size_t count_byte(std::string_view bytes, char byte) {
  std::size_t position = 0;
  const std::size_t count = count_in_vectors(bytes, byte, position);
  return count + static_cast<std::size_t>(std::count(bytes.begin() + position, bytes.end(), byte));
}

std::size_t find_stray_byte(std::string_view bytes) {
  constexpr std::size_t lead_in = 8;
  std::size_t position = valid_prefix(bytes.substr(0, lead_in));
  if (position < 3) return valid_prefix(bytes);
  skip_valid_text(bytes, position);
  // The last character before the position may be unfinished.
  while (is_continuation(bytes[--position])) continue;
  return position + valid_prefix(bytes.substr(position));
}

std::size_t find_in_set(const SetTables& set, std::string_view bytes, std::size_t from) {
  skip_to_set(set, bytes, from);
  while (from < bytes.size() && !set.contains(bytes[from])) ++from;
  return from;
}

void mark_set(const SetTables& set, std::string_view bytes, std::uint8_t* bits) {
  for (std::size_t position = mark_in_vectors(set, bytes, bits); position < bytes.size(); ++position) {
    if (position % 8 == 0) bits[position / 8] = 0xFF;
    if (!set.contains(bytes[position])) bits[position / 8] ^= static_cast<std::uint8_t>(1U << position % 8);
  }
}

std::size_t find_fingerprint(const Teddy& teddy, std::string_view bytes, std::size_t from) {
  from = skip_to_fingerprint(teddy, bytes, from);
  while (from < bytes.size() && !teddy.confirms(bytes, from)) ++from;
  return from;
}

std::size_t list_byte(std::string_view bytes, char byte, std::uint16_t* offsets) {
  std::uint16_t* next = offsets;
  for (std::size_t position = list_in_vectors(bytes, byte, next); position < bytes.size(); ++position) {
    if (bytes[position] == byte) *next++ = static_cast<std::uint16_t>(position);
  }
  return static_cast<std::size_t>(next - offsets);
}

Kernels target_kernels() {
  return {hwy::TargetName(HWY_TARGET), count_byte, find_stray_byte, find_in_set, mark_set, find_fingerprint,
          mark_fingerprints,           list_byte,  pass_members};
}

}  // namespace parse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parse {

std::vector<Kernels> supported_kernels() {
  std::vector<Kernels> supported;
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma")) {
    supported.push_back(N_AVX2::target_kernels());
  }
#endif
#if HWY_TARGETS & HWY_SSSE3
  if (__builtin_cpu_supports("ssse3")) supported.push_back(N_SSSE3::target_kernels());
#endif
  supported.push_back(HWY_STATIC_DISPATCH(target_kernels)());
  return supported;
}

const Kernels& kernels() {
  static const Kernels best = supported_kernels().front();
  return best;
}

std::size_t count_byte(std::string_view bytes, char byte) { return kernels().count_byte(bytes, byte); }

std::size_t find_stray_byte(std::string_view bytes) { return kernels().find_stray_byte(bytes); }

std::size_t find_line_break(std::string_view bytes, std::size_t from) {
  SetTables breaks;
  breaks.add('\n');
  breaks.add('\r');
  return kernels().find_in_set(breaks, bytes, std::min(from, bytes.size()));
}

std::string_view kernel_name() { return kernels().name; }

}  // namespace parse
#endif
