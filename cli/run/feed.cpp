// Hands out pieces in the order of the files. Whichever thread is free reads the next one.
#include "cli/run/feed.hpp"

#include "cli/report/faults.hpp"
#include "engine/value/error.hpp"

namespace parse::cli {

std::string input_name(const std::string& path) { return path == standard_input_operand ? "<stdin>" : path; }

Feed::Feed(std::vector<std::string> paths, const Recipe& recipe, JobQueue& queue, Console& console)
    : paths_(std::move(paths)), recipe_(recipe), queue_(queue), console_(console) {}

Job* Feed::next() {
  std::unique_lock lock(reading_mutex_);
  if (current_ && current_->ended) current_.reset();
  if (!current_ && next_path_ == paths_.size()) return nullptr;
  Job* job = queue_.open();
  if (job == nullptr) return nullptr;
  if (!current_) start_input();
  job->input = std::move(current_);
  job->first_byte = next_byte_;

  // A file that is one piece leaves nothing for the next job, so several can be read and decompressed at once.
  const bool stands_alone = recipe_.read.whole && job->input->path != standard_input_operand;
  if (stands_alone) {
    exhausted_ = next_path_ == paths_.size();
    lock.unlock();
  }
  read_piece(*job);
  if (stands_alone) return job;
  if (job->piece && !job->piece->last()) {
    current_ = job->input;
    next_byte_ += job->piece->saved().size();
  }
  exhausted_ = !current_ && next_path_ == paths_.size();
  return job;
}

void Feed::start_input() {
  current_ = std::make_shared<InputRun>();
  current_->path = paths_[next_path_++];
  current_->name = input_name(current_->path);
  current_->number = next_path_;
  next_byte_ = 0;
}

void Feed::open_file(InputRun& input) {
  const bool in_place = recipe_.presentation == Presentation::in_place;
  if (in_place) io::check_replaceable(input.path);
  if ((in_place || recipe_.presentation == Presentation::diff) && !recipe_.edits) {
    throw Error(ErrorKind::access, "cannot-open",
                "the rules edit nothing; -i and --diff need change, remove or insert");
  }

  io::ReadOptions options = recipe_.read;
  // Waiting for input with work outstanding would hold back its results, or the end of a run that needs no more.
  options.on_pause = [this, &input] {
    queue_.await_turn(*input.reader);
    if (input.ended) throw JobCancelled();
    console_.output().flush();
  };
  input.file = std::make_unique<io::InputFile>(input.path, std::move(options));
}

void Feed::read_piece(Job& job) {
  InputRun& input = *job.input;
  try {
    if (!input.file) {
      open_file(input);
      const std::lock_guard lock(progress_mutex_);
      latest_ = job.input;
    }
    input.reader = &job;
    job.piece = input.file->next();
    bytes_read_ += job.piece->saved().size();
  } catch (const JobCancelled&) {
    // The job stays empty.
  } catch (const io::OutputError&) {
    throw;
  } catch (const std::exception& error) {
    job.failure = console_.render(error_report(error, input.name));
  }
}

Progress Feed::progress() {
  const std::lock_guard lock(progress_mutex_);
  const std::shared_ptr<const InputRun> input = latest_.lock();
  if (!input) return {};
  return {input->name, input->number, paths_.size(), input->file->progress()};
}

}  // namespace parse::cli
