// The layout of molded and formed values. A container that is met inside itself is written as `...`.
#include "engine/value/mold.hpp"

#include <unordered_set>
#include <utility>

#include "engine/value/block.hpp"
#include "engine/value/callable.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/context.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/error.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/map.hpp"
#include "engine/value/number.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"
#include "engine/value/typesets.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

// Text that counts towards the memory limit while it is built.
class MoldOutput {
 public:
  explicit MoldOutput(std::size_t most_characters) : most_characters_(most_characters) {}
  MoldOutput(const MoldOutput&) = delete;
  MoldOutput& operator=(const MoldOutput&) = delete;
  ~MoldOutput() { refund_memory(charged_); }

  MoldOutput& operator<<(std::string_view piece) {
    charge_memory(piece.size());
    charged_ += piece.size();
    text_ += piece;
    return *this;
  }

  bool full() const { return text_.size() / longest_character > most_characters_; }
  bool ends_in_break() const { return text_.ends_with('\n') || text_.ends_with('\r') || text_.ends_with('\t'); }
  // As much of a long text as could still be shown.
  std::string_view visible_part(std::string_view text) const {
    return text.size() / longest_character > most_characters_
               ? text.substr(0, (most_characters_ + 1) * longest_character)
               : text;
  }

  std::string take() {
    if (text_.size() > most_characters_) text_.resize(size_of_characters(text_, most_characters_));
    return std::move(text_);
  }

 private:
  std::string text_;
  std::size_t charged_ = 0;
  std::size_t most_characters_;
};

struct Affixes {
  std::string_view before;
  std::string_view after;
};

Affixes affixes_of(Type type) {
  switch (type) {
    case Type::set_word:
    case Type::set_path: return {"", ":"};
    case Type::get_word:
    case Type::get_path: return {":", ""};
    case Type::lit_word:
    case Type::lit_path: return {"'", ""};
    case Type::refinement: return {"/", ""};
    case Type::issue: return {"#", ""};
    case Type::tag: return {"<", ">"};
    case Type::ref: return {"@", ""};
    case Type::binary: return {"#{", "}"};
    case Type::block: return {"[", "]"};
    case Type::paren: return {"(", ")"};
    case Type::map: return {"#[", "]"};
    case Type::hash: return {"make hash! [", "]"};
    case Type::object: return {"make object! [", "]"};
    case Type::error: return {"make error! [", "]"};
    case Type::typeset: return {"make typeset! [", "]"};
    default: return {};
  }
}

class Molder {
 public:
  explicit Molder(const MoldOptions& options = {}) : options_(options), out_(options.most_characters) {}
  Molder(const Molder&) = delete;
  Molder& operator=(const Molder&) = delete;
  ~Molder() { current_depth() = caller_depth_; }

  std::string take() { return out_.take(); }

  void mold(const Value& value, bool only = false) {
    const Type type = value.type();
    const Affixes affixes =
        only && !has_symbol(type) && !is_any_string(type) && !is_any_path(type) ? Affixes{} : affixes_of(type);
    out_ << affixes.before;
    if (is_any_path(type)) {
      inside(value, [&] { mold_path(value.items()); });
    } else if (is_any_list(type)) {
      inside(value, [&] { mold_list(value.items(), only); });
    } else if (type >= Type::map && type <= Type::error) {
      inside(value, [&] { mold_fields(value, only); });
    } else if (type >= Type::native) {
      inside(value, [&] { mold_callable(value); });
    } else {
      mold_simple(value, only);
    }
    out_ << affixes.after;
  }

  void form(const Value& value) {
    const Type type = value.type();
    if (has_symbol(type)) {
      out_ << value.symbol().name();
    } else if (is_any_string(type) && type != Type::tag) {
      out_ << value.bytes();
    } else if (is_any_list(type)) {
      inside(value, [&] { form_list(value.items()); });
    } else {
      form_other(value);
    }
  }

  void form_joined(std::span<const Value> items) {
    for (const Value& item : items) form(item);
  }

 private:
  template <typename Write>
  void inside(const Value& container, Write write) {
    const HeapObject* const object = container.heap_object();
    const bool may_recur = object->shared();
    if (may_recur && !open_.insert(object).second) {
      out_ << "...";
      return;
    }
    const DepthGuard guard("a value to mold");
    write();
    if (may_recur) open_.erase(object);
  }

