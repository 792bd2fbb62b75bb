#include "engine/native/emitter.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <span>

#include "engine/rules/builder.hpp"

namespace parse::native {
namespace {

// With more cases than this, a jump through a table is quicker than a chain of tests.
constexpr std::size_t most_chained_cases = 4;

}  // namespace

MachineCode Emitter::assemble() {
  code_.init(asmjit::Environment::host());
  code_.setErrorHandler(this);
  code_.attach(&assembler());
  const auto new_label = [&] { return assembler().newLabel(); };
  std::generate_n(std::back_inserter(labels_), bytecode_.labels, new_label);
  std::generate_n(std::back_inserter(functions_), bytecode_.functions.size(), new_label);
  abandon_ = new_label();
  entry();
  for (std::size_t number = 0; number < bytecode_.functions.size(); ++number) function(number);
  return finish();
}

void Emitter::function(std::size_t number) {
  const Function& function = bytecode_.functions[number];
  assembler().align(asmjit::AlignMode::kCode, 16);
  assembler().bind(functions_[number]);
  open_frame(function);
  for (auto step = function.code.begin(); step != function.code.end(); ++step) {
    const bool before_label = step + 1 != function.code.end() && step[1].op == Op::label;
    instruction(*step, before_label ? step[1].target : Label::none);
  }
  while (!later_.empty()) {
    for (const auto& [start, emit] : std::exchange(later_, {})) {
      assembler().bind(start);
      emit();
    }
  }
}

MachineCode Emitter::finish() {
  constexpr std::size_t cache_line = 64;
  const auto require = [](bool holds) {
    if (!holds) throw NeedsInterpreter{"the rules could not be assembled"};
  };
  require(!has_failed_ && code_.flatten() == asmjit::kErrorOk && !code_.hasUnresolvedLinks());
  const std::size_t code_size = (code_.codeSize() + cache_line - 1) / cache_line * cache_line;
  MachineCode code;
  code.memory = executable_memory(code_size + tables_.size(), [&](void* pages) {
    require(code_.relocateToBase(reinterpret_cast<std::uintptr_t>(pages)) == asmjit::kErrorOk);
    code_.copyFlattenedData(pages, code_size);
    code.tables = std::memcpy(static_cast<char*>(pages) + code_size, tables_.data(), tables_.size());
    code.entry = reinterpret_cast<decltype(code.entry)>(pages);
  });
  return code;
}

asmjit::Label Emitter::later(std::function<void()> emit) {
  return later_.emplace_back(assembler().newLabel(), std::move(emit)).first;
}

std::int32_t Emitter::add_table(std::string_view bytes) {
  assert(bytes.size() % sizeof(NibbleTable) == 0);
  const auto [entry, added] = table_offsets_.emplace(bytes, static_cast<std::int32_t>(tables_.size()));
  if (added) tables_ += bytes;
  return entry->second;
}

std::int32_t Emitter::add_table(const NibbleTable& bytes) {
  return add_table(std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
}

void Emitter::dispatch(const Instruction& step, Label next) {
  std::vector<Branch> branches;
  NextSet left = step.known;
  Label at_end = step.target;
  const auto add_branch = [&](const NextSet& set, Label target) {
    if ((set & left)[end_of_input]) at_end = target;
    if (const ByteSet bytes = byte_set(set & left); bytes.any()) branches.push_back({bytes, target});
    left &= ~set;
  };
  for (const Case& each : step.cases) add_branch(each.next, each.label);
  add_branch(~NextSet(), step.target);

  if (branches.empty()) branches.push_back({ByteSet(), at_end});
  if (step.known[end_of_input] && (branches.size() > 1 || branches.front().target != at_end))
    branch_at_limit(label(at_end));
  if (branches.size() > 1) load_byte();
  if (branches.size() > most_chained_cases + 1) return jump_by_byte(branches);

  ByteSet known = byte_set(step.known);
  // The branch that falls through is left for last, and needs no test.
  std::stable_partition(branches.begin(), branches.end(), [&](const Branch& branch) { return branch.target != next; });
  for (const auto& [bytes, target] : std::span(branches).first(branches.size() - 1)) {
    branch_on_set(bytes, known, true, label(target));
    known &= ~bytes;
  }
  if (branches.back().target != next) jump(label(branches.back().target));
}

void Emitter::jump_by_byte(const std::vector<Branch>& branches) {
  std::string indexes(ByteSet().size(), '\0');
  std::vector<asmjit::Label> targets;
  for (const auto& [bytes, target] : branches) {
    for (std::size_t byte = 0; byte < indexes.size(); ++byte) {
      if (bytes[byte]) indexes[byte] = static_cast<char>(targets.size());
    }
    targets.push_back(label(target));
  }
  jump_through_table(add_table(indexes), targets);
}

void Emitter::branch_on_set(const ByteSet& wanted, const ByteSet& known, bool when_member,
                            const asmjit::Label& target) {
  const ByteSet rest = known & ~wanted;
  if (const auto range = range_among(wanted, rest)) return branch_on_range(*range, when_member, target);
  if (const auto range = range_among(rest, wanted)) return branch_on_range(*range, !when_member, target);
  std::string table(wanted.size(), '\0');
  for (std::size_t byte = 0; byte < wanted.size(); ++byte) table[byte] = wanted[byte] ? 1 : 0;
  branch_on_table(add_table(table), when_member, target);
}

void Emitter::skip_bytewise(const ByteSet& members, const asmjit::Label& done) {
  const asmjit::Label next_byte = assembler().newLabel();
  assembler().bind(next_byte);
  branch_at_limit(done);
  load_byte();
  branch_on_set(members, ~ByteSet(), false, done);
  step_over_byte();
  jump(next_byte);
}

asmjit::Label Emitter::uncover_later(Support uncover, const asmjit::Label& done) {
  return later([this, done, uncover] {
    call_support(uncover, bytecode_.sites.front().get(), 0, Label::none);
    jump(done);
  });
}

asmjit::Label Emitter::fill_map_later(const Instruction& step, const asmjit::Label& again) {
  return later([this, again, &step] {
    call_support(step.support, step.site, 0, Label::none);
    jump(again);
  });
}

}  // namespace parse::native
