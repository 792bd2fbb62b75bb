// The nodes for keywords and counts.
#include "engine/code/purity.hpp"
#include "engine/rules/arguments.hpp"
#include "engine/rules/outline_nodes.hpp"
#include "engine/rules/terminals.hpp"
#include "engine/rules/tree_builder.hpp"
#include "engine/value/mold.hpp"

namespace parse {

Node* Builder::keyword_rule(const Value& word, RuleCursor& cursor, Surroundings around) {
  if (row_of(keyword_of(word)).action == Action::keeps && around.collecting == Collecting::nothing)
    throw_keep_without_collect(word);
  const KeywordUse use = cursor.take_use(word, keyword_of(word), [&](const Value& next) { return is_mark(next); });
  const Surroundings plain = around.with_loop(false);
  switch (use.keyword) {
    case Keyword::skip: return tree_.add_set(~CharSet());
    case Keyword::end: return tree_.add(NodeKind::end);
    case Keyword::quote: return terminal(quoted_terminal(use.argument), around);
    case Keyword::opt: return loop(word, {0, 1}, cursor, around);
    case Keyword::any: return loop(word, {0, unbounded}, cursor, around);
    case Keyword::some: return loop(word, {1, unbounded}, cursor, around);
    case Keyword::repeat_while:
      return tree_.add(NodeKind::loop, {repeated_operand(word, cursor, around.with_loop(true))},
                       WhileLoop{word, rule_name_});
    case Keyword::negate: return tree_.add(NodeKind::negate, {operand(word, cursor, plain)});
    case Keyword::ahead: return tree_.add(NodeKind::ahead, {operand(word, cursor, plain)});
    case Keyword::to: return search(NodeKind::to, word, cursor, plain);
    case Keyword::thru: return search(NodeKind::thru, word, cursor, plain);
    case Keyword::condition: return tree_.add_leaf(NodeKind::condition, paren_supply(use.argument));
    case Keyword::into: throw_needs_block_input(word);
    case Keyword::bar:
    case Keyword::fail:
    case Keyword::reject: return tree_.add(NodeKind::fail);
    case Keyword::stop: return tree_.add(around.under_loop ? NodeKind::stop : NodeKind::empty);
    case Keyword::match_case:
      return tree_.add(NodeKind::sequence, {operand(word, cursor, {case_switch(use.argument), around.collecting})});
    case Keyword::set: return assignment(NodeKind::set_word, use, cursor, plain);
    case Keyword::copy: return assignment(NodeKind::copy, use, cursor, plain);
    case Keyword::collect: return collect(use, cursor, plain);
    case Keyword::keep: return keep(use, cursor, plain);
    case Keyword::remove:
    case Keyword::insert:
    case Keyword::change: return edit(use, cursor, plain);
    case Keyword::behind: return behind(use.argument, around);
    case Keyword::line_start: return tree_.add(NodeKind::line_start);
    case Keyword::line_end: return tree_.add(NodeKind::line_end);
    case Keyword::boundary: return tree_.add(NodeKind::boundary);
    case Keyword::parse_name: return parse_name();
    case Keyword::number: return number(word);
    case Keyword::one_of:
    case Keyword::none_of: require_constant(use); return terminal(listed_set(runtime_, use), around);
    case Keyword::regex: require_constant(use); return regex(use);
    case Keyword::lines: return lines(use.argument);
    case Keyword::drop: return tree_.add(NodeKind::drop);
    case Keyword::within: return within(word, cursor, plain);
    case Keyword::keep_as: return keep(use, cursor, plain, cell_name(use.argument));
    case Keyword::mark_as: return part(use, cursor, plain);
    case Keyword::none:
    case Keyword::commit: return tree_.add(NodeKind::empty);  // as an operand, `commit` has no rest
    case Keyword::plain:
    case Keyword::only:
    case Keyword::pick:
    case Keyword::after: break;
  }
  assert(false && "these begin no rule");
  return nullptr;
}

// The cursor stands just after the keyword.
Node* Builder::loop(const Value& keyword, Counts counts, RuleCursor& cursor, Surroundings around) {
  const Value& records = source_.record_loop;
  const bool is_over_records = records.heap_object() == cursor.block && records.index() + 1 == cursor.index;
  Node* child = counts.most > 1 ? repeated_operand(keyword, cursor, around.with_loop(true))
                                : operand(keyword, cursor, around.with_loop(true));
  return tree_.add(is_over_records ? NodeKind::records : NodeKind::repeat, {child}, counts);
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
    try {
      return tree_.add(NodeKind::counted, {repeated_operand(first, cursor, around.with_loop(true))},
                       VariableCounts{first, second});
    } catch (const Error& error) {
      throw NeedsInterpreter{std::string("whether this is an error depends on a count: ") + error.what()};
    }
  }
  const Counts counts = checked_counts(first, number(first), number(second));
  if (counts.most == 0) {
    cursor.expect_rule(first);
    skip_rule(runtime_, cursor, source_.input);
    return tree_.add(NodeKind::empty);
  }
  return loop(first, counts, cursor, around);
}

