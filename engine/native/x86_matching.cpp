// Tests of the input: single bytes, literals, and runs sixteen bytes at a time.
#include <cstring>

#include "engine/native/x86_emitter.hpp"

namespace parse::native {

namespace x86 = asmjit::x86;

namespace {

// With more cases than this, a jump through a table is quicker than a chain of tests.
constexpr std::size_t most_chained_cases = 4;
// A longer run goes to a wider kernel, which also remembers it.
constexpr int inline_vectors = 4;

std::size_t lowest_byte(const ByteSet& set) {
  std::size_t byte = 0;
  while ((set << (set.size() - 32 - byte)).none()) byte += 32;
  while (!set[byte]) ++byte;
  return byte;
}

std::size_t highest_byte(const ByteSet& set) {
  std::size_t byte = set.size() - 1;
  while ((set >> (byte - 31)).none()) byte -= 32;
  while (!set[byte]) --byte;
  return byte;
}

// Whether no byte of `others` lies between the least and the greatest of `set`.
bool is_range_among(const ByteSet& set, const ByteSet& others) {
  const std::size_t first = lowest_byte(set);
  return (others >> first << (first + 255 - highest_byte(set))).none();
}

NibbleTable filled(std::size_t byte) {
  NibbleTable table{};
  table.fill(static_cast<std::uint8_t>(byte));
  return table;
}

// If no two members share a low nibble, a shuffle by the input gives back exactly the members.
std::optional<NibbleTable> table_of_members(const ByteSet& members) {
  if ((members >> 128).any()) return std::nullopt;
  NibbleTable table = filled(0x80);
  for (std::size_t byte = 0; byte < 128; ++byte) {
    if (!members[byte]) continue;
    if (table[byte & 15U] != 0x80) return std::nullopt;
    table[byte & 15U] = static_cast<std::uint8_t>(byte);
  }
  return table;
}

}  // namespace

std::int32_t X86Emitter::add_table(std::string_view bytes) {
  const auto [entry, added] = table_offsets_.emplace(bytes, static_cast<std::int32_t>(tables_.size()));
  if (added) tables_ += bytes;
  return entry->second;
}

X86Emitter::Memory X86Emitter::constant(const NibbleTable& bytes) {
  return x86::xmmword_ptr(tables, add_table({reinterpret_cast<const char*>(bytes.data()), bytes.size()}));
}

// The byte is in eax, and is one of `known`. Both `wanted` and the rest of `known` have members.
void X86Emitter::branch_on_set(const ByteSet& wanted, const ByteSet& known, bool when_member,
                               const asmjit::Label& target) {
  x86::Assembler& code = assembler_;
  const ByteSet others = known & ~wanted;
  const bool wanted_is_range = is_range_among(wanted, others);
  if (!wanted_is_range && !is_range_among(others, wanted)) {
    std::string table(wanted.size(), '\0');
    for (std::size_t byte = 0; byte < wanted.size(); ++byte) table[byte] = wanted[byte] ? 1 : 0;
    code.cmp(x86::byte_ptr(tables, x86::rax, 0, add_table(table)), 0);
    code.j(when_member ? x86::CondCode::kNE : x86::CondCode::kE, target);
    return;
  }
  const ByteSet& range = wanted_is_range ? wanted : others;
  const bool when_inside = when_member == wanted_is_range;
  const auto first = static_cast<std::int32_t>(lowest_byte(range));
  const auto last = static_cast<std::int32_t>(highest_byte(range));
  if (first == last) {
    code.cmp(x86::eax, first);
    code.j(when_inside ? x86::CondCode::kE : x86::CondCode::kNE, target);
    return;
  }
  code.lea(x86::edx, x86::ptr(x86::rax, -first));
  code.cmp(x86::edx, last - first);
  code.j(when_inside ? x86::CondCode::kBE : x86::CondCode::kA, target);
}

void X86Emitter::jump_through_table(const Instruction& step) {
  std::string indexes(ByteSet().size(), '\0');
  std::vector<asmjit::Label> targets;
  const auto add_target = [&](const NextSet& next, Label target) {
    if (byte_set(next).none()) return;
    for (std::size_t byte = 0; byte < indexes.size(); ++byte) {
      if (next[byte]) indexes[byte] = static_cast<char>(targets.size());
    }
    targets.push_back(label(target));
  };
  NextSet left = step.known;
  for (const Case& each : step.cases) {
    add_target(each.next, each.label);
    left &= ~each.next;
  }
  add_target(left, step.target);
  const asmjit::Label table = later([this, targets] {
    for (const asmjit::Label& target : targets) assembler_.embedLabel(target);
  });
  assembler_.movzx(x86::eax, x86::byte_ptr(tables, x86::rax, 0, add_table(indexes)));
  assembler_.lea(x86::rdx, x86::ptr(table));
  assembler_.jmp(x86::qword_ptr(x86::rdx, x86::rax, 3));
}

void X86Emitter::dispatch(const Instruction& step, Label next) {
  x86::Assembler& code = assembler_;
  std::vector<std::pair<ByteSet, Label>> branches;
  NextSet left = step.known;
  Label at_end = step.target;
  const auto add_branch = [&](const NextSet& set, Label target) {
    if ((set & left)[end_of_input]) at_end = target;
    if (const ByteSet bytes = byte_set(set & left); bytes.any()) branches.emplace_back(bytes, target);
    left &= ~set;
  };
  for (const Case& each : step.cases) add_branch(each.next, each.label);
  add_branch(~NextSet(), step.target);

  if (branches.empty()) branches.emplace_back(ByteSet(), at_end);
  if (step.known[end_of_input] && (branches.size() > 1 || branches.front().second != at_end)) {
    code.cmp(position, limit);
    code.jae(label(at_end));
  }
  if (branches.size() > 1) code.movzx(x86::eax, input(0, 1));
  if (branches.size() > most_chained_cases + 1) return jump_through_table(step);

  ByteSet known = byte_set(step.known);
  // The branch that falls through is left for last, and needs no test.
  std::stable_partition(branches.begin(), branches.end(), [&](const auto& branch) { return branch.second != next; });
  for (const auto& [bytes, target] : std::span(branches).first(branches.size() - 1)) {
    branch_on_set(bytes, known, true, label(target));
    known &= ~bytes;
  }
  if (branches.back().second != next) code.jmp(label(branches.back().second));
}

void X86Emitter::compare_bytes(const Instruction& step) {
  x86::Assembler& code = assembler_;
  const asmjit::Label fail = label(step.target);
  const std::size_t size = step.bytes.size();
  if (size == 1) {
    code.cmp(position, limit);
    code.jae(label(step.overflow));
  } else {
    code.lea(x86::rax, x86::ptr(position, static_cast<std::int32_t>(size)));
    code.cmp(x86::rax, limit);
    code.ja(label(step.overflow));
  }
  const auto width = static_cast<std::uint32_t>(std::bit_floor(std::min<std::size_t>(size, 4)));
  for (std::size_t done = 0; done < size; done += width) {
    // The last comparison may overlap the one before it.
    const std::size_t offset = std::min(done, size - width);
    std::int32_t bytes = 0;
    std::int32_t mask = 0;
    std::memcpy(&bytes, step.bytes.data() + offset, width);
    std::memcpy(&mask, step.mask.data() + offset, width);
    width == 4 ? code.mov(x86::eax, input(offset, width)) : code.movzx(x86::eax, input(offset, width));
    if (mask != 0) code.or_(x86::eax, mask);
    code.cmp(x86::eax, bytes);
    code.jne(fail);
  }
  code.add(position, size);
}

// Sets a bit of eax for each of the next sixteen bytes that is not a member, and the zero flag if there is none.
void X86Emitter::find_stops(const ByteSet& members) {
  x86::Assembler& code = assembler_;
  bool marks_members = false;
  code.movdqu(x86::xmm0, input(0, 16));
  if (const auto table = table_of_members(members), stops = table_of_members(~members); table || stops) {
    marks_members = table.has_value();
    code.movdqa(x86::xmm1, constant(table ? *table : stops.value_or(NibbleTable())));
    code.pshufb(x86::xmm1, x86::xmm0);
    code.pcmpeqb(x86::xmm1, x86::xmm0);
  } else {
    // A shuffle gives 0 for a byte from 128, so the tables are of whichever side has none of those.
    const bool of_stops = (members >> 128).count() == 128;
    const SetTables set = set_tables(of_stops ? ~members : members);
    marks_members = of_stops;
    code.movdqa(x86::xmm1, constant(set.below_128));
    code.pshufb(x86::xmm1, x86::xmm0);
    if (!of_stops && (members >> 128).any()) {
      code.movdqa(x86::xmm2, constant(set.from_128));
      code.movdqa(x86::xmm3, constant(filled(0x80)));
      code.pxor(x86::xmm3, x86::xmm0);
      code.pshufb(x86::xmm2, x86::xmm3);
      code.por(x86::xmm1, x86::xmm2);
    }
    code.psrlw(x86::xmm0, 4);
    code.pand(x86::xmm0, constant(filled(15)));
    code.movdqa(x86::xmm2, constant(high_nibble_bits));
    code.pshufb(x86::xmm2, x86::xmm0);
    code.pand(x86::xmm1, x86::xmm2);
    code.pcmpeqb(x86::xmm1, constant(filled(0)));
  }
  code.pmovmskb(x86::eax, x86::xmm1);
  marks_members ? code.xor_(x86::eax, 0xFFFF) : code.test(x86::eax, x86::eax);
}

void X86Emitter::skip_run(const Instruction& step) {
  x86::Assembler& code = assembler_;
  const ByteSet members = byte_set(step.known);
  if (members.none()) return;
  const asmjit::Label again = code.newLabel();
  const asmjit::Label done = code.newLabel();
  const asmjit::Label past_limit = later([this, done] {
    assembler_.mov(position, limit);
    assembler_.jmp(done);
  });
  const asmjit::Label near_end = later([this, done, members] {
    const asmjit::Label next_byte = assembler_.newLabel();
    assembler_.bind(next_byte);
    assembler_.cmp(position, limit);
    assembler_.jae(done);
    assembler_.movzx(x86::eax, input(0, 1));
    branch_on_set(members, ~ByteSet(), false, done);
    assembler_.inc(position);
    assembler_.jmp(next_byte);
  });
  const asmjit::Label all_members = later([this, again, past_limit, long_run = label(step.target)] {
    assembler_.add(position, 16);
    assembler_.cmp(position, limit);
    assembler_.jae(past_limit);
    assembler_.dec(x86::ecx);
    assembler_.jnz(again);
    assembler_.jmp(long_run);
  });
  code.mov(x86::ecx, inline_vectors);
  code.bind(again);
  code.cmp(position, field(offsetof(Registers, vector_end)));
  code.jae(near_end);
  find_stops(members);
  code.jz(all_members);
  code.tzcnt(x86::eax, x86::eax);  // runs as bsf on processors without it
  code.add(position, x86::rax);
  code.cmp(position, limit);
  code.ja(past_limit);
  code.bind(done);
}

void X86Emitter::skip_mapped_run(const Instruction& step) {
  x86::Assembler& code = assembler_;
  const auto map_field = [&](std::size_t offset) {
    return static_cast<std::int32_t>(step.number * sizeof(StopMap) + offset);
  };
  const asmjit::Label again = code.newLabel();
  code.bind(again);
  code.mov(x86::rdx, field(offsetof(Registers, stop_maps)));
  code.mov(x86::rcx, position);
  code.sub(x86::rcx, x86::qword_ptr(x86::rdx, map_field(offsetof(StopMap, first))));
  code.cmp(x86::rcx, StopMap::positions);
  code.jae(later([this, again, &step] {
    call_support(step.support, step.site, 0, Label::none);
    assembler_.jmp(again);
  }));
  code.mov(x86::eax, x86::ecx);
  code.shr(x86::eax, 3);
  code.and_(x86::ecx, 7);
  code.mov(x86::rax, x86::qword_ptr(x86::rdx, x86::rax, 0, map_field(offsetof(StopMap, bits))));
  code.shr(x86::rax, x86::cl);
  code.test(x86::rax, x86::rax);
  code.jz(later([this, long_run = label(step.target)] {
    assembler_.add(position, StopMap::sure_bits);
    assembler_.jmp(long_run);
  }));
  code.tzcnt(x86::rax, x86::rax);
  code.add(position, x86::rax);
}

}  // namespace parse::native
