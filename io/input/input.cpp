// Finds out the form of an input from its first bytes, and cuts the input into pieces. Every input starts as a
// stream; a large regular file that needs no decoding is then mapped instead.
#include "io/input/input.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <exception>

#include "engine/value/error.hpp"
#include "engine/value/memory.hpp"
#include "engine/value/utf8.hpp"
#include "io/coding/compression.hpp"
#include "io/coding/detection.hpp"
#include "io/coding/encoding.hpp"
#include "io/input/cuts.hpp"
#include "io/input/mapped_text.hpp"
#include "io/system/stream.hpp"

namespace parse::io {
namespace {

File open_input(const std::string& path) {
  File file = path == "-" ? File::duplicate(STDIN_FILENO) : File::open(path, O_RDONLY);
  if (!file) throw_system_fault("");
  return file;
}

// As grep has it, a search would otherwise find its own results, and never end.
bool is_output(const FileStatus& status) {
  static const FileStatus output = [] {
    FileStatus found{};
    return ::fstat(STDOUT_FILENO, &found) == 0 ? found : FileStatus{};
  }();
  return status.st_dev == output.st_dev && status.st_ino == output.st_ino;
}

// Many pieces may be under way at once, and all must fit a small budget.
std::size_t affordable(std::size_t piece_size) {
  return std::min(piece_size, std::max(memory_limit() / 64, encoding_sample_size));
}

std::string_view name_of_ending(std::string_view ending) {
  if (ending == "\n") return "LF";
  return ending == "\r" ? "CR" : "CRLF";
}

}  // namespace

class InputFile::State {
 public:
  State(std::string input_path, ReadOptions read_options, File opened)
      : path(std::move(input_path)), options(std::move(read_options)), file(std::move(opened)), status(file.status()) {
    const bool regular = S_ISREG(status.st_mode);
    if (S_ISDIR(status.st_mode)) {
      errno = EISDIR;
      throw_system_fault("");
    }
    // Standard input may have been read in part. Files under /proc claim to be empty, and are not.
    if (regular && path == "-") start_ = std::max<off_t>(::lseek(file.descriptor(), 0, SEEK_CUR), 0);
    if (regular && status.st_size > start_) total = static_cast<std::uint64_t>(status.st_size - start_);
    if (total && *total < options.smallest_mapped)
      read_size_ = std::min(static_cast<std::size_t>(*total) + 1, piece_size_);
    stream_ = std::make_unique<FileStream>(file, regular, total, done);
    form.endings.separator = options.separator;
  }

  std::optional<InputPiece> next() {
    if (finished_) return std::nullopt;
    const bool first = ++pieces_ == 1;
    finished_ = first && !examine();
    if (finished_) return std::nullopt;
    InputPiece piece = mapping ? next_mapped() : next_streamed();
    // Only a rewrite needs the answer so much that it is worth a pass over one huge line.
    if (first && form.endings.crlf)
      form.first_ending =
          form.endings.first(piece.saved_.substr(0, options.rewrites ? piece.saved_.size() : 4 * piece_size_));
    piece.number_ = pieces_;
    piece.text_ = piece.saved_;
    piece.endings_ = form.endings;
    piece.leaves_crlf_ = options.leaves_crlf && form.endings.crlf && !form.endings.lone_cr;
    piece.binary_ = options.binary;
    finished_ = piece.last_;
    return piece;
  }

  // A file that shrinks within its last page causes no fault, so the size is checked too.
  bool intact() const {
    if (!watched) return true;
    FileStatus now{};
    return !mapping->file().lost_pages() && ::fstat(file.descriptor(), &now) == 0 && now.st_size >= status.st_size;
  }

  const std::string path;
  const ReadOptions options;
  const File file;
  const FileStatus status;
  InputForm form;
  std::shared_ptr<MappedText> mapping;
  std::atomic<bool> watched = false;
  std::atomic<std::uint64_t> done = 0;
  std::optional<std::uint64_t> total;