Node* Builder::search(NodeKind kind, const Value& keyword, RuleCursor& cursor, Surroundings around) {
  cursor.expect_rule(keyword);
  const Value source = cursor.peek();
  const bool is_plain_word = source.is(Type::word) && !is_reserved(keyword_of(source));
  const bool varies = is_plain_word && is_variable(source);
  const Value target = is_plain_word ? runtime_.slot(source) : source;
  Node* child = repeated_operand(keyword, cursor, around);
  if (varies && child->kind == NodeKind::terminal) assumptions_.push_back({source, WordRole::searchable});
  if (!varies && is_terminal(target.type()) && !is_searchable(target)) throw_not_a_rule(source, target);
  return tree_.add(kind, {child});
}

Node* Builder::behind(const Value& target, Surroundings around) {
  const auto varies = [&](const Value& part) {
    return part.is(Type::word) && !is_reserved(keyword_of(part)) && is_variable(part);
  };
  if (varies(target)) return tree_.add_leaf(NodeKind::behind, Terminal{target, around.exact_case});
  if (target.is(Type::block) && (scan_.code().may_change(target) || std::ranges::any_of(target.items(), varies))) {
    throw NeedsInterpreter{"behind " + describe(target) + " may change while the rules run"};
  }
  return tree_.add_leaf(NodeKind::behind, Terminal{behind_terminal(runtime_, target), around.exact_case});
}

Node* Builder::parse_name() {
  const CharSet space = name_space();
  Node* node = tree_.add(NodeKind::sequence,
                         {tree_.add_repeat({}, tree_.add_set(space)), tree_.add_repeat({}, tree_.add_set(~space))});
  name_takers_.insert(node);
  return node;
}

Node* Builder::number(const Value& word) {
  if (!tree_.binary) throw_needs_binary_input(word);
  const NumberForm& form = *number_form_named(word.symbol());
  const auto bytes = [&](Counts counts, CharSet set) {
    return tree_.add_repeat(counts, tree_.add_set(std::move(set)));
  };
  if (form.kind != NumberForm::Kind::varint)
    return tree_.add(NodeKind::number, {bytes({form.size, form.size}, ~CharSet())}, form);
  const auto ending = [&](Counts counts, char32_t most) {
    return tree_.add(NodeKind::sequence,
                     {bytes(counts, CharSet::range(0x80, 0xFF)), tree_.add_set(CharSet::range(0, most))});
  };
  const std::size_t most = form.size - 1;
  return tree_.add(NodeKind::number,
                   {tree_.add(NodeKind::choice, {ending({0, most - 1}, 0x7F), ending({most, most}, 1)})}, form);
}

void Builder::require_constant(const KeywordUse& use) {
  if (use.argument.is(Type::word) ? is_variable(use.argument) : scan_.code().may_change(use.argument))
    throw NeedsInterpreter{describe(use.word) + " " + describe(use.argument) + " may change while the rules run"};
}

