// Sets a run up, and drives its jobs on one thread or several. Every thread does the same: read, match, commit.
#include "cli/run/run.hpp"

#include <list>

#include "cli/report/faults.hpp"
#include "cli/run/feed.hpp"
#include "cli/run/worker.hpp"
#include "cli/system/resources.hpp"
#include "cli/system/thread.hpp"
#include "cli/text.hpp"
#include "engine/rules/faults.hpp"
#include "engine/scan/bytes.hpp"

namespace parse {
namespace {

// With these two, the pieces in flight and their results stay within a few tens of megabytes.
constexpr std::size_t most_threads = 32;
constexpr std::size_t jobs_per_thread = 2;

class Run {
 public:
  Run(Runtime& runtime, const Plan& plan, const Recipe& recipe, const Options& options, Console& console, Tally& tally)
      : runtime_(runtime),
        plan_(plan),
        recipe_(recipe),
        options_(options),
        console_(console),
        results_(options, recipe, console, tally),
        queue_([this](Job& job) { results_.commit(job); }),
        feed_(options.rewrites() ? distinct_files(options.files) : options.files, recipe, queue_, console),
        may_add_threads_(results_.takes_buffers() && !recipe.needs_one_writer &&
                         recipe.settings.input != InputKind::block),
        sets_file_name_(!has_value(runtime.global(Symbol::intern(file_name_word)))),
        outer_warn_(std::exchange(runtime.warn, [this](std::string_view text) { console_.warn(text, input_name_); })) {}
  ~Run() { runtime_.warn = std::move(outer_warn_); }
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  void to_end() {
    {
      std::optional<ProgressLine> progress;
      if (ProgressLine::is_wanted(options_)) progress.emplace(console_, [this] { return feed_.progress(); });
      do_jobs(true);
      helpers_.clear();
    }
    results_.finish();
    if (fatal_) std::rethrow_exception(fatal_);
    set_file_name(input_name(options_.files.back()));
  }

 private:
  static bool has_value(const Value& value) { return !value.is(Type::unset) && !value.is(Type::none); }

  void do_jobs(bool is_first_thread) noexcept {
    try {
      Worker worker(plan_, recipe_, queue_, results_, console_);
      while (Job* job = feed_.next()) {
        if (is_first_thread) prepare_for(*job);
        worker.work(*job);
        queue_.finish(*job);
      }
    } catch (...) {
      std::call_once(first_fatal_, [this] { fatal_ = std::current_exception(); });
      queue_.stop();
    }
  }

  void prepare_for(const Job& job) {
    if (job.piece && job.piece->number() == 1 && helpers_.empty()) set_file_name(job.input->name);
    if (may_add_threads_ && feed_.is_plentiful()) add_threads();
  }

  void set_file_name(const std::string& name) {
    input_name_ = name;
    if (sets_file_name_) runtime_.global(Symbol::intern(file_name_word)) = Value::string(name);
  }

  // Until this is called there is one job at a time, which has the turn.
  void add_threads() {
    may_add_threads_ = false;
    if (!plan_.parallel() || !recipe_.reads_on_any_thread()) return;
    const std::size_t threads = std::min(options_.threads ? *options_.threads : usable_cores(), most_threads);
    console_.log("threads: " + std::to_string(threads));
    queue_.set_capacity(jobs_per_thread * threads);
    while (helpers_.size() + 1 < threads) {
      if (!helpers_.emplace_back([this] { do_jobs(false); }, 2 * threads).started()) break;
    }
  }

  Runtime& runtime_;
  const Plan& plan_;
  const Recipe& recipe_;
  const Options& options_;
  Console& console_;
  Results results_;
  JobQueue queue_;
  Feed feed_;
  bool may_add_threads_;
  const bool sets_file_name_;  // unless the user has taken that word
  std::string input_name_;
  decltype(Runtime::warn) outer_warn_;
  std::once_flag first_fatal_;
  std::exception_ptr fatal_;
  std::list<DeepThread> helpers_;
};

// An unset word is an error only where it is reached, but it is the likely reason when nothing matches.
void warn_of_unset_word(Runtime& runtime, const Value& word, Console& console) {
  try {
    throw_unset_word(runtime, word);
  } catch (const Error& error) {
    Report report = error_report(error);
    report.kind = Report::Kind::warning;
    console.say(report);
  }
}

void log_plan(const Plan& plan, const Recipe& recipe, Console& console) {
  console.log(describe(recipe));
  console.log(concat("engine: ", plan.engine() == Engine::native ? "native" : "interpreter", " (", plan.reason(),
                     "), kernels: ", kernel_name()));
  console.log(concat(recipe.read.whole ? "each input is read whole" : "input is read in pieces",
                     plan.parallel() ? "; threads can share the work" : "; the rules need one thread"));
}

}  // namespace

void run_rules(Runtime& runtime, UserProgram& program, const Options& options, Console& console, Tally& tally) {
  const TopRule top = program.top_rule();
  const Survey survey = prepare_rules(runtime, top.rules);
  Recipe recipe = make_recipe(options, survey, program.uses_lingukit());
  recipe.settings.counts_lines = program.end_names(line_number_word);
  Plan::TraceOutput trace;
  if (options.trace) trace = [&console](std::string_view text) { console.write_error(text); };
  const Plan plan(runtime, top.rules, recipe.settings, trace);
  recipe.read.whole = !plan.splits_at_lines();
  recipe.hides_top_rule = top.is_formality;
  if (const std::optional<Value> rule = program.encoding_rule()) {
    recipe.declaration = std::make_shared<EncodingDeclaration>(runtime, *rule);
    recipe.read.declared_encoding = std::bind_front(&EncodingDeclaration::find, recipe.declaration);
  }
  if (console.logs()) log_plan(plan, recipe, console);
  if (options.explain) return console.output().write(plan.explain());
  Run(runtime, plan, recipe, options, console, tally).to_end();
  tally.input_remains = false;
  if (!tally.some_matched && !tally.some_error && recipe.settings.reports && !recipe.whole() &&
      survey.unset_word.is(Type::word)) {
    warn_of_unset_word(runtime, survey.unset_word, console);
  }
}

}  // namespace parse