 private:
  // False if the input is left out.
  bool examine() {
    if (!options.binary || options.decompress || options.leaves_out_compressed) find_compression();
    if (form.compression != Compression::none) {
      if (options.leaves_out_compressed) return false;
      stream_ = decompressed(form, std::exchange(pending_, {}), hand_over_stream());
    }
    if (!options.binary) undo_encoding();
    if (options.leaves_out_binary && is_binary()) return false;
    if (!options.binary && !options.raw_newlines && options.separator == '\n') examine_endings();
    if (form.compression == Compression::none && form.encoding == Encoding::utf8) try_to_map();
    return true;
  }

  void find_compression() {
    while (flowing() && !detect_compression(pending_.view())) wait_for_more();
    form.compression = detect_compression(pending_.view()).value_or(Compression::none);
  }

  bool is_binary() {
    constexpr std::size_t sample_size = std::size_t{64} << 10;
    for (std::size_t searched = 0;
         pending_.view().substr(0, sample_size).find('\0', searched) == std::string_view::npos;) {
      searched = pending_.size();
      if (!flowing() || searched >= sample_size) return false;
      wait_for_more();
    }
    return true;
  }

  void undo_encoding() {
    const bool guesses = options.separator == '\n' && options.encoding.empty();
    while (flowing() && pending_.size() < encoding_sample_size) {
      if (pull(after_a_moment()) != Flow::paused) continue;
      if (!options.whole && settles_encoding(pending_.view(), options.separator, guesses)) break;
      pause();
    }
    if (options.is_only_encoding) detect_encoding({}, options.encoding, false, form);
    InputForm detected = form;
    detect_encoding(pending_.view(), options.encoding, guesses, detected);
    if (!options.is_only_encoding || detected.encoding == form.encoding) form = std::move(detected);
    if (options.declared_encoding && options.encoding.empty() && form.mark.empty() && form.encoding == Encoding::utf8) {
      take_declared_encoding(options.declared_encoding(pending_.view().substr(0, encoding_sample_size)), form);
    }
    pending_.drop_front(form.mark.size());
    if (form.encoding == Encoding::utf8) return;
    stream_ = decoded(form, options.rewrites, std::exchange(pending_, {}), hand_over_stream());
  }

  void examine_endings() {
    std::size_t searched = 0;
    const auto has_feed = [&] {
      const std::string_view sample = pending_.view().substr(0, ending_sample_size);
      if (sample.find('\n', searched) != std::string_view::npos) return true;
      searched = sample.size();
      return false;
    };
    while (!has_feed() && flowing() && pending_.size() < ending_sample_size) wait_for_more();
    form.endings.crlf = true;
    form.endings.lone_cr = !has_feed();
  }

  void try_to_map() {
    // The size that files under /sys claim is not theirs either, but they have ended by now, or refuse to be mapped.
    if (!flowing() || !total || *total < std::max(options.smallest_mapped, form.mark.size())) return;
    auto mapped = MappedFile::map(file, static_cast<std::size_t>(status.st_size));
    if (!mapped) return;
    const std::size_t start = static_cast<std::size_t>(start_) + form.mark.size();
    mapping = std::make_shared<MappedText>(std::move(mapped), start, form.endings);
    unread_ = mapping->text();
    pending_ = {};
    watched = true;
    ::lseek(file.descriptor(), status.st_size, SEEK_SET);  // for whoever reads standard input next
  }

  InputPiece next_mapped() {
    InputPiece piece;
    // Rules that skip over bytes never touch them in a mapping.
    const bool whole = options.whole || (options.holds_records && options.binary);
    piece.saved_ = whole ? unread_ : unread_.substr(0, size_of_mapped_piece());
    piece.in_mapping_ = piece.saved_.data();
    piece.wants_copy_ = !whole && piece.saved_.size() <= 2 * piece_size_;
    unread_.remove_prefix(piece.saved_.size());
    done = *total - unread_.size();
    piece.mapping_ = mapping;
    piece.lends_mapping_ = !options.rewrites;  // writing through a hard link would change the copies
    piece.last_ = unread_.empty();
    return piece;
  }

