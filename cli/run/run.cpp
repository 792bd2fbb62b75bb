// Sets a run up, and drives its jobs on one thread or several. Every thread does the same: read, match, commit.
#include "cli/run/run.hpp"

#include <list>

#include "cli/report/faults.hpp"
#include "cli/run/feed.hpp"
#include "cli/run/worker.hpp"
#include "cli/system/thread.hpp"
#include "cli/text/text.hpp"
#include "engine/rules/faults.hpp"
#include "engine/scan/bytes.hpp"
#include "io/formats/formula.hpp"

namespace parse::cli {
namespace {

constexpr std::size_t jobs_per_thread = 2;

class Run {
 public:
  Run(Plan& plan, const Recipe& recipe, const Options& options, const UserProgram& program, QueryRun* query,
      Console& console, Tally& tally)
      : plan_(plan),
        recipe_(recipe),
        options_(options),
        program_(program),
        console_(console),
        results_(options, recipe, query, console, tally),
        feed_(options, recipe, queue_, console) {}

  void to_end() {
    {
      std::optional<ProgressLine> progress;
      if (ProgressLine::is_wanted(options_, options_.query.waits_for_end() || is_aligned(recipe_.write.format)))
        progress.emplace(console_, [this] { return feed_.progress(); });
      stopping_on_error([this] { do_jobs(plan_, true); });
      helpers_.clear();
    }
    results_.sums.put_into(plan_.runtime());
    results_.finish();
    if (fatal_) std::rethrow_exception(fatal_);
    if (recipe_.sets_file_name)
      plan_.runtime().global(Symbol::intern(file_name_word)) = Value::string(results_.last_input_name());
  }

 private:
  void stopping_on_error(const std::function<void()>& work) noexcept {
    try {
      work();
    } catch (...) {
      std::call_once(first_fatal_, [this] { fatal_ = std::current_exception(); });
      queue_.stop();
    }
  }

  void do_jobs(Plan& plan, bool may_add_threads) {
    Worker worker(plan, recipe_, queue_, results_, console_);
    const std::function<void(Job&)> commit = [&](Job& oldest) {
      worker.complete(oldest);
      results_.commit(oldest);
    };
    while (Job* job = feed_.next(worker.finder())) {
      // What a query does may depend on the names of its fields.
      if (may_add_threads && feed_.is_plentiful() &&
          (results_.query() == nullptr || results_.query()->layout() != nullptr)) {
        may_add_threads = false;
        add_threads();
      }
      worker.work(*job);
      queue_.finish(*job, commit);
    }
  }

  // Until this is called there is one job at a time, which has the turn.
  void add_threads() {
    const Schedule schedule = choose_schedule(plan_, recipe_, options_, program_, results_.query());
    const std::size_t threads = schedule.threads;
    console_.log("threads: " + std::to_string(threads));
    if (threads == 1) return;
    results_.sums = SharedSums(plan_.runtime(), schedule.sums);
    if (recipe_.declaration) recipe_.declaration->share();
    const auto help = [this, shared = plan_.share()] {
      Runtime runtime;
      Plan plan(runtime, *shared);
      do_jobs(plan, false);
    };
    feed_.share_walk();
    queue_.set_capacity(jobs_per_thread * threads);
    while (helpers_.size() + 1 < threads) {
      if (!helpers_.emplace_back([this, help] { stopping_on_error(help); }, 2 * threads).started()) break;
    }
  }

  Plan& plan_;
  const Recipe& recipe_;
  const Options& options_;
  const UserProgram& program_;
  Console& console_;
  Results results_;
  JobQueue queue_;
  Feed feed_;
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

void log_plan(Plan& plan, const Recipe& recipe, const Schedule& schedule, Console& console) {
  console.log(describe(recipe));
  console.log(concat("engine: ", plan.engine() == Engine::native ? "native" : "interpreter", " (", plan.reason(),
                     "), kernels: ", kernel_name()));
  console.log(concat(recipe.read.whole ? "each input is read whole" : "input is read in pieces",
                     schedule.threads > 1 ? "; threads can share the work, since " : "; one thread works, since ",
                     schedule.since));
}

}  // namespace

void run_rules(PreparedRules& rules, const UserProgram& program, const Options& options, Console& console,
               Tally& tally) {
  auto& [top, scan, recipe, query, searched, plan] = rules;
  if (console.logs() || options.explain) {
    const Schedule schedule = foresee_schedule(*plan, recipe, options, program, query.get());
    if (console.logs()) log_plan(*plan, recipe, schedule, console);
    if (options.explain) return console.output().write(plan->explain({schedule.threads > 1, schedule.since}));
  }
  if (recipe.guards_formula) console.warn(io::formula_warning);
  Run(*plan, recipe, options, program, query.get(), console, tally).to_end();
  tally.input_remains = false;
  if (tally.some_matched || tally.some_error || !scan.unset_word().is(Type::word)) return;
  tally.fault_in_rules = scan.unset_word().location();
  if (wants_hints(options) && !recipe.whole()) warn_of_unset_word(plan->runtime(), scan.unset_word(), console);
}

}  // namespace parse::cli
