// The closures that read and set words, and those of literals, paths and parens.
#pragma once

#include "engine/code/closure.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/path.hpp"
#include "engine/value/text.hpp"

namespace parse::code {

using Owned = std::unique_ptr<const Closure>;

// A closure whose value lies somewhere already.
template <typename Derived>
class Stored : public Closure {
 public:
  bool integer(Frame& frame, std::int64_t& result) const override {
    const Value& held = static_cast<const Derived&>(*this).stored(frame);
    result = held.as_integer();
    return held.is(Type::integer);
  }
  bool string(Frame& frame, std::string_view& result) const override {
    const Value& held = static_cast<const Derived&>(*this).stored(frame);
    if (held.is(Type::string)) result = held.bytes();
    return held.is(Type::string);
  }
};

class ConstantValue final : public Stored<ConstantValue> {
 public:
  explicit ConstantValue(Constant constant) : constant_(constant) {}
  const Value& stored(Frame& frame) const { return frame.constants[constant_]; }
  Value value(Frame& frame) const override { return stored(frame); }

 private:
  Constant constant_;
};

class WordValue : public Stored<WordValue> {
 public:
  explicit WordValue(Constant word) : word_(word) {}
  const Value& stored(Frame& frame) const { return frame.runtime.slot(frame.constants[word_]); }
  Value value(Frame& frame) const override {
    const Value& held = stored(frame);
    if (held.is(Type::unset) && frame.constants[word_].is(Type::word)) [[unlikely]] {
      throw_no_value(frame.runtime, frame.constants[word_]);
    }
    return held;
  }

 private:
  Constant word_;
};

class CapturedValue final : public WordValue {
 public:
  CapturedValue(Constant word, std::size_t capture) : WordValue(word), capture_(capture) {}
  Value value(Frame& frame) const override {
    frame.captures.settled(capture_);
    return WordValue::value(frame);
  }
  bool integer(Frame& frame, std::int64_t& result) const override {
    return frame.captures.view(capture_) == nullptr && WordValue::integer(frame, result);
  }
  bool string(Frame& frame, std::string_view& result) const override {
    const std::string_view* view = frame.captures.view(capture_);
    if (view == nullptr) return WordValue::string(frame, result);
    result = *view;
    return frame.captures.type() == Type::string;
  }

 private:
  std::size_t capture_;
};

class WordAssignment final : public Closure {
 public:
  WordAssignment(Constant word, std::optional<std::size_t> capture, Owned value)
      : word_(word), capture_(capture), value_(std::move(value)) {}

  Value value(Frame& frame) const override {
    Value result = value_->value(frame);
    if (result.is(Type::unset)) throw_needs_value(frame.constants[word_]);
    if (capture_) frame.captures.drop_view(*capture_);
    frame.runtime.assign(frame.constants[word_], result);
    return result;
  }
  void run(Frame& frame) const override {
    std::int64_t number = 0;
    if (capture_ || !value_->integer(frame, number)) return Closure::run(frame);
    frame.runtime.assign(frame.constants[word_], Value::integer(number));
  }

 private:
  Constant word_;
  std::optional<std::size_t> capture_;
  Owned value_;
};

// The evaluator walks a path, so the captures that it names must be settled. Without a list, all are.
class PathAccess final : public Closure {
 public:
  PathAccess(Constant path, std::optional<std::vector<std::size_t>> captures, Owned assigned)
      : path_(path), captures_(std::move(captures)), assigned_(std::move(assigned)) {}

  Value value(Frame& frame) const override {
    const Value& path = frame.constants[path_];
    if (!assigned_) {
      settle(frame);
      return walk_path(frame.runtime, path).value;
    }
    Value result = assigned_->value(frame);
    if (result.is(Type::unset)) throw_needs_value(path);
    settle(frame);
    set_path(frame.runtime, path, result);
    return result;
  }

 private:
  void settle(Frame& frame) const {
    if (!captures_) return frame.captures.settle_all();
    for (const std::size_t capture : *captures_) frame.captures.settled(capture);
  }

  Constant path_;
  std::optional<std::vector<std::size_t>> captures_;
  Owned assigned_;  // for a set-path
};

class Sequence final : public Closure {
 public:
  explicit Sequence(std::vector<Owned> items) : items_(std::move(items)) {}
  Value value(Frame& frame) const override { return items_.empty() ? Value() : last_after_others(frame).value(frame); }
  void run(Frame& frame) const override {
    for (const Owned& item : items_) item->run(frame);
  }

 private:
  const Closure& last_after_others(Frame& frame) const {
    for (const Owned& item : std::span(items_).first(items_.size() - 1)) item->run(frame);
    return *items_.back();
  }

  std::vector<Owned> items_;
};

class Evaluated final : public Closure {
 public:
  explicit Evaluated(Constant code) : code_(code) {}
  Value value(Frame& frame) const override {
    frame.captures.settle_all();
    Value result = run_code(frame.runtime, frame.constants[code_]);
    frame.runtime.activity.unwind_if_interrupted();
    return result;
  }

 private:
  Constant code_;
};

}  // namespace parse::code