Node* Builder::regex(const KeywordUse& use) {
  PatternUse made{pattern_of(runtime_, use.argument, tree_.binary), {}, false, false};
  const PatternTraits& traits = made.pattern->traits;
  for (const Value& word : group_words(*made.pattern))
    made.words.push_back(word.is(Type::word) && is_live(word) ? word : Value());
  made.wants_groups = made.sets_words() || (settings_.makes_records() && !traits.groups.empty());
  made.is_lowered =
      traits.is_exact && !(made.wants_groups && has_unsure_group(traits.outline)) && is_deterministic(traits.outline);
  Node* outline = outline_node(tree_, made);
  return tree_.add(NodeKind::pattern, {outline}, std::move(made));
}

Node* Builder::lines(const Value& ends) {
  if (std::ranges::any_of(ends.items(), [&](const Value& end) { return end.is(Type::word) && is_variable(end); }))
    return tree_.add_leaf(NodeKind::lines, ends);
  const auto [first, last] = line_range(runtime_, ends);
  return tree_.add_leaf(NodeKind::lines, Value::block({Value::integer(first), Value::integer(last)}));
}

Node* Builder::within(const Value& keyword, RuleCursor& cursor, Surroundings around) {
  const std::size_t unsettlings = unsettlings_;
  Node* window = operand(keyword, cursor, {around.exact_case, Collecting::word});
  if (unsettlings_ != unsettlings) throw NeedsInterpreter{"the window of within may change the rules"};
  tree_.has_within = true;
  try {
    return tree_.add(NodeKind::within, {window, operand(keyword, cursor, around)});
  } catch (const Error& error) {
    throw NeedsInterpreter{std::string("whether this is an error depends on a window: ") + error.what()};
  }
}

Node* Builder::part(const KeywordUse& use, RuleCursor& cursor, Surroundings around) {
  RuleCursor again = cursor;
  Node* child = operand(use.word, cursor, around);
  if (!are_parts(tree_.logged) || skips_parts_) return child;
  Node* node = capture(NodeKind::part, child, use.argument);
  if (tree_.logged != Nodes::guided_parts) return node;
  const Override skipping(skips_parts_, true);
  Node* plain = operand(use.word, again, around);
  const bool takes_name = name_takers_.contains(plain);
  (takes_name ? node->children.back() : node)->children.push_back(takes_name ? plain->children.back() : plain);
  return node;
}

Node* Builder::cell_name(const Value& word) {
  const Value name = word.as_type(Type::set_word);
  return tree_.add_leaf(NodeKind::keep_value, Supply{.written = name, .constant = name, .names_cell = true});
}

// A capture of `parse-name` starts after the space, so it goes inside the sequence.
Node* Builder::capture(NodeKind kind, Node* child, Node::Detail detail) {
  if (!name_takers_.contains(child)) return tree_.add(kind, {child}, std::move(detail));
  child->children.back() = tree_.add(kind, {child->children.back()}, std::move(detail));
  return child;
}

Node* Builder::assignment(NodeKind kind, const KeywordUse& use, RuleCursor& cursor, Surroundings around) {
  Node* child = operand(use.word, cursor, around);
  return is_live(use.argument) ? capture(kind, child, use.argument) : child;
}

Node* Builder::collect(const KeywordUse& use, RuleCursor& cursor, Surroundings around) {
  const bool to_word = use.collect_mode != CollectMode::result || around.collecting == Collecting::word;
  Node* child = operand(use.word, cursor, {around.exact_case, to_word ? Collecting::word : Collecting::result});
  if (!to_word && !lessons_.keeps_result) return tree_.add(NodeKind::sequence, {child});
  return tree_.add(NodeKind::collect, {child}, use.collect_head());
}

