// Numbers, offsets and branches of any size. An instruction has room for only a few bits of each.
#include <bit>

#include "engine/native/aarch64_emitter.hpp"

namespace parse::native {

namespace a64 = asmjit::a64;

namespace {

constexpr std::uint64_t largest_immediate = 4095;
constexpr std::size_t largest_unscaled_offset = 255;

// Twelve bits, which may be shifted left by twelve.
bool is_immediate(std::uint64_t number) {
  return number <= largest_immediate || (number & ~(largest_immediate << 12U)) == 0;
}

}  // namespace

void Aarch64Emitter::add_or_subtract(asmjit::InstId operation, const Gp& result, const Gp& from, std::uint64_t number) {
  if (is_immediate(number)) {
    assembler_.emit(operation, result, from, number);
    return;
  }
  assembler_.mov(spare, number);
  assembler_.emit(operation, result, from, spare);
}

void Aarch64Emitter::add(const Gp& result, const Gp& from, std::uint64_t number) {
  add_or_subtract(a64::Inst::kIdAdd, result, from, number);
}

void Aarch64Emitter::compare(const Gp& value, std::uint64_t number) {
  add_or_subtract(a64::Inst::kIdSubs, a64::xzr, value, number);
}

void Aarch64Emitter::set_bits(const Gp& value, std::uint64_t mask) {
  if (std::has_single_bit(mask)) {
    assembler_.orr(value, value, mask);
    return;
  }
  assembler_.mov(spare, mask);
  assembler_.orr(value, value, spare);
}

// For a load or store of `size` bytes, which must be the next instruction.
Aarch64Emitter::Memory Aarch64Emitter::address(const Gp& start, std::size_t offset, std::size_t size) {
  if (offset <= largest_unscaled_offset || (offset % size == 0 && offset / size <= largest_immediate))
    return a64::ptr(start, static_cast<std::int32_t>(offset));
  assembler_.mov(spare, offset);
  return a64::ptr(start, spare);
}

void Aarch64Emitter::branch(Condition condition, const asmjit::Label& target) {
  if (branches_ == Branches::near) {
    assembler_.b(condition, target);
    return;
  }
  const asmjit::Label stay = assembler_.newLabel();
  assembler_.b(a64::negateCond(condition), stay);
  jump(target);
  assembler_.bind(stay);
}

void Aarch64Emitter::branch_on_zero(const Gp& value, bool when_zero, const asmjit::Label& target) {
  if (branches_ == Branches::near) {
    when_zero ? assembler_.cbz(value, target) : assembler_.cbnz(value, target);
    return;
  }
  assembler_.cmp(value, 0);
  branch(when_zero ? Condition::kEQ : Condition::kNE, target);
}

}  // namespace parse::native
