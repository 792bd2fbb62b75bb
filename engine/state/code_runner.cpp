#include "engine/state/code_runner.hpp"

#include "engine/rules/rule_scan.hpp"
#include "engine/value/depth.hpp"

namespace parse {

template <typename Code>
void CodeRunner::run_nested(const Code& code) {
  const Override depth(current_depth(), current_depth() + rule_depth);
  const Override running(is_running_, true);
  memos_.note_change();
  code();
  input_.position = std::min(input_.position, input_.subject.limit());
}

void CodeRunner::run_callback(const std::function<void()>& callback) { run_nested(callback); }

Value CodeRunner::evaluate(const Value& paren) {
  Value result;
  if (replay_ != nullptr) {
    // The native matcher leaves constants out, so a replay must not count them.
    if (std::optional<Value> constant = constant_result(frame_.runtime, paren)) return *std::move(constant);
    if (replay_->is_playing()) {
      memos_.note_change();
      replay_->play_code(input_.subject);
      return result;
    }
  }
  is_in_doubt_ = true;
  frame_.captures.settle_all();
  run_nested([&] { result = frame_.runtime.evaluate(paren); });
  if (replay_ != nullptr) replay_->record_code(input_.subject, input_.original_offset(input_.position));
  return result;
}

Value CodeRunner::evaluate_fully(const code::CompiledParen& paren) {
  const auto is_active = [&](Constant word) { return code::is_active(frame_.runtime.slot(frame_.constants[word])); };
  if (!paren.closure || std::ranges::any_of(paren.doubtful_words, is_active))
    return evaluate(frame_.constants[paren.source]);
  is_in_doubt_ = is_in_doubt_ || paren.reaches_far;
  Value result;
  run_nested([&] { result = quickly(paren, [&] { return paren.closure->value(frame_); }); });
  return result;
}

}  // namespace parse
