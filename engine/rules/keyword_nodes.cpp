// The nodes for keywords and counts.
#include "engine/rules/terminals.hpp"
#include "engine/rules/tree_builder.hpp"
#include "engine/value/mold.hpp"

namespace parse {

Node* Builder::keyword_rule(const Value& word, RuleCursor& cursor, Surroundings around) {
  const Surroundings plain = around.with_loop(false);
  const auto wrap = [&](NodeKind kind) { return tree_.add(kind, {operand(word, cursor, plain)}); };
  const auto repeat = [&](Counts counts) {
    return tree_.add_repeat(counts, operand(word, cursor, around.with_loop(true)));
  };
  switch (keyword_of(word)) {
    case Keyword::skip: return tree_.add_set(~CharSet());
    case Keyword::end: return tree_.add(NodeKind::end);
    case Keyword::quote: return terminal(quoted_terminal(cursor.take_value(word)), around);
    case Keyword::opt: return repeat({0, 1});
    case Keyword::any: return repeat({0, unbounded});
    case Keyword::some: return repeat({1, unbounded});
    case Keyword::repeat_while: {
      Node* node = repeat({0, unbounded});
      node->kind = NodeKind::loop;
      node->value = word;
      node->word = rule_name_;
      return node;
    }
    case Keyword::negate: return wrap(NodeKind::negate);
    case Keyword::ahead: return wrap(NodeKind::ahead);
    case Keyword::to: return search(NodeKind::to, word, cursor, plain);
    case Keyword::thru: return search(NodeKind::thru, word, cursor, plain);
    case Keyword::condition: return with_value(NodeKind::condition, cursor.take_paren(word));
    case Keyword::into: throw_needs_block_input(word);
    case Keyword::fail:
    case Keyword::reject: return tree_.add(NodeKind::fail);
    case Keyword::stop: return tree_.add(around.under_loop ? NodeKind::stop : NodeKind::empty);
    case Keyword::match_case:
      return tree_.add(NodeKind::sequence,
                       {operand(word, cursor, {case_switch(cursor.take_word(word)), around.collecting})});
    case Keyword::set: return assignment(NodeKind::set_word, word, cursor, plain);
    case Keyword::copy: return assignment(NodeKind::copy, word, cursor, plain);
    case Keyword::collect: return collect(word, cursor, plain);
    case Keyword::keep: return keep(word, cursor, plain);
    case Keyword::remove:
    case Keyword::insert:
    case Keyword::change: return edit(word, cursor, plain);
    case Keyword::behind: return behind(word, cursor, around);
    case Keyword::line_start: return tree_.add(NodeKind::line_start);
    case Keyword::line_end: return tree_.add(NodeKind::line_end);
    case Keyword::boundary: return tree_.add(NodeKind::boundary);
    case Keyword::parse_name: return parse_name();
    default: return tree_.add(NodeKind::empty);  // `none`, and `commit` as an operand, which has no rest
  }
}

Node* Builder::counted(const Value& first, RuleCursor& cursor, Surroundings around) {
  RuleCursor after_second = cursor;
  ++after_second.index;
  const bool ranged = !cursor.at_end() && is_count(cursor.peek(), after_second.at_sequence_end());
  const Value second = ranged ? cursor.take() : first;
  const auto varies = [&](const Value& count) { return count.is(Type::word) && is_variable(count); };
  const auto number = [&](const Value& count) {
    return (count.is(Type::word) ? runtime_.slot(count) : count).as_integer();
  };
  if (varies(first) || varies(second)) {
    Node* node = with_word(NodeKind::counted, second);
    try {
      node->children = {operand(first, cursor, around.with_loop(true))};
    } catch (const Error& error) {
      throw NeedsInterpreter{std::string("whether this is an error depends on a count: ") + error.what()};
    }
    node->value = first;
    return node;
  }
  const Counts counts = checked_counts(first, number(first), number(second));
  if (counts.most == 0) {
    cursor.expect_rule(first);
    skip_rule(runtime_, cursor, options_.input);
    return tree_.add(NodeKind::empty);
  }
  return tree_.add_repeat(counts, operand(first, cursor, around.with_loop(true)));
}

Node* Builder::search(NodeKind kind, const Value& keyword, RuleCursor& cursor, Surroundings around) {
  cursor.expect_rule(keyword);
  const Value source = cursor.peek();
  const bool is_plain_word = source.is(Type::word) && !is_reserved(keyword_of(source));
  const bool varies = is_plain_word && is_variable(source);
  const Value target = is_plain_word ? runtime_.slot(source) : source;
  Node* child = operand(keyword, cursor, around);
  if (varies && child->kind == NodeKind::terminal) assumptions_.push_back({source, Holding::searchable});
  if (!varies && is_terminal(target.type()) && !is_searchable(target)) throw_not_a_rule(source, target);
  return tree_.add(kind, {child});
}

Node* Builder::behind(const Value& word, RuleCursor& cursor, Surroundings around) {
  const Value& target = cursor.take_value(word);
  const auto varies = [&](const Value& part) {
    return part.is(Type::word) && !is_reserved(keyword_of(part)) && is_variable(part);
  };
  if (varies(target)) return with_value(NodeKind::behind, target, around.exact_case);
  if (target.is(Type::block) && (reach_.code().may_change(target) || std::ranges::any_of(target.items(), varies))) {
    throw NeedsInterpreter{"behind " + describe(target) + " may change while the rules run"};
  }
  return with_value(NodeKind::behind, behind_terminal(runtime_, target), around.exact_case);
}

Node* Builder::parse_name() {
  const CharSet space = name_space();
  Node* node = tree_.add(NodeKind::sequence,
                         {tree_.add_repeat({}, tree_.add_set(space)), tree_.add_repeat({}, tree_.add_set(~space))});
  node->takes_name = true;
  return node;
}

// A capture of `parse-name` starts after the space, so it goes inside the sequence.
Node* Builder::capture(NodeKind kind, Node* child, const Value& word) {
  if (!child->takes_name) return with_word(kind, word, {child});
  child->children.back() = with_word(kind, word, {child->children.back()});
  return child;
}

Node* Builder::assignment(NodeKind kind, const Value& keyword, RuleCursor& cursor, Surroundings around) {
  const Value word = cursor.take_word(keyword);
  Node* child = operand(keyword, cursor, around);
  return is_live(word) ? capture(kind, child, word) : child;
}

Node* Builder::collect(const Value& keyword, RuleCursor& cursor, Surroundings around) {
  const CollectHead head = cursor.take_collect_head(keyword);
  const bool to_word = head.mode != CollectMode::result || around.collecting == Collecting::word;
  Node* child = operand(keyword, cursor, {around.exact_case, to_word ? Collecting::word : Collecting::result});
  Node* node =
      with_word(!to_word && options_.discards_result ? NodeKind::sequence : NodeKind::collect, head.word, {child});
  node->collect_mode = head.mode;
  return node;
}

Node* Builder::keep(const Value& keyword, RuleCursor& cursor, Surroundings around) {
  if (around.collecting == Collecting::nothing) throw_keep_without_collect(keyword);
  const bool discarded = around.collecting == Collecting::result && options_.discards_result;
  const bool pick = cursor.take_option(Keyword::pick);
  cursor.expect_rule(keyword);
  if (cursor.peek().is(Type::paren)) {
    if (discarded) return rule(cursor, around);
    const Value& paren = cursor.take();
    const std::optional<Value> constant = constant_result(runtime_, paren);
    Node* node = with_value(NodeKind::keep_value, constant.value_or(paren));
    node->constant = constant.has_value();
    node->pick = pick;
    return node;
  }
  if (discarded) return operand(keyword, cursor, around);
  if (pick || cursor.next_keyword() != Keyword::copy)
    return capture(pick ? NodeKind::keep_pick : NodeKind::keep, operand(keyword, cursor, around));
  const Value copy = cursor.take();
  const Value word = cursor.take_word(copy);
  return capture(NodeKind::keep_copy, operand(copy, cursor, around), is_live(word) ? word : Value());
}

Node* Builder::edit(const Value& keyword, RuleCursor& cursor, Surroundings around) {
  const Keyword which = keyword_of(keyword);
  if (which != Keyword::remove) cursor.take_option(Keyword::only);
  Node* whole = nullptr;
  if (takes_mark(cursor)) {
    whole = with_word(which == Keyword::insert ? NodeKind::insert_at_mark : NodeKind::change_at_mark, cursor.take());
  } else {
    whole = capture(NodeKind::change,
                    which == Keyword::insert ? tree_.add(NodeKind::empty) : operand(keyword, cursor, around));
  }
  Node& node = whole->takes_name ? *whole->children.back() : *whole;
  set_replacement(node, which == Keyword::remove ? Value::string("") : cursor.take_replacement(keyword));
  return whole;
}

void Builder::set_replacement(Node& node, const Value& replacement) {
  node.value = replacement;
  Value known = replacement;
  if (replacement.is(Type::paren)) known = constant_result(runtime_, replacement).value_or(Value());
  if (replacement.is(Type::word)) known = is_variable(replacement) ? Value() : runtime_.slot(replacement);
  // An integer that is no byte is an error, but only where the edit is made.
  const bool fits =
      known.is(Type::integer) && (!options_.binary || (known.as_integer() >= 0 && known.as_integer() < 256));
  node.constant = (has_text(known.type()) || known.is(Type::character) || fits) && !reach_.code().may_change(known);
  if (node.constant) node.bytes = options_.binary ? bytes_to_insert(known) : text_to_insert(known);
}

}  // namespace parse
