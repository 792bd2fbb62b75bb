// Control flow. A rule is a function with its return address and its slots on the machine's stack. It returns with
// x0 zero if it matched, and all ones if it failed. Abandoning an attempt just resets the stack pointer.
#include "engine/native/aarch64_emitter.hpp"

#include "engine/rules/builder.hpp"

namespace parse::native {

namespace a64 = asmjit::a64;

namespace {

// A load or store can move the stack pointer this far by itself.
constexpr std::size_t largest_pushed_frame = 240;

}  // namespace

// The caller's registers may hold small numbers, so they are saved beyond `stack_bottom`.
void Aarch64Emitter::entry() {
  a64::Assembler& code = assembler_;
  constexpr std::array<std::array<a64::GpX, 2>, 3> saved{{{shared, tables}, {base, position}, {limit, depth_left}}};
  constexpr std::int32_t pair_size = 16;
  constexpr auto saved_size = static_cast<std::int32_t>(pair_size * (saved.size() + 1));
  const auto transfer_saved = [&](asmjit::InstId operation) {
    std::int32_t offset = 0;
    for (const auto& [first, second] : saved)
      code.emit(operation, first, second, a64::ptr(a64::sp, offset += pair_size));
  };
  const asmjit::Label leave = code.newLabel();
  code.str(a64::x30, a64::ptr_pre(a64::sp, -saved_size));
  transfer_saved(a64::Inst::kIdStp);
  code.mov(shared, a64::x0);
  code.mov(position, a64::x1);
  load_view();
  code.ldr(tables, field(offsetof(Registers, tables)));
  code.ldr(depth_left, field(offsetof(Registers, depth_left)));
  code.mov(a64::x0, a64::sp);
  code.str(a64::x0, field(offsetof(Registers, stack_bottom)));
  code.bl(function_label(0));
  code.orr(a64::x0, a64::x0, position);  // all ones is `support_failed`
  code.bind(leave);
  code.str(a64::xzr, field(offsetof(Registers, stack_bottom)));
  code.str(a64::xzr, field(offsetof(Registers, stack_top)));
  transfer_saved(a64::Inst::kIdLdp);
  code.ldr(a64::x30, a64::ptr_post(a64::sp, saved_size));
  code.ret(a64::x30);

  code.bind(abandon_label());
  code.ldr(a64::x0, field(offsetof(Registers, stack_bottom)));
  code.mov(a64::sp, a64::x0);
  code.mov(a64::x0, support_abandoned);
  code.b(leave);
}

void Aarch64Emitter::open_frame(const Function& function) {
  // With the return address, an odd number of slots keeps the stack aligned.
  frame_size_ = slot_offset(function.slots | 1U);
  if (frame_size_ <= largest_pushed_frame) {
    assembler_.str(a64::x30, a64::ptr_pre(a64::sp, -static_cast<std::int32_t>(frame_size_)));
    return;
  }
  add_or_subtract(a64::Inst::kIdSub, a64::sp, a64::sp, frame_size_);
  assembler_.str(a64::x30, a64::ptr(a64::sp));
}

void Aarch64Emitter::leave_frame(bool has_failed) {
  if (frame_size_ <= largest_pushed_frame) {
    assembler_.ldr(a64::x30, a64::ptr_post(a64::sp, static_cast<std::int32_t>(frame_size_)));
  } else {
    assembler_.ldr(a64::x30, a64::ptr(a64::sp));
    add(a64::sp, a64::sp, frame_size_);
  }
  assembler_.mov(a64::x0, has_failed ? support_failed : 0);
  assembler_.ret(a64::x30);
}

void Aarch64Emitter::instruction(const Instruction& step, Label next) {
  a64::Assembler& code = assembler_;
  const Memory broke = field(offsetof(Registers, broke));
  const Memory free_calls = field(offsetof(Registers, free_calls));
  switch (step.op) {
    case Op::label: code.bind(label(step.target)); break;
    case Op::jump:
      if (step.target != next) jump(label(step.target));
      break;
    case Op::dispatch: dispatch(step, next); break;
    case Op::advance: add(position, position, step.number); break;
    case Op::bytes: compare_bytes(step); break;
    case Op::skip_run: step.site != nullptr ? skip_mapped_run(step) : skip_run(step); break;
    case Op::to_limit: code.mov(position, limit); break;
    case Op::save: code.str(position, slot(step.slot)); break;
    case Op::restore: restore(step.slot); break;
    case Op::branch_if_moved:
      code.ldr(a64::x0, slot(step.slot));
      code.cmp(position, a64::x0);
      branch(Condition::kNE, label(step.target));
      break;
    case Op::set_counter:
      code.mov(a64::x0, ~step.number);
      code.str(a64::x0, slot(step.slot));
      break;
    case Op::count_down:
      load_counter(step.slot);
      code.cinc(a64::x0, a64::x0, Condition::kNE);
      code.str(a64::x0, slot(step.slot));
      break;
    case Op::branch_if_zero:
      load_counter(step.slot);
      branch(Condition::kEQ, label(step.target));
      break;
    case Op::set_break:
      code.mov(a64::w0, 1);
      code.strb(a64::w0, broke);
      break;
    case Op::branch_if_break:
      code.ldrb(a64::w0, broke);
      code.strb(a64::wzr, broke);
      branch_on_zero(a64::w0, false, label(step.target));
      break;
    case Op::spend_call:
      code.ldr(a64::x0, free_calls);
      code.subs(a64::x0, a64::x0, 1);
      code.str(a64::x0, free_calls);
      branch(Condition::kMI, label(step.target));
      break;
    case Op::branch_if_spent:
      code.ldr(a64::x0, free_calls);
      code.cmp(a64::x0, 0);
      branch(Condition::kMI, label(step.target));
      break;
    case Op::branch_before_report: branch_before(offsetof(Registers, next_report), label(step.target)); break;
    case Op::call: call(step); break;
    case Op::succeed:
    case Op::fail: leave_frame(step.op == Op::fail); break;
    case Op::abandon: jump(abandon_label()); break;
    case Op::support: call_support(step.support, step.site, step.slot, step.target); break;
  }
}

// If the position is before the one in this field of `Registers`.
void Aarch64Emitter::branch_before(std::size_t field_offset, const asmjit::Label& target) {
  assembler_.ldr(a64::x0, field(field_offset));
  assembler_.cmp(position, a64::x0);
  branch(Condition::kLO, target);
}

// Into x0. Sets the zero flag if it has run out.
void Aarch64Emitter::load_counter(std::size_t from) {
  assembler_.ldr(a64::x0, slot(from));
  assembler_.cmn(a64::x0, 1);
}

void Aarch64Emitter::restore(std::size_t from) {
  assembler_.ldr(position, slot(from));
  if (const std::optional<Support>& uncover = bytecode().uncover) {
    const asmjit::Label done = assembler_.newLabel();
    branch_before(offsetof(Registers, first), uncover_later(*uncover, done));
    assembler_.bind(done);
  }
}

void Aarch64Emitter::call(const Instruction& step) {
  a64::Assembler& code = assembler_;
  add_or_subtract(a64::Inst::kIdSubs, depth_left, depth_left, step.depth);
  branch(Condition::kMI, label(step.overflow));
  code.ldr(a64::x0, field(offsetof(Registers, stack_limit)));
  code.cmp(a64::sp, a64::x0);
  branch(Condition::kLO, label(step.overflow));
  code.bl(function_label(step.number));
  add(depth_left, depth_left, step.depth);
  branch_on_zero(a64::x0, false, label(step.target));
}

void Aarch64Emitter::call_support(Support support, const Site* site, std::size_t first_slot, Label fail) {
  a64::Assembler& code = assembler_;
  if (support.acts) {
    code.mov(a64::x0, a64::sp);
    code.str(a64::x0, field(offsetof(Registers, stack_top)));
    code.str(depth_left, field(offsetof(Registers, depth_left)));
  }
  code.mov(a64::x0, shared);
  code.mov(a64::x1, reinterpret_cast<std::uintptr_t>(site));
  code.mov(a64::x2, position);
  add(a64::x3, a64::sp, slot_offset(first_slot));
  code.mov(a64::x4, reinterpret_cast<std::uintptr_t>(support.function));
  code.blr(a64::x4);
  if (support.acts) load_view();
  code.cmn(a64::x0, -support_abandoned);
  branch(Condition::kEQ, abandon_label());
  if (fail != Label::none) branch(Condition::kHI, label(fail));
  code.mov(position, a64::x0);
}

void Aarch64Emitter::load_view() {
  assembler_.ldr(base, field(offsetof(Registers, base)));
  assembler_.ldr(limit, field(offsetof(Registers, limit)));
}

MachineCode emit(const Bytecode& bytecode) {
  try {
    return Aarch64Emitter(bytecode, Aarch64Emitter::Branches::near).assemble();
  } catch (const NeedsInterpreter&) {
    return Aarch64Emitter(bytecode, Aarch64Emitter::Branches::far).assemble();
  }
}

}  // namespace parse::native
