// The public Rules: a plan with its matcher, and a sink that hands results to the caller.
#include "engine/api/bridge.hpp"
#include "engine/match/matcher.hpp"
#include "engine/reader/reader.hpp"
#include "engine/rules/rule_scan.hpp"

namespace parse::api {
namespace {

class CallerSink final : public Sink {
 public:
  CallerSink(Result& result, const std::function<void(Values)>& on_row) : result_(result), on_row_(on_row) {}

  void row(const Row& row) override {
    if (!on_row_) return;
    cells_.clear();
    for (const Cell& cell : row.cells) cells_.push_back(Bridge::wrap(value_of(cell)));
    on_row_(cells_);
  }
  void rewritten(std::string_view /*original*/, std::string_view modified, std::span<const Edit> /*edits*/) override {
    result_.edited->append(modified);
  }
  void mismatch(const parse::Mismatch& mismatch) override {
    result_.mismatch = Mismatch{mismatch.offset, mismatch.expected};
  }

 private:
  Result& result_;
  const std::function<void(Values)>& on_row_;
  std::vector<Value> cells_;
};

parse::Mode inner_mode(Mode mode) {
  switch (mode) {
    case Mode::lines: return parse::Mode::lines;
    case Mode::scan: return parse::Mode::scan;
    case Mode::scan_lines: return parse::Mode::scan_lines;
    case Mode::whole: break;
  }
  return parse::Mode::whole;
}

Product product_of(const Survey& found, bool whole) {
  if (whole ? found.collects : found.keeps) return Product::collect;
  if (found.edits) return Product::input;
  return whole ? Product::none : Product::match;
}

Settings settings_for(const Survey& found, const Options& options) {
  const bool whole = options.mode == Mode::whole;
  Settings settings;
  settings.input = options.binary ? InputKind::binary : InputKind::text;
  settings.mode = inner_mode(options.mode);
  settings.product = product_of(found, whole);
  settings.exact_case = options.exact_case;
  settings.reports = whole;
  settings.words_outlive = settings.shares_words = true;
  return settings;
}

}  // namespace

struct Rules::Inner {
  Inner(std::shared_ptr<Runtime> owner, const parse::Value& rules, const Settings& settings)
      : runtime(std::move(owner)),
        edits(settings.product == Product::input),
        plan(*runtime, rules, settings),
        matcher(plan) {}

  std::shared_ptr<Runtime> runtime;
  bool edits;
  Plan plan;
  Matcher matcher;
};

Rules::Rules(std::unique_ptr<Inner> inner) : inner_(std::move(inner)) {}
Rules::Rules(Rules&&) noexcept = default;
Rules& Rules::operator=(Rules&&) noexcept = default;
Rules::~Rules() = default;

Result Rules::match(std::string_view input, const std::function<void(Values)>& on_row) {
  Result result;
  if (inner_->edits) result.edited.emplace();
  CallerSink sink(result, on_row);
  Piece piece;
  piece.bytes = input;
  result.matches = call_engine([&] { return inner_->matcher.run(piece, sink).matches; });
  return result;
}

std::string Rules::explain() const { return inner_->plan.explain({false, "the library starts none"}); }

Rules Engine::compile(std::string_view rules, const Options& options) {
  return call_engine([&] {
    const std::shared_ptr<Runtime> runtime(inner_, &inner_->runtime);
    const parse::Value block = read_all(rules);
    separate_alternatives(*runtime, block);
    RuleScan scan(*runtime, block, options.binary);
    scan.protect_patterns();
    return Rules(std::make_unique<Rules::Inner>(runtime, block, settings_for(scan.survey(), options)));
  });
}

}  // namespace parse::api
