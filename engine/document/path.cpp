#include "engine/document/path.hpp"

#include <algorithm>
#include <bit>
#include <charconv>

#include "engine/value/error.hpp"

namespace parse::document {
namespace {

// A path for records and one for an edit must together fit the bits of `States`.
constexpr std::size_t most_steps = 31;

class PathReader {
 public:
  explicit PathReader(std::string_view text) : rest_(text) {}

  Path read() {
    Path path;
    if (rest_ == ".") return path;
    if (take("$")) {
      const std::int64_t number = take_number();
      if (number == 0) refuse("fields count from $1, and . is the whole");
      path.steps.push_back({Step::Kind::field, {}, number > 0 ? number - 1 : number});
    } else if (!rest_.starts_with('.') && !rest_.starts_with('[')) {
      refuse("a path starts with a dot, as in .name");
    }
    while (!rest_.empty()) path.steps.push_back(take_step());
    if (path.steps.size() > most_steps) refuse("a path has at most " + std::to_string(most_steps) + " steps");
    return path;
  }

 private:
  [[noreturn]] static void refuse(const std::string& message) {
    throw Error(ErrorKind::syntax, "invalid-path", message);
  }

  bool take(std::string_view text) {
    const bool is_next = rest_.starts_with(text);
    if (is_next) rest_.remove_prefix(text.size());
    return is_next;
  }

  Step take_step() {
    if (take("[") || take(".[")) return take_bracketed();
    if (take("..")) return {Step::Kind::deep_name, take_name()};
    if (take(".")) return {Step::Kind::name, take_name()};
    const std::string found(rest_.substr(0, decode(rest_).size));
    refuse("\"" + found +
           R"(" is no step; a key with such a character is written ."like this", and -W and -S take the )" +
           "place of jq's filters");
  }

  Step take_bracketed() {
    if (take("]")) return {Step::Kind::each};
    Step step = take("\"") ? Step{Step::Kind::name, take_quoted()} : Step{Step::Kind::index, {}, take_number()};
    if (!take("]")) refuse(R"(brackets hold a number, a "key" or nothing, and must be closed)");
    return step;
  }

  std::int64_t take_number() {
    std::int64_t number = 0;
    const auto [end, fault] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (fault != std::errc()) refuse("a whole number must follow [ or $, as in [0], [-1] or $2");
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return number;
  }

  std::string take_name() {
    if (take("\"")) return take_quoted();
    const std::string_view name = rest_.substr(0, rest_.find_first_of(".[]\"' \t\r\n|,(){}?*=\\"));
    if (name.empty()) refuse(R"(a name or a "key" must follow a dot; [] gives every item or member)");
    take(name);
    return std::string(name);
  }

  std::string take_quoted() {
    std::string name;
    while (!take("\"")) {
      if (rest_.empty()) refuse("a quote is not closed");
      if (take("\\")) {
        name += take_escape();
      } else {
        name += rest_.front();
        rest_.remove_prefix(1);
      }
    }
    return name;
  }

  std::string take_escape() {
    constexpr std::string_view letters = "\"\\/bfnrt";
    constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
    for (std::size_t index = 0; index < letters.size(); ++index) {
      if (take(letters.substr(index, 1))) return std::string(meanings.substr(index, 1));
    }
    constexpr char32_t high_half = 0xD800;
    constexpr char32_t low_half = 0xDC00;
    constexpr char32_t halves = 0x400;
    const char32_t code = take_code_unit();
    if (code - high_half >= 2 * halves) return encode(code);
    const char32_t low = code < low_half && take("\\") ? take_code_unit() : 0;
    if (low - low_half >= halves) refuse("half of a surrogate pair is no character");
    return encode(0x10000 + (code - high_half) * halves + (low - low_half));
  }

  char32_t take_code_unit() {
    std::uint16_t code = 0;
    if (!take("u") || rest_.size() < 4 ||
        std::from_chars(rest_.data(), rest_.data() + 4, code, 16).ptr != rest_.data() + 4)
      refuse("the escapes of a key are those of JSON");
    rest_.remove_prefix(4);
    return code;
  }

  std::string_view rest_;
};

}  // namespace

bool Step::selects(Place place) const {
  if (kind == Kind::each || place.index == no_match) return true;
  if (index >= 0) return place.index == static_cast<std::size_t>(index);
  return place.count == no_match || place.index == place.count + static_cast<std::size_t>(index);
}

Path Path::read(std::string_view text) { return PathReader(text).read(); }

Path Path::then(const Path& rest) const {
  Path whole = *this;
  whole.steps.insert(whole.steps.end(), rest.steps.begin(), rest.steps.end());
  return whole;
}

States Path::advance(States states, std::optional<std::string_view> name, Place place,
                     std::optional<Place> among_namesakes) const {
  States next = 0;
  for (states &= ~end(); states != 0; states &= states - 1) {
    auto taken = static_cast<std::size_t>(std::countr_zero(states));
    const Step& step = steps[taken];
    if (step.kind == Step::Kind::deep_name) next |= start << taken;
    const bool is_named = step.kind == Step::Kind::name || step.kind == Step::Kind::deep_name;
    if (is_named ? name != step.name : (name && step.kind == Step::Kind::index) || !step.selects(place)) continue;
    ++taken;
    if (is_named && among_namesakes && taken < steps.size() &&
        (steps[taken].kind == Step::Kind::index || steps[taken].kind == Step::Kind::each)) {
      if (!steps[taken++].selects(*among_namesakes)) continue;
    }
    next |= start << taken;
  }
  return next;
}

const Step* Path::only_step(States states) const {
  return std::has_single_bit(states) && states != end() ? &steps[static_cast<std::size_t>(std::countr_zero(states))]
                                                        : nullptr;
}

bool Path::fans_out() const {
  return std::ranges::any_of(
      steps, [](const Step& step) { return step.kind == Step::Kind::each || step.kind == Step::Kind::deep_name; });
}

bool Path::counts_items(States states) const {
  for (std::size_t taken = 0; taken < steps.size(); ++taken) {
    if ((states & start << taken) != 0 && steps[taken].is_numbered()) return true;
  }
  return false;
}

bool Path::counts_backwards() const {
  return std::ranges::any_of(steps, [](const Step& step) { return step.index < 0; });
}

}  // namespace parse::document
