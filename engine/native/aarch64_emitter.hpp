// Bytecode to AArch64, through asmjit.
#pragma once

#include <asmjit/arm/a64assembler.h>  // Debian's package lacks asmjit/a64.h

#include "engine/native/emitter.hpp"

namespace parse::native {

// x0 to x5 and v0 to v3 are scratch, and the byte under test is in w0. x18 belongs to the system.
class Aarch64Emitter final : public Emitter {
 public:
  // A conditional branch reaches 1 MiB. A far one hops over a plain branch, which reaches 128 MiB.
  enum class Branches : std::uint8_t { near, far };

  Aarch64Emitter(const Bytecode& bytecode, Branches branches) : Emitter(bytecode), branches_(branches) {}

 private:
  using Gp = asmjit::a64::Gp;
  using Memory = asmjit::a64::Mem;
  using Condition = asmjit::a64::CondCode;

  // These survive calls to support functions.
  static constexpr auto shared = asmjit::a64::x19;
  static constexpr auto tables = asmjit::a64::x20;
  static constexpr auto base = asmjit::a64::x21;
  static constexpr auto position = asmjit::a64::x22;
  static constexpr auto limit = asmjit::a64::x23;
  static constexpr auto depth_left = asmjit::a64::x24;
  // Only for a number that does not fit in its instruction.
  static constexpr auto spare = asmjit::a64::x16;

  static Memory field(std::size_t offset) { return asmjit::a64::ptr(shared, static_cast<std::int32_t>(offset)); }
  // The return address lies under the slots.
  static std::size_t slot_offset(std::size_t number) { return 8 * (number + 1); }
  Memory slot(std::size_t number) { return address(asmjit::a64::sp, slot_offset(number), 8); }
  Memory constant(const NibbleTable& bytes) { return address(tables, add_table(bytes), bytes.size()); }

  asmjit::BaseAssembler& assembler() override { return assembler_; }
  void jump(const asmjit::Label& target) override { assembler_.b(target); }
  void step_over_byte() override { assembler_.add(position, position, 1); }
  void load_byte() override { assembler_.ldrb(asmjit::a64::w0, asmjit::a64::ptr(base, position)); }

  // aarch64_operands.cpp
  void add_or_subtract(asmjit::InstId operation, const Gp& result, const Gp& from, std::uint64_t number);
  void add(const Gp& result, const Gp& from, std::uint64_t number);
  void compare(const Gp& value, std::uint64_t number);
  void set_bits(const Gp& value, std::uint64_t mask);
  Memory address(const Gp& start, std::size_t offset, std::size_t size);
  void branch(Condition condition, const asmjit::Label& target);
  void branch_on_zero(const Gp& value, bool when_zero, const asmjit::Label& target);

  // aarch64_emitter.cpp
  void entry() override;
  void open_frame(const Function& function) override;
  void leave_frame(bool has_failed);
  void instruction(const Instruction& step, Label next) override;
  void branch_before(std::size_t field_offset, const asmjit::Label& target);
  void load_counter(std::size_t from);
  void restore(std::size_t from);
  void call(const Instruction& step);
  void call_support(Support support, const Site* site, std::size_t first_slot, Label fail) override;
  void load_view();

  // aarch64_matching.cpp
  void branch_at_limit(const asmjit::Label& target) override;
  void branch_on_range(ByteRange range, bool when_inside, const asmjit::Label& target) override;
  void look_up_byte(const Gp& result, std::int32_t table);
  void branch_on_table(std::int32_t table, bool when_set, const asmjit::Label& target) override;
  void jump_through_table(std::int32_t indexes, const std::vector<asmjit::Label>& targets) override;
  void compare_bytes(const Instruction& step);
  void mark_by_lookup(const VectorTest& test);
  void mark_by_bits(const VectorTest& test);
  void find_stops(const ByteSet& members);
  void count_trailing_zeros(const Gp& value);
  void skip_run(const Instruction& step);
  void skip_mapped_run(const Instruction& step);

  asmjit::a64::Assembler assembler_;
  Branches branches_;
  std::size_t frame_size_ = 0;
};

}  // namespace parse::native