  std::size_t size_of_mapped_piece() const {
    for (std::size_t least = piece_size_;; least *= 2) {
      const std::size_t size = mapping->size_of_lines(unread_, least);
      if (size == unread_.size()) return size;
      if (const std::size_t cut = allowed_cut(unread_.substr(0, size)); cut > 0) return cut;
    }
  }

  std::size_t allowed_cut(std::string_view lines) const {
    return restricts_cuts(options) ? last_allowed_cut(lines, options, form.endings) : lines.size();
  }

  InputPiece next_streamed() {
    if (std::exchange(owes_pause_, false)) announce_pause();
    const std::size_t size = options.whole ? gather_all() : gather_lines();
    ByteBuffer rest;
    rest.append(pending_.view().substr(size));
    auto buffer = std::make_shared<ByteBuffer>(std::exchange(pending_, std::move(rest)));
    buffer->truncate(size);
    if (options.whole) buffer->shrink();

    InputPiece piece;
    piece.saved_ = buffer->empty() ? "" : buffer->view();
    piece.buffer_ = std::move(buffer);
    piece.last_ = ended_;
    piece.first_line_ = line_;
    if (!ended_) line_ += form.endings.count(piece.saved_);
    return piece;
  }

  std::size_t gather_all() {
    while (flowing()) wait_for_more();
    if (fault_) std::rethrow_exception(fault_);
    return pending_.size();
  }

  std::size_t last_cut(std::size_t from) const {
    const std::string_view bytes = pending_.view();
    if (options.holds_records && options.binary) return bytes.size();
    const std::size_t cut = form.endings.last_cut(bytes, from);
    if (options.cuts_anywhere && cut < bytes.size()) {
      // The last character may be incomplete, or the CR of a CRLF.
      std::size_t last = bytes.size() - 1;
      while (last > cut && bytes.size() - last < longest_character && is_continuation(bytes[last])) --last;
      return last;
    }
    if (cut > 0 || !options.holds_records || form.endings.crlf || bytes.size() < 4 * piece_size_) return cut;
    // Rules that name CR get it as it is, and may well take it for the end of a record.
    const std::size_t found = bytes.substr(from, bytes.size() - std::min(bytes.size(), from + 1)).rfind('\r');
    return found != std::string_view::npos ? from + found + 1 : 0;
  }

  // Returns the size of the piece. The lines before a fault are delivered before it is thrown.
  std::size_t gather_lines() {
    Deadline deadline = after_a_moment();
    std::size_t cut = 0;
    std::size_t searched = 0;
    // What is held back is looked at again, so the tries must grow apart.
    std::size_t enough = restricts_cuts(options) ? std::max(piece_size_, 2 * pending_.size()) : piece_size_;
    while (!ended_) {
      cut = std::max(cut, last_cut(searched));
      searched = pending_.size();
      if (cut > 0 && (fault_ || owes_pause_ || pending_.size() >= enough)) {
        if (const std::size_t allowed = allowed_cut(pending_.view().substr(0, cut)); allowed > 0) return allowed;
        enough = std::max(enough, 2 * pending_.size());
      }
      if (fault_) std::rethrow_exception(fault_);
      if (std::exchange(owes_pause_, false)) {
        pause();
        deadline = after_a_moment();
      } else {
        owes_pause_ = pull(deadline) == Flow::paused;
      }
    }
    return pending_.size();
  }

  // Input has paused when a piece takes longer than this to fill. Without it, every gap of a busy pipe would count.
  Deadline after_a_moment() const {
    if (S_ISREG(status.st_mode)) return std::nullopt;
    return std::chrono::steady_clock::now() + std::chrono::milliseconds(5);
  }

  bool flowing() const { return !ended_ && !fault_; }

