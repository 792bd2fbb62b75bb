// The vector loop tests a few offsets only, and eight groups of shapes. Both are chosen by how common bytes are, to
// make false alarms rare.
#include "engine/scan/finder.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace parse {
namespace {

constexpr std::size_t vector_groups = 8;
constexpr std::size_t confirmed_groups = 64;
// Candidates this rare cost less than one more probe of every position would.
constexpr double rare_enough = 3e-4;

// The order of magnitude matters, not the digits. Each class is rated for the text in which it is common: digits for
// logs, lead bytes for other scripts.
constexpr std::array<float, 256> byte_rates = [] {
  std::array<float, 256> rates{};
  for (std::size_t byte = 0; byte < rates.size(); ++byte) rates[byte] = byte < ' ' ? 0.001F : 0.004F;
  const auto rate = [&](std::string_view bytes, float share) {
    for (const char byte : bytes) rates[static_cast<unsigned char>(byte)] = share;
  };
  rate(" ", 0.15F);
  rate("etaoinsr", 0.06F);
  rate("hldcum", 0.03F);
  rate("fpgwyb.,\"/-:\n0123456789", 0.015F);
  rate("vk\t", 0.008F);
  rate("xjqzXJQZ", 0.002F);
  // The small letters of Cyrillic and Greek end in the first and last sixteen continuation bytes.
  for (std::size_t byte = 0x80; byte < 0xC0; ++byte) rates[byte] = byte < 0x90 || byte >= 0xB0 ? 0.025F : 0.012F;
  rate("\xC3\xCE\xCF\xD0\xD1\xD7\xD8\xD9\xE0\xE3\xE4\xE5\xE6\xE7\xE8\xE9", 0.1F);
  return rates;
}();

template <typename Visit>
void for_each_byte(const ByteSet& set, Visit visit) {
  for (std::size_t first = 0; first < set.size(); first += 64) {
    for (auto bits = (set >> first & ByteSet(~0ULL)).to_ullong(); bits != 0; bits &= bits - 1) {
      visit(first + static_cast<std::size_t>(std::countr_zero(bits)));
    }
  }
}

double rate_at(const Shape& shape, std::size_t offset) {
  if (offset >= shape.size()) return 1;
  double rate = 0;
  for_each_byte(shape[offset], [&](std::size_t byte) { rate += byte_rates[byte]; });
  return std::min(rate, 1.0);
}

std::size_t longest(std::span<const Shape> shapes) {
  return std::max_element(shapes.begin(), shapes.end(),
                          [](auto& one, auto& other) { return one.size() < other.size(); })
      ->size();
}

struct ChosenOffsets {
  std::vector<std::size_t> offsets;
  std::size_t quick = 0;
};

ChosenOffsets choose_offsets(std::span<const Shape> shapes) {
  std::vector<std::vector<double>> rates(longest(shapes));
  for (std::size_t offset = 0; offset < rates.size(); ++offset) {
    for (const Shape& shape : shapes) rates[offset].push_back(rate_at(shape, offset));
  }
  std::vector<std::size_t> unused(rates.size());
  std::iota(unused.begin(), unused.end(), 0);
  std::vector<double> passing(shapes.size(), 1);
  const auto total_with = [&](std::size_t offset) {
    return std::inner_product(passing.begin(), passing.end(), rates[offset].begin(), 0.0);
  };
  ChosenOffsets chosen;
  for (double total = 1; !unused.empty() && chosen.offsets.size() < Teddy::most_probes;) {
    if (total > rare_enough || shapes.size() > vector_groups) ++chosen.quick;
    const auto best = std::min_element(unused.begin(), unused.end(),
                                       [&](auto one, auto other) { return total_with(one) < total_with(other); });
    total = total_with(*best);
    std::transform(passing.begin(), passing.end(), rates[*best].begin(), passing.begin(), std::multiplies<>());
    chosen.offsets.push_back(*best);
    unused.erase(best);
  }
  return chosen;
}

// The low and the high nibbles that a group accepts at each probe, a bit each.
struct ProbeGroup {
  std::array<std::uint16_t, Teddy::most_probes> low{};
  std::array<std::uint16_t, Teddy::most_probes> high{};

  ProbeGroup with(ProbeGroup other) const {
    for (std::size_t probe = 0; probe < low.size(); ++probe) {
      other.low[probe] |= low[probe];
      other.high[probe] |= high[probe];
    }
    return other;
  }