  void break_line() { out_ << "\n" << std::string(4 * indent_, ' '); }

  void mold_path(std::span<const Value> items) {
    for (std::size_t index = 0; index < items.size() && !out_.full(); ++index) {
      if (index > 0) out_ << "/";
      if (items[index].is(Type::string)) {
        out_ << quoted_literal(out_.visible_part(items[index].bytes()), options_.all);
      } else {
        mold(items[index]);
      }
    }
  }

  void mold_list(std::span<const Value> items, bool only) {
    const auto starts_line = [&](const Value& item) { return !options_.flat && item.has(Value::new_line); };
    const bool indented = !only && !items.empty() && starts_line(items.front());
    if (indented) ++indent_;
    for (std::size_t index = 0; index < items.size() && !out_.full(); ++index) {
      if (starts_line(items[index]) && (index > 0 || indented)) {
        break_line();
      } else if (index > 0) {
        out_ << " ";
      }
      mold(items[index]);
    }
    if (indented) close_indent();
  }

  void close_indent() {
    --indent_;
    break_line();
  }

  void mold_fields(const Value& owner, bool only) {
    const bool indented = !only && !options_.flat;
    bool first = true;
    const auto mold_field = [&](const Value& key, const Value& value) {
      if (out_.full()) return;
      if (first && indented) ++indent_;
      if (!options_.flat && (indented || !first)) break_line();
      if (options_.flat && !first) out_ << " ";
      first = false;
      mold(key);
      // An object's block is evaluated when it is made again.
      out_ << (!owner.is(Type::map) && (value.is(Type::word) || value.is(Type::path)) ? " '" : " ");
      mold(value);
    };
    if (owner.is(Type::map)) {
      as_map(owner).for_each(mold_field);
    } else {
      const Context& context = *owner.context();
      for (std::size_t slot = 0; slot < context.symbols.size(); ++slot) {
        mold_field(Value::word(context.symbols[slot], Type::set_word), context.values[slot]);
      }
    }
    if (indented && !first) close_indent();
  }

  void mold_callable(const Value& function) {
    const auto& callable = static_cast<const Callable&>(*function.heap_object());
    const Value specification = callable.specification_block();
    const Value body = callable.body_block();
    const bool defined = function.is(Type::function) && body.is(Type::block);
    if (defined) {
      out_ << "func ";
    } else {
      out_ << "make " << type_name(function.type()) << " [";
    }
    if (specification.is(Type::block)) mold(specification);
    if (body.is(Type::block)) mold(body);
    if (!defined) out_ << "]";
  }

  void mold_bytes(std::string_view bytes) {
    constexpr std::size_t most_on_one_line = 30;
    constexpr std::size_t per_line = 32;
    const bool indented = bytes.size() > most_on_one_line && !options_.flat;
    if (indented) ++indent_;
    for (std::size_t offset = 0; offset < bytes.size() && !out_.full(); offset += per_line) {
      if (indented) break_line();
      out_ << hex_digits(bytes.substr(offset, per_line));
    }
    if (indented) close_indent();
  }

  void mold_bitset(const CharSet& set, bool only) {
    if (!only) out_ << "make bitset! ";
    out_ << (set.complemented() ? "[not #{" : "#{") << hex_digits(bitmap_of(set)) << (set.complemented() ? "}]" : "}");
  }

  // The name of a value that would read back as a word.
  void mold_name(std::string_view name) { out_ << (options_.all ? "#(" : "") << name << (options_.all ? ")" : ""); }

  void mold_simple(const Value& value, bool only) {
    switch (value.type()) {
      case Type::unset: mold_name("unset"); break;
      case Type::none: mold_name("none"); break;
      case Type::logic: mold_name(value.as_logic() ? "true" : "false"); break;
      case Type::datatype: mold_name(type_name(value.as_datatype())); break;
      case Type::typeset: mold_list(datatypes_in(value.as_typeset()), true); break;
      case Type::character: out_ << character_literal(value.as_character(), options_.all); break;
      case Type::string:
        is_numeral(value) ? out_ << value.bytes() : out_ << string_literal(visible_string(value.bytes()), options_.all);
        break;
      case Type::file: out_ << file_literal(value.bytes()); break;
      case Type::url: out_ << url_literal(out_.visible_part(value.bytes())); break;
      case Type::email:
      case Type::tag:
      case Type::ref: out_ << out_.visible_part(value.bytes()); break;
      case Type::binary: mold_bytes(value.bytes()); break;
      case Type::bitset: mold_bitset(value.as_char_set(), only); break;
      default:
        out_ << (has_symbol(value.type()) ? std::string(value.symbol().name())
                                          : scalar_literal(value, {.exact = options_.all}));
    }
  }

