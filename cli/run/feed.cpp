// Only the order of the inputs is settled under a lock. Each is opened and read outside it, by whichever thread is
// free.
#include "cli/run/feed.hpp"

#include "cli/advice/command_text.hpp"
#include "cli/report/faults.hpp"
#include "cli/system/brief_lock.hpp"
#include "engine/value/error.hpp"

namespace parse::cli {
namespace {

constexpr std::size_t smallest_mapped_in_tree = std::size_t{4} << 20;
constexpr std::size_t piece_size_for_first_match = std::size_t{64} << 10;

bool is_folder(const std::string& path) {
  io::FileStatus status{};
  return ::stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

}  // namespace

Feed::Feed(const Options& options, const Recipe& recipe, JobQueue& queue, Console& console)
    : options_(options), recipe_(recipe), queue_(queue), console_(console), upcoming_(options) {}

Job* Feed::next(LongLineFinder* finder) {
  if (shares_walk_) upcoming_.walk_ahead();
  Job* job = take_job();
  if (job == nullptr) return nullptr;
  job->finder = finder;
  if (!job->input->ended) read_piece(*job);
  exhausted_ = !has_upcoming_ && (!job->piece || job->piece->last());
  queue_.end_reading(*job);
  return job;
}

Job* Feed::take_job() {
  const auto lock = brief_lock(taking_mutex_);
  Job* job = queue_.take(upcoming_.has_more());
  if (job == nullptr || job->input) return job;
  io::FoundFile found = upcoming_.take();
  InputRun& input = *(job->input = std::make_shared<InputRun>());
  input.number = ++inputs_;
  input.path = std::move(found.path);
  input.name = input.path == standard_input_operand ? "<stdin>" : input.path;
  input.is_operand = found.is_operand;
  input.folder = std::move(found.folder);
  input.fault = std::move(found.fault);
  has_upcoming_ = upcoming_.has_more();
  return job;
}

void Feed::open_file(const Job& job) {
  InputRun& input = *job.input;
  if (!input.fault.empty()) io::throw_fault(input.fault);
  if (input.is_operand && recipe_.presentation == Presentation::in_place) io::check_replaceable(input.path);
  // Standard input may be named twice, so it is opened only in its turn.
  if (input.path == standard_input_operand) queue_.await_turn(job);

  io::ReadOptions options = recipe_.read;
  // Waiting for input with work outstanding would hold back its results, or the end of a run that needs no more.
  options.on_pause = [this, &input] {
    queue_.await_turn(*input.reader);
    if (input.ended) throw JobCancelled();
    console_.output().flush();
  };
  if (job.finder != nullptr) {
    options.may_begin_piece = [&input](std::string_view previous, std::string_view line) {
      return input.reader->finder->begins_record(previous, line);
    };
  }
  if (!input.is_operand) {
    // Its first bytes are read in any case, and other threads have other files.
    options.smallest_mapped = smallest_mapped_in_tree;
    if (recipe_.settings.first_match_only) options.piece_size = piece_size_for_first_match;
  }
  options.leaves_out_binary = !input.is_operand && !options.binary && !options_.null_data;
  options.leaves_out_compressed = !input.is_operand && options_.rewrites();
  input.file = input.is_operand
                   ? std::make_unique<io::InputFile>(input.path, std::move(options))
                   : io::InputFile::open_found(input.path, std::exchange(input.folder, {}), std::move(options));
  work_done_ += work_of_opening;
  const auto lock = brief_lock(progress_mutex_);
  if (input.file) latest_ = job.input;
}

void Feed::read_piece(Job& job) {
  InputRun& input = *job.input;
  try {
    input.reader = &job;
    if (!input.file) open_file(job);
    if (input.file) job.piece = input.file->next();
    if (job.piece) work_done_ += job.piece->saved().size();
  } catch (const JobCancelled&) {
    // The job stays empty.
  } catch (const io::OutputError&) {
    throw;
  } catch (const std::exception& error) {
    Report report = error_report(error, input.name);
    if (!options_.recursive && is_folder(input.path))
      report.message += "; -R reads the files under a folder: " + CommandText(options_).add("-R").text();
    job.failure = console_.render(report);
  }
}

Progress Feed::progress() {
  const std::lock_guard lock(progress_mutex_);
  const std::shared_ptr<const InputRun> input = latest_.lock();
  if (!input) return {};
  return {input->name, input->number, options_.recursive ? 0 : options_.files.size(), input->file->progress()};
}

}  // namespace parse::cli