  double rate(std::size_t probes) const {
    double product = 1;
    for (std::size_t probe = 0; probe < probes; ++probe) {
      double sum = 0;
      for (unsigned rows = high[probe]; rows != 0; rows &= rows - 1) {
        for (unsigned cells = low[probe]; cells != 0; cells &= cells - 1) {
          sum += byte_rates[static_cast<unsigned>(std::countr_zero(rows) * 16 + std::countr_zero(cells))];
        }
      }
      product *= std::min(sum, 1.0);
    }
    return product;
  }
};

ProbeGroup group_of(const Shape& shape, std::span<const std::size_t> offsets) {
  ProbeGroup group;
  for (std::size_t probe = 0; probe < offsets.size(); ++probe) {
    if (offsets[probe] >= shape.size()) {
      group.low[probe] = group.high[probe] = 0xFFFF;
      continue;
    }
    for_each_byte(shape[offsets[probe]], [&](std::size_t byte) {
      group.low[probe] |= static_cast<std::uint16_t>(1U << (byte & 15U));
      group.high[probe] |= static_cast<std::uint16_t>(1U << (byte >> 4U));
    });
  }
  return group;
}

// Joins the neighbours that cost least, until the groups fit a byte.
std::vector<ProbeGroup> group_shapes(std::span<const Shape> shapes, std::span<const std::size_t> offsets) {
  std::vector<ProbeGroup> groups;
  for (const Shape& shape : shapes) groups.push_back(group_of(shape, offsets));
  if (groups.size() <= vector_groups) return groups;
  const auto cost_after = [&](std::size_t index) {
    const std::size_t probes = offsets.size();
    return groups[index].with(groups[index + 1]).rate(probes) - groups[index].rate(probes) -
           groups[index + 1].rate(probes);
  };
  std::vector<double> costs;
  for (std::size_t index = 0; index + 1 < groups.size(); ++index) costs.push_back(cost_after(index));
  while (groups.size() > vector_groups) {
    const auto cheapest = std::min_element(costs.begin(), costs.end()) - costs.begin();
    const auto index = static_cast<std::size_t>(cheapest);
    groups[index] = groups[index].with(groups[index + 1]);
    groups.erase(groups.begin() + cheapest + 1);
    costs.erase(costs.begin() + cheapest);
    if (index > 0) costs[index - 1] = cost_after(index - 1);
    if (index < costs.size()) costs[index] = cost_after(index);
  }
  return groups;
}

// Whether the set is one byte, or two that differ in one bit, as the cases of a letter do.
bool make_comparison(const ByteSet& set, Probe& probe) {
  unsigned all = 0xFF;
  unsigned any = 0;
  for_each_byte(set, [&](std::size_t byte) {
    all &= byte;
    any |= byte;
  });
  probe.mask = static_cast<std::uint8_t>(all ^ any);
  probe.value = static_cast<std::uint8_t>(any);
  return set.count() == std::size_t{1} << static_cast<unsigned>(std::popcount(probe.mask));
}

std::vector<Probe> make_probes(std::span<const Shape> shapes, std::span<const std::size_t> offsets) {
  const std::vector<ProbeGroup> groups = group_shapes(shapes, offsets);
  std::vector<Probe> probes(offsets.size());
  for (std::size_t probe = 0; probe < probes.size(); ++probe) {
    probes[probe].offset = offsets[probe];
    for (std::size_t group = 0; group < groups.size(); ++group) {
      for (unsigned nibble = 0; nibble < 16; ++nibble) {
        probes[probe].low[nibble] |= static_cast<std::uint8_t>((groups[group].low[probe] >> nibble & 1U) << group);
        probes[probe].high[nibble] |= static_cast<std::uint8_t>((groups[group].high[probe] >> nibble & 1U) << group);
      }
    }
  }
  return probes;
}

}  // namespace

SetTables set_tables(const ByteSet& set) {
  SetTables tables;
  for_each_byte(set, [&](std::size_t byte) { tables.add(static_cast<char>(byte)); });
  return tables;
}

double expected_rate(std::span<const Shape> shapes) {
  double total = 0;
  for (const Shape& shape : shapes) {
    double rate = 1;
    for (std::size_t offset = 0; offset < shape.size(); ++offset) rate *= rate_at(shape, offset);
    total += rate;
  }
  return total;
}

Finder::Finder(std::span<const Shape> shapes, const Kernels& chosen) : kernels_(chosen) {
  const ChosenOffsets chosen_offsets = choose_offsets(shapes);
  teddy_.probes = make_probes(shapes, chosen_offsets.offsets);
  teddy_.quick_probes = chosen_offsets.quick;
  const auto compares = [&](Probe& probe) {
    return shapes.size() == 1 && make_comparison(shapes[0][probe.offset], probe);
  };
  const auto comparing =
      static_cast<std::size_t>(std::ranges::find_if_not(teddy_.probes, compares) - teddy_.probes.begin());
  teddy_.compares = comparing >= teddy_.quick_probes;
  teddy_.all_compare = comparing == teddy_.probes.size();
  teddy_.columns.resize(longest(shapes));
  teddy_.complete.resize(teddy_.columns.size());
  for (std::size_t index = 0; index < shapes.size(); ++index) {
    const Shape& shape = shapes[index];
    const std::uint64_t bit = std::uint64_t{1} << (index * confirmed_groups / shapes.size());
    for (std::size_t offset = 0; offset < teddy_.columns.size(); ++offset) {
      if (offset < shape.size()) {
        for_each_byte(shape[offset], [&](std::size_t byte) { teddy_.columns[offset][byte] |= bit; });
      } else {
        teddy_.complete[offset] |= bit;
      }
    }
  }
  for (std::size_t offset = 0; offset < teddy_.columns.size(); ++offset) {
    for (std::uint64_t& shapes_alive : teddy_.columns[offset]) shapes_alive |= teddy_.complete[offset];
  }
}

}  // namespace parse