  // A string that is cut short still gets the delimiters of its whole, if that is short enough to tell cheaply.
  std::string_view visible_string(std::string_view text) const {
    constexpr std::size_t always_whole = 4096;
    return text.substr(0, std::max(always_whole, out_.visible_part(text).size()));
  }

  void form_list(std::span<const Value> items) {
    for (std::size_t index = 0; index < items.size(); ++index) {
      if (index > 0 && !out_.ends_in_break()) out_ << " ";
      form(items[index]);
    }
  }

  void form_error(const Value& error) {
    const Context& fields = *error.context();
    const auto message = fields.find(Symbol::intern("message"));
    const auto type = fields.find(Symbol::intern("type"));
    if (!message || !type || !fields.values[*message].is(Type::string) || !fields.values[*type].is(Type::word)) {
      return mold(error, true);
    }
    const std::string_view kind = fields.values[*type].symbol().name();
    const Decoded initial = decode(kind);
    out_ << "*** " << encode(to_upper(initial.code)) << kind.substr(initial.size)
         << " Error: " << fields.values[*message].bytes();
  }

  void form_other(const Value& value) {
    switch (value.type()) {
      case Type::unset: break;
      case Type::character: out_ << encode(value.as_character()); break;
      case Type::money: out_ << scalar_literal(value, {.for_people = true}); break;
      case Type::datatype: out_ << type_noun(value.as_datatype()); break;
      case Type::map:
      case Type::object: mold(value, true); break;
      case Type::error: form_error(value); break;
      case Type::native:
      case Type::op:
      case Type::function:
      case Type::syntax: out_ << "?" << type_noun(value.type()) << "?"; break;
      default: mold(value);
    }
  }

  MoldOptions options_;
  MoldOutput out_;
  // A value's depth counts from nothing, so that the error at the depth limit can still quote its rule.
  std::size_t caller_depth_ = std::exchange(current_depth(), 0);
  std::size_t indent_ = 0;
  std::unordered_set<const HeapObject*> open_;
};

void append_bytes_of(BudgetString& out, const Value& value) {
  if (has_text(value.type())) {
    out += value.bytes();
  } else if (value.is(Type::integer)) {
    if (value.as_integer() < -128 || value.as_integer() > 255) {
      throw Error(ErrorKind::script, "invalid-arg", describe(value) + " does not fit in a byte");
    }
    out += static_cast<char>(value.as_integer());
  } else if (value.is(Type::tuple)) {
    const Tuple tuple = as_tuple(value);
    out.append(tuple.parts.begin(), tuple.parts.begin() + tuple.size);
  } else if (is_any_list(value.type())) {
    const DepthGuard guard("a block to insert");
    for (const Value& item : value.items()) append_bytes_of(out, item);
  } else {
    out += form(value);
  }
}

}  // namespace

std::string mold(const Value& value, const MoldOptions& options) {
  Molder molder(options);
  molder.mold(value, options.only);
  return molder.take();
}

std::string form(const Value& value) {
  if (value.is(Type::string)) return std::string(value.bytes());
  if (value.is(Type::integer)) return scalar_literal(value);
  Molder molder;
  molder.form(value);
  return molder.take();
}

std::string describe(const Value& value) {
  constexpr std::size_t most_shown = 40;
  std::string text = mold(value, {.flat = true, .most_characters = most_shown + 1});
  std::replace_if(
      text.begin(), text.end(), [](char byte) { return byte == '\n' || byte == '\r'; }, ' ');
  const std::size_t shown = size_of_characters(text, most_shown);
  return shown < text.size() ? text.substr(0, shown) + "..." : text;
}

std::string text_to_insert(const Value& value) {
  if (!is_any_list(value.type())) return form(value);
  Molder molder;
  molder.form_joined(value.items());
  return molder.take();
}

std::string bytes_to_insert(const Value& value) {
  if (has_text(value.type())) return std::string(value.bytes());
  BudgetString bytes;
  append_bytes_of(bytes, value);
  return {bytes.data(), bytes.size()};
}

}  // namespace parse