  // For a new stream to read from. What was true of the old one is not yet true of it.
  std::unique_ptr<Stream> hand_over_stream() {
    if (fault_) std::rethrow_exception(fault_);
    if (std::exchange(ended_, false)) return std::make_unique<EndedStream>();
    return std::move(stream_);
  }

  // Reads start small, since most files are, and since a large one is mapped after the first.
  Flow pull(Deadline deadline) {
    const std::size_t before = pending_.size();
    const std::size_t wanted = std::min(read_size_, before < piece_size_ ? piece_size_ - before : piece_size_);
    try {
      const Flow flow = stream_->read(pending_, wanted, deadline);
      ended_ = flow == Flow::ended;
      if (pending_.size() - before >= wanted / 4) read_size_ = std::min(2 * read_size_, piece_size_);
      return flow;
    } catch (const Error&) {
      fault_ = std::current_exception();
      return Flow::ended;
    }
  }

  void announce_pause() const {
    if (options.on_pause) options.on_pause();
  }
  void pause() {
    announce_pause();
    pull(std::nullopt);
  }
  void wait_for_more() {
    if (pull(after_a_moment()) == Flow::paused) pause();
  }

  const std::size_t piece_size_ = affordable(options.piece_size);
  std::size_t read_size_ = std::size_t{8} << 10;
  off_t start_ = 0;
  std::unique_ptr<Stream> stream_;
  ByteBuffer pending_;
  std::string_view unread_;  // of the mapping
  std::exception_ptr fault_;
  std::size_t line_ = 1;
  std::size_t pieces_ = 0;
  bool owes_pause_ = false;
  bool ended_ = false;
  bool finished_ = false;
};

InputFile::InputFile(std::unique_ptr<State> state) : state_(std::move(state)) {}

InputFile::InputFile(const std::string& path, ReadOptions options)
    : state_(std::make_unique<State>(path, std::move(options), open_input(path))) {}

std::unique_ptr<InputFile> InputFile::open_found(const std::string& path, const OpenFolder& folder,
                                                 ReadOptions options) {
  File file = File::open_in(folder, path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
  if (!file && (errno == ENOENT || errno == ELOOP || errno == ENOTDIR)) return nullptr;
  if (!file) throw_system_fault("");
  auto state = std::make_unique<State>(path, std::move(options), std::move(file));
  if (!S_ISREG(state->status.st_mode) || is_output(state->status)) return nullptr;
  return std::unique_ptr<InputFile>(new InputFile(std::move(state)));
}

InputFile::~InputFile() = default;

std::optional<InputPiece> InputFile::next() {
  std::optional<InputPiece> piece = state_->next();
  if (!piece || piece->last()) check_intact();
  return piece;
}

bool InputFile::intact() const { return state_->intact(); }

void InputFile::check_intact() const {
  if (!intact()) throw_fault("the file shrank while it was being read");
}

void InputFile::stop_watching() { state_->watched = false; }

std::string InputFile::describe() const {
  const InputForm& saved = form();
  std::string text;
  if (saved.compression != Compression::none) text.append(name_of(saved.compression)).append(", ");
  text += options().binary ? "bytes" : saved.encoding_name;
  if (!saved.mark.empty()) text += " with a byte-order mark";
  if (saved.endings.crlf) text.append(", ").append(name_of_ending(saved.first_ending));
  return text + (state_->mapping ? ", mapped" : ", streamed");
}

ReadProgress InputFile::progress() const { return {state_->done, state_->total}; }
const InputForm& InputFile::form() const { return state_->form; }
const std::string& InputFile::path() const { return state_->path; }
const ReadOptions& InputFile::options() const { return state_->options; }
const File& InputFile::file() const { return state_->file; }
const FileStatus& InputFile::status() const { return state_->status; }

std::string read_text(const std::string& path, const ReadOptions& options) {
  InputFile input(path, options);
  std::string text;
  while (std::optional<InputPiece> piece = input.next()) {
    piece->prepare();
    text += piece->text();
  }
  return text;
}

}  // namespace parse::io
