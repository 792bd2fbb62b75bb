// Labels become step numbers, and every set of bytes becomes a table. Frames lie in one vector, each under the place to
// return to. That is stored negated, like a counter, so that only positions are small numbers.
#include "engine/native/portable.hpp"

#include <array>
#include <deque>

#include "engine/native/native_matcher.hpp"

namespace parse::native {
namespace {

// A longer run goes to a vector kernel, which also remembers it.
constexpr std::size_t longest_plain_run = 64;
constexpr std::size_t counted_out = ~std::size_t{0};

struct Step {
  Op op;
  std::uint32_t target = 0;
  std::uint32_t slot = 0;
  std::uint32_t frame = 0;  // the slots of its function
  std::size_t number = 0;
  const std::uint32_t* table = nullptr;  // by what comes next: where `dispatch` goes, or whether a run goes on
  const Instruction* source = nullptr;
};

class PortableCode {
 public:
  explicit PortableCode(const Bytecode& bytecode) : bytecode_(bytecode), places_(bytecode.labels) {
    std::uint32_t count = 0;
    for (const Function& function : bytecode.functions) {
      starts_.push_back(count);
      for (const Instruction& instruction : function.code) {
        if (instruction.op == Op::label) {
          places_[static_cast<std::size_t>(instruction.target)] = count;
        } else {
          ++count;
        }
      }
    }
    for (const Function& function : bytecode.functions) {
      for (const Instruction& instruction : function.code) {
        if (instruction.op != Op::label) steps_.push_back(step_for(instruction, function));
      }
    }
  }

  std::size_t run(Registers& registers, std::size_t position) const;

 private:
  std::uint32_t place(Label label) const { return label == Label::none ? 0 : places_[static_cast<std::size_t>(label)]; }

  Step step_for(const Instruction& instruction, const Function& function) {
    Step step{instruction.op,
              place(instruction.target),
              static_cast<std::uint32_t>(instruction.slot),
              static_cast<std::uint32_t>(function.slots),
              instruction.number,
              nullptr,
              &instruction};
    if (instruction.op != Op::dispatch && instruction.op != Op::skip_run) return step;
    auto& table = tables_.emplace_back();
    table.fill(instruction.op == Op::dispatch ? step.target : 0);
    const auto fill = [&](const NextSet& set, std::uint32_t entry) {
      for (std::size_t next = 0; next < set.size(); ++next) table[next] = set[next] ? entry : table[next];
    };
    if (instruction.op == Op::skip_run) fill(instruction.known, 1);
    for (auto each = instruction.cases.rbegin(); each != instruction.cases.rend(); ++each)
      fill(each->next, place(each->label));
    step.table = table.data();
    return step;
  }

  static bool matches(const Instruction& comparison, const Registers& registers, std::size_t position) {
    const std::size_t size = comparison.bytes.size();
    std::size_t index = 0;
    while (index < size && (registers.base[position + index] | comparison.mask[index]) == comparison.bytes[index])
      ++index;
    return index == size;
  }

  const Bytecode& bytecode_;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> starts_;
  std::vector<Step> steps_;
  std::deque<std::array<std::uint32_t, end_of_input + 1>> tables_;
};

std::size_t PortableCode::run(Registers& registers, std::size_t position) const {
  BudgetVector<std::size_t>& stack = registers.matcher->portable_stack();
  const auto frame_at = [&](std::size_t offset, std::size_t function) {
    const std::size_t needed = offset + bytecode_.functions[function].slots + 1;
    if (stack.size() < needed) stack.resize(2 * needed);
    return stack.data() + offset;
  };
  std::size_t* slots = frame_at(0, 0);
  const Step* const steps = steps_.data();
  const auto call_support = [&](const Support& support, const Site& site, const Step& step) {
    registers.stack_top = stack.data();
    registers.stack_bottom = slots + step.frame;
    return support.function(registers, site, position, slots + step.slot);
  };

  for (const Step* next = steps;;) {
    const Step& step = *next++;
    bool jumps = false;
    switch (step.op) {
      case Op::label:
      case Op::jump: jumps = true; break;
      case Op::dispatch:
        next = steps + step.table[position < registers.limit ? static_cast<unsigned char>(registers.base[position])
                                                             : end_of_input];
        break;
      case Op::advance: position += step.number; break;
      case Op::bytes:
        if (step.source->bytes.size() > registers.limit - position) {
          next = steps + place(step.source->overflow);
          break;
        }
        jumps = !matches(*step.source, registers, position);
        if (!jumps) position += step.source->bytes.size();
        break;
      case Op::skip_run: {
        const std::size_t stop = std::min(registers.limit, position + longest_plain_run);
        while (position < stop && step.table[static_cast<unsigned char>(registers.base[position])] != 0) ++position;
        jumps = position == stop && stop < registers.limit;
        break;
      }
      case Op::to_limit: position = registers.limit; break;
      case Op::save: slots[step.slot] = position; break;
      case Op::restore:
        position = slots[step.slot];
        if (position < registers.first && bytecode_.uncover)
          call_support(*bytecode_.uncover, *bytecode_.sites.front(), step);
        break;
      case Op::branch_if_moved: jumps = position != slots[step.slot]; break;
      case Op::set_counter: slots[step.slot] = ~step.number; break;
      case Op::count_down: slots[step.slot] += slots[step.slot] != counted_out ? 1 : 0; break;
      case Op::branch_if_zero: jumps = slots[step.slot] == counted_out; break;
      case Op::set_break: registers.broke = 1; break;
      case Op::branch_if_break: jumps = std::exchange(registers.broke, 0) != 0; break;
      case Op::spend_call: jumps = --registers.free_calls < 0; break;
      case Op::branch_if_spent: jumps = registers.free_calls < 0; break;
      case Op::branch_before_report: jumps = position < registers.next_report; break;
      case Op::call:
        if ((registers.depth_left -= static_cast<std::int64_t>(step.source->depth)) < 0) {
          next = steps + place(step.source->overflow);
          break;
        }
        slots[step.frame] = ~static_cast<std::size_t>(&step - steps);
        slots = frame_at(static_cast<std::size_t>(slots - stack.data()) + step.frame + 1, step.number);
        next = steps + starts_[step.number];
        break;
      case Op::succeed:
      case Op::fail: {
        if (slots == stack.data()) return step.op == Op::succeed ? position : support_failed;
        const Step& call = steps[~slots[-1]];
        slots -= call.frame + 1;
        registers.depth_left += static_cast<std::int64_t>(call.source->depth);
        next = step.op == Op::succeed ? &call + 1 : steps + call.target;
        break;
      }
      case Op::abandon: return support_abandoned;
      case Op::support: {
        const std::size_t result = call_support(step.source->support, *step.source->site, step);
        if (result == support_abandoned) return result;
        jumps = result == support_failed;
        if (!jumps) position = result;
        break;
      }
    }
    if (jumps) next = steps + step.target;
  }
}

std::size_t enter_portable(Registers& registers, std::size_t position) {
  const std::size_t result = static_cast<const PortableCode*>(registers.tables)->run(registers, position);
  registers.stack_top = registers.stack_bottom = nullptr;
  return result;
}

}  // namespace

MachineCode make_portable(const Bytecode& bytecode) {
  auto portable = std::make_shared<const PortableCode>(bytecode);
  return {enter_portable, portable.get(), portable};
}

}  // namespace parse::native