Node* Builder::keep(const KeywordUse& use, RuleCursor& cursor, Surroundings around, Node* name) {
  const bool discarded = around.collecting == Collecting::result && !lessons_.keeps_result;
  const bool pick = use.has_option;
  cursor.expect_rule(use.word);
  if (cursor.peek().is(Type::paren)) {
    if (discarded) return rule(cursor, around);
    Supply supply = paren_supply(cursor.take());
    // Code that is made later may yet change the very text that was kept.
    if (scan_.code().is_opaque()) supply.constant.reset();
    Node* value = tree_.add_leaf(pick ? NodeKind::pick_value : NodeKind::keep_value, std::move(supply));
    return name != nullptr ? tree_.add(NodeKind::sequence, {name, value}) : value;
  }
  if (discarded) return operand(use.word, cursor, around);
  const auto then_name = [&](Node* child) {
    if (name == nullptr) return child;
    if (!name_takers_.contains(child)) return tree_.add(NodeKind::sequence, {child, name});
    child->children.back() = tree_.add(NodeKind::sequence, {child->children.back(), name});
    return child;
  };
  if (pick || cursor.next_keyword() != Keyword::copy)
    return capture(pick ? NodeKind::keep_pick : NodeKind::keep, then_name(operand(use.word, cursor, around)));
  const KeywordUse copy = cursor.take_use(cursor.take());
  return capture(NodeKind::keep_copy, then_name(operand(copy.word, cursor, around)),
                 is_live(copy.argument) ? copy.argument : Value());
}

Node* Builder::edit(const KeywordUse& use, RuleCursor& cursor, Surroundings around) {
  const std::size_t unsettlings = unsettlings_;
  Node* child = use.takes_rule() ? operand(use.word, cursor, around) : tree_.add(NodeKind::empty);
  const Value replacement = use.keyword == Keyword::remove
                                ? Value::string("", tree_.binary ? Type::binary : Type::string)
                                : cursor.take_replacement(use.word);
  // What the rule has just run may have changed a word that counts as constant.
  const bool is_unsure = unsettlings_ != unsettlings && replacement.is(Type::word);
  Supply supply = is_unsure ? Supply{replacement} : replacement_supply(replacement);
  if (!use.has_mark()) return capture(NodeKind::change, child, std::move(supply));
  supply.mark = use.argument;
  return tree_.add_leaf(use.keyword == Keyword::insert ? NodeKind::insert_at_mark : NodeKind::change_at_mark,
                        std::move(supply));
}

Supply Builder::paren_supply(const Value& paren) {
  Supply supply{paren, constant_result(runtime_, paren)};
  if (supply.constant) return supply;
  supply.paren = &scan_.resolver().paren(paren);
  if (scan_.code().is_opaque()) ++unsettlings_;
  const code::Expressions& items = supply.paren->code.items;
  const auto is_scratch = [&](const Value& word) {
    return word.has(Value::hidden) && scan_.is_plain_capture(word) && scan_.may_stay_view(word) &&
           scan_.code().names_once(word);
  };
  supply.only_gives_value = settings_.leaves_out_cells && code::only_gives_value(items, is_scratch);
  const auto* variable = items.size() == 1 ? items.front().as<code::Variable>() : nullptr;
  if (variable == nullptr || scan_.code().is_opaque() || settings_.shares_words) return supply;
  if (!scan_.code().may_use(variable->word)) supply.unused_word = variable->word;
  if (is_variable(variable->word)) return supply;
  const Value& held = runtime_.slot(variable->word);
  if (held.heap_object() == nullptr && !held.is(Type::unset)) supply.settled = held;
  return supply;
}

Supply Builder::replacement_supply(const Value& replacement) {
  Supply supply = replacement.is(Type::paren) ? paren_supply(replacement) : Supply{replacement, replacement};
  if (replacement.is(Type::word)) supply.constant = is_variable(replacement) ? Value() : runtime_.slot(replacement);
  const Value known = std::exchange(supply.constant, std::nullopt).value_or(Value());
  // An integer that is no byte is an error, but only where the edit is made.
  const bool fits = known.is(Type::integer) && (!tree_.binary || (known.as_integer() >= 0 && known.as_integer() < 256));
  if ((has_text(known.type()) || known.is(Type::character) || fits) && !scan_.code().may_change(known)) {
    supply.constant = known;
    supply.bytes = tree_.binary ? bytes_to_insert(known) : text_to_insert(known);
  }
  return supply;
}

}  // namespace parse
