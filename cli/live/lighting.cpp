// Lights the matches in an excerpt. The command's rules run in its mode, as for --annotate, but only as far as needed.
#include "cli/live/excerpt.hpp"
#include "cli/live/ink.hpp"
#include "cli/live/preview.hpp"
#include "cli/report/faults.hpp"
#include "cli/run/begin_program.hpp"
#include "cli/run/long_lines.hpp"
#include "cli/run/prepared_rules.hpp"
#include "cli/run/recipe.hpp"

namespace parse::cli::live {
namespace {

// All parts of a whole input are held until its match ends.
constexpr std::size_t largest_lit_whole = std::size_t{16} << 20;
constexpr std::size_t lines_tried_for_near_miss = 10;

struct BeyondExcerpt {};

class Lighting final : public Sink {
 public:
  // `top` is the first offset in view. Words get their inks in the order of `words`, and then as they come.
  Lighting(const Excerpt& excerpt, std::size_t top, std::span<const Value> words)
      : excerpt_(excerpt), top_(top), inks_(excerpt.text.size(), static_cast<char>(Ink::plain)) {
    for (const Value& word : words) number_of(word.symbol());
  }

  void begin_piece(std::size_t offset) { piece_offset_ = offset; }

  void annotation(Extent extent, std::span<const NamedPart> parts, bool matched) override {
    const std::size_t begin = piece_offset_ + extent.begin;
    if (begin > excerpt_.extent().end) throw BeyondExcerpt();
    last_ = {begin, piece_offset_ + extent.end};
    if (!matched && !lights_mismatch) return;
    has_match_ |= matched && last_.end >= top_;
    const bool touches = begin == lit_until_ && last_ink_ == Ink::match;
    last_ink_ = touches ? Ink::next_match : Ink::match;
    lit_until_ = last_.end;
    light(extent, last_ink_);
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
      if (part->kind != NamedPart::Kind::word) continue;
      const std::size_t number = number_of(part->name);
      if (light(part->extent, ink_of_word(number))) words_[number].is_lit = true;
    }
  }

  // Of the first lines in view, the one in which the rules came farthest.
  void mismatch(const Mismatch& mismatch) override {
    if (lights_mismatch || last_.begin < top_ || ++lines_tried_ > lines_tried_for_near_miss) return;
    if (last_.end > excerpt_.extent().end || (near_miss_ && last_.size() <= progress_)) return;
    progress_ = last_.size();
    Spot spot{excerpt_.text, last_.end - excerpt_.begin, 1, excerpt_.separator};
    if (excerpt_.is_binary) spot.first_byte = excerpt_.begin;
    const Report report = mismatch_report(mismatch, describe_found(spot, mismatch.literals), false);
    near_miss_ = {Message::Kind::fault_in_input, report.message, {last_.end}};
  }

  void send_to(const Send& send) const {
    send({Message::Kind::inks, inks_});
    for (std::size_t number = 0; number < words_.size(); ++number) {
      if (words_[number].is_lit) send({Message::Kind::lit_word, std::string(words_[number].name.name()), {number}});
    }
    if (near_miss_ && !has_match_) send(*near_miss_);
  }

  bool lights_mismatch = false;  // up to its farthest point

 private:
  struct Word {
    Symbol name;
    bool is_lit = false;
  };

  std::size_t number_of(Symbol name) {
    const auto number = static_cast<std::size_t>(std::ranges::find(words_, name, &Word::name) - words_.begin());
    if (number == words_.size()) words_.push_back({name});
    return number;
  }

  // Gives whether any of it lies in the excerpt.
  bool light(Extent in_piece, Ink ink) {
    const auto place = [this](std::size_t offset) {
      return std::clamp(piece_offset_ + offset, excerpt_.begin, excerpt_.extent().end) - excerpt_.begin;
    };
    const Extent lit{place(in_piece.begin), place(in_piece.end)};
    std::fill_n(inks_.data() + lit.begin, lit.size(), static_cast<char>(ink));
    return lit.size() > 0;
  }

  const Excerpt& excerpt_;
  std::size_t top_;
  std::string inks_;
  std::vector<Word> words_;
  std::size_t piece_offset_ = 0;
  Extent last_;
  std::size_t lit_until_ = no_match;
  Ink last_ink_ = Ink::plain;

  bool has_match_ = false;
  std::size_t lines_tried_ = 0;
  std::size_t progress_ = 0;
  std::optional<Message> near_miss_;
};

Settings settings_for_lighting(const Settings& of_run) {
  return {.input = of_run.input,
          .mode = of_run.mode,
          .product = Product::annotation,
          .exact_case = of_run.exact_case,
          .separator = of_run.separator,
          .strict = of_run.mode == Mode::lines,
          .prefix = of_run.prefix,
          .ends_words = of_run.ends_words,
          .nth = of_run.nth,
          .part = of_run.part,
          .reports = true};
}

void light_matches(const PreparedRules& rules, const ShownInput& input, Extent excerpt, Lighting& lighting) {
  const Recipe& recipe = rules.recipe;
  Plan plan(rules.plan->runtime(), rules.searched, settings_for_lighting(recipe.settings));
  Matcher matcher(plan);
  const bool may_skip = plan.is_independent(false).yes;
  io::ReadOptions reading = recipe.read;
  choose_pieces(plan.cuts(), reading);
  std::optional<LongLineFinder> finder;
  if (recipe.has_long_lines)
    reading.may_begin_piece = std::bind_front(&LongLineFinder::begins_record, &finder.emplace(recipe.starts.get()));
  lighting.lights_mismatch = recipe.whole();

  for_each_piece(input, reading, [&](const io::InputPiece& read, std::size_t offset) {
    const std::string_view text = read.text();
    if (recipe.whole() && text.size() > largest_lit_whole) return false;
    if (may_skip && offset + text.size() < excerpt.begin) return true;
    Piece piece{text, read.owner(), plan.needs_line_numbers() ? read.first_line() : 1, read.number() == 1, read.last()};
    BudgetVector<Extent> long_lines;
    if (finder) finder->find(text, long_lines);
    if (finder) piece.long_lines = long_lines;
    lighting.begin_piece(offset);
    matcher.run(piece, lighting);
    return offset + text.size() < excerpt.end;
  });
}

// Faults of the rules are left to the task that runs the command.
template <typename Step>
void ignoring_faults(const Step& step) {
  try {
    step();
  } catch (...) {  // NOLINT(bugprone-empty-catch)
  }
}

}  // namespace

void send_lit_excerpt(const std::vector<std::string>& arguments, const Options& given, const ShownInput& input,
                      std::size_t offset, const Send& send) {
  Console console;
  Tally tally;
  Runtime runtime;
  Options options;
  std::unique_ptr<UserProgram> program;
  std::optional<PreparedRules> rules;
  ignoring_faults([&] {
    if (arguments.empty()) return;
    options = options_for_preview(arguments);
    program = begin_program(runtime, options, console);
    rules.emplace(runtime, *program, options, console, tally);
  });
  Excerpt excerpt;
  try {
    excerpt = read_excerpt(input, rules ? rules->recipe.read : reading_asked_for(given), offset);
  } catch (const std::exception& error) {
    return send({Message::Kind::fault, error_report(error).message});
  }
  send(excerpt.as_message());
  Lighting lighting(excerpt, offset, rules ? std::span(rules->scan.fields()) : std::span<const Value>());
  if (rules && options.has_rules() && !options.switches.block)
    ignoring_faults([&] { light_matches(*rules, input, excerpt.extent(), lighting); });
  lighting.send_to(send);
}

}  // namespace parse::cli::live
