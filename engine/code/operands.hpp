// The closures that read and set words, and those of literals, paths and parens.
#pragma once

#include "engine/code/closure.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/path.hpp"
#include "engine/value/map.hpp"
#include "engine/value/text.hpp"

namespace parse::code {

using Owned = std::unique_ptr<const Closure>;

inline bool is_integer(const Value* value, std::int64_t& result) {
  if (value == nullptr || !value->is(Type::integer)) return false;
  result = value->as_integer();
  return true;
}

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
  const Value* peek(Frame& frame) const override {
    const Value& held = static_cast<const Derived&>(*this).stored(frame);
    return held.is(Type::unset) ? nullptr : &held;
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
    result = {view->data(), view->size()};
    return frame.captures.type() == Type::string;
  }
  const Value* peek(Frame& frame) const override {
    return frame.captures.view(capture_) == nullptr ? WordValue::peek(frame) : nullptr;
  }
  std::size_t number() const { return capture_; }

 private:
  std::size_t capture_;
};

class WordAssignment : public Closure {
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
    frame.runtime.assign_integer(frame.constants[word_], number);
  }

 private:
  Constant word_;
  std::optional<std::size_t> capture_;
  Owned value_;
};

// `word: word + addend`, for a word that is no capture.
class Increase final : public WordAssignment {
 public:
  // The addend is a part of the sum.
  Increase(Constant word, Owned sum, const Closure& addend)
      : WordAssignment(word, std::nullopt, std::move(sum)), total_(word), addend_(addend) {}

  void run(Frame& frame) const override {
    std::int64_t addend = 0;
    std::int64_t sum = 0;
    if (!addend_.integer(frame, addend)) return static_cast<void>(value(frame));
    Value& total = frame.runtime.slot(frame.constants[total_]);
    if (!total.is(Type::integer) || __builtin_add_overflow(total.as_integer(), addend, &sum))
      return static_cast<void>(value(frame));
    total.replace_integer(sum);
    note_sum(frame, sum);
    frame.runtime.changes += addend != 0 ? 1 : 0;
  }
  Value value(Frame& frame) const override {
    Value sum = WordAssignment::value(frame);
    if (sum.is(Type::integer)) note_sum(frame, sum.as_integer());
    return sum;
  }

 private:
  static void note_sum(Frame& frame, std::int64_t sum) {
    frame.runtime.widest_sum |= static_cast<std::uint64_t>(sum < 0 ? ~sum : sum);
  }

  Constant total_;
  const Closure& addend_;
};

// The evaluator walks a path, so the captures that it names must be settled. Without a list, all are.
class PathAccess : public Closure {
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
    store(frame, result);
    return result;
  }

 protected:
  const Closure* assigned() const { return assigned_.get(); }
  void store(Frame& frame, const Value& result) const {
    if (result.is(Type::unset)) throw_needs_value(frame.constants[path_]);
    settle(frame);
    set_path(frame.runtime, frame.constants[path_], result);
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

// Where `whole` gives a map and `key` a string, this is what the map has for it, or none. Otherwise null.
inline const Value* peek_entry(Frame& frame, const Closure& whole, const Closure& key, bool exact_case) {
  static const Value none = Value::none();
  const Value* map = whole.peek(frame);
  std::string_view text;
  if (map == nullptr || !map->is(Type::map) || !key.string(frame, text)) return nullptr;
  const Value* found = as_map(*map).find_string(text, exact_case);
  return found == nullptr ? &none : found->is(Type::unset) ? nullptr : found;
}

// The reverse, which says whether it could be done.
inline bool put_entry(Frame& frame, const Closure& whole, const Closure& key, const Value& value, bool exact_case) {
  const Value* map = whole.peek(frame);
  std::string_view text;
  if (map == nullptr || !map->is(Type::map) || !key.string(frame, text)) return false;
  ++frame.runtime.changes;
  as_map(*map).put_string(text, value, exact_case);
  return true;
}

// `whole/:key`. For a map, a captured key needs no value.
class KeyedPath final : public PathAccess {
 public:
  KeyedPath(Constant path, std::vector<std::size_t> captures, Owned assigned, Owned whole, Owned key)
      : PathAccess(path, std::move(captures), std::move(assigned)), whole_(std::move(whole)), key_(std::move(key)) {}

  Value value(Frame& frame) const override {
    if (assigned() == nullptr) {
      const Value* found = peek(frame);
      return found != nullptr ? *found : PathAccess::value(frame);
    }
    Value result = assigned()->value(frame);
    if (result.is(Type::unset) || !put_entry(frame, *whole_, *key_, result, false)) store(frame, result);
    return result;
  }
  const Value* peek(Frame& frame) const override {
    return assigned() == nullptr ? peek_entry(frame, *whole_, *key_, false) : nullptr;
  }
  bool integer(Frame& frame, std::int64_t& result) const override { return is_integer(peek(frame), result); }

 private:
  Owned whole_;
  Owned key_;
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
