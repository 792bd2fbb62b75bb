// Fuzzes paths, and the bundled grammars of documents and binary formats. An input is four lines: the name of a
// grammar, a path, the text of an edit, and then the document.
#include <map>
#include <memory>

#include "engine/document/editor.hpp"
#include "engine/document/plain_record.hpp"
#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"
#include "engine/value/mold.hpp"
#include "grammars/embedded.hpp"
#include "tests/fuzz/support.hpp"

namespace parse {
namespace {

using document::Change;

class Transcript final : public Sink {
 public:
  void row(const Row& row) override { text += mold(value_of(row)) + "\n"; }
  void rewritten(std::string_view original, std::string_view modified, std::span<const Edit> edits) override {
    std::string rebuilt;
    std::size_t done = 0;
    for (const Edit& edit : edits) {
      fuzz::require(done <= edit.begin && edit.begin <= edit.end, "edits are in order");
      rebuilt += original.substr(done, edit.begin - done);
      rebuilt += modified.substr(rebuilt.size(), edit.size);
      done = edit.end;
    }
    fuzz::require(rebuilt.append(original.substr(done)) == modified, "the edits explain the modified text");
    text += modified;
  }

  std::string text;
};

Value load(Runtime& runtime, const EmbeddedGrammar& grammar) {
  install_dialect(runtime);
  runtime.warn = [](std::string_view /*message*/) {};
  runtime.evaluate(read_all(grammar.source).at(2));
  const Value for_paths = Value::word(Symbol::intern("main-for-paths"));
  return Value::block({runtime.has_value(for_paths) ? for_paths : Value::word(Symbol::intern("main"))});
}

Settings settings_for(const EmbeddedGrammar& grammar, Engine engine) {
  const bool is_binary = grammar.source.find("binary:   true") != std::string_view::npos;
  const bool has_paths = grammar.source.find("mark-as") != std::string_view::npos;
  return {.input = is_binary ? InputKind::binary : InputKind::text,
          .engine = engine,
          .product = has_paths ? Product::document : Product::collect,
          .exact_case = true};
}

// One grammar on one matcher.
class Format {
 public:
  Format(const EmbeddedGrammar& grammar, Engine engine)
      : plan_(runtime_, load(runtime_, grammar), settings_for(grammar, engine)), matcher_(plan_) {}

  std::string run(const document::Path& path, std::string_view text, std::string_view bytes) {
    Transcript transcript;
    const Piece piece{.bytes = bytes, .owner = {}};
    // No length or offset in a binary file is an error.
    if (plan_.settings().product == Product::collect)
      return std::to_string(matcher_.run(piece, transcript).matches) + transcript.text;

    document::Request request;
    request.form.is_binary = request.keeps_carriage_returns = plan_.settings().input == InputKind::binary;
    document::Reader reader(runtime_, matcher_, plan_.settings(), request.form);
    document::PlainRecord records(reader.outline());
    query::Parts parts(runtime_, request.form.is_binary);
    const auto show = [&](const document::Item& item) {
      const MatchRecord record = records.of(item);
      parts.reset(bytes, record.nodes, record.part_words);
      transcript.text += mold(value_of(parts.cell(parts.root(), query::Purpose::passing))) + "\n";
    };
    attempt(transcript, [&] { reader.read(piece, {path, {path}, show}, transcript); });
    const Change set{Change::Kind::set, path, std::string(text)};
    const Change put{Change::Kind::put, path, std::string(text)};
    const Change remove{Change::Kind::remove, path};
    for (const std::vector<Change>& changes : {std::vector{set}, {put, set}, {remove}, {remove, put}}) {
      request.changes = changes;
      attempt(transcript, [&] { document::Editor(runtime_, reader, request).run(piece, nullptr, transcript); });
    }
    return transcript.text;
  }

 private:
  template <typename Step>
  static void attempt(Transcript& transcript, const Step& step) {
    try {
      step();
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::limit) throw;
      fuzz::require(error.id() == std::string_view(document::invalid_edit) || error.kind() == ErrorKind::user,
                    "an error is a refusal, and no fault of the grammar", error.what());
      transcript.text += error.what();
    }
  }

  Runtime runtime_;
  Plan plan_;
  Matcher matcher_;
};

std::string_view take_line(std::string_view& bytes) {
  const std::string_view line = bytes.substr(0, bytes.find('\n'));
  bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
  return line;
}

void check_document(std::string_view bytes) {
  static constexpr std::string_view names[] = {"json", "toml", "ini", "xml", "msgpack", "csv",
                                               "zip",  "elf",  "wav", "png", "tar"};
  static auto& formats = *new std::map<std::pair<const EmbeddedGrammar*, Engine>, std::unique_ptr<Format>>;
  const std::string_view name = take_line(bytes);
  if (std::ranges::count(names, name) == 0) return;
  document::Path path;
  try {
    path = document::Path::read(take_line(bytes));
  } catch (const Error& error) {
    return fuzz::require(error.kind() == ErrorKind::syntax, "a bad path is a fault of syntax", error.what());
  }
  const std::string_view text = take_line(bytes);
  const EmbeddedGrammar& grammar = *std::ranges::find(embedded_grammars(), name, &EmbeddedGrammar::name);
  const auto run = [&](Engine engine) {
    std::unique_ptr<Format>& format = formats[{&grammar, engine}];
    if (!format) format = std::make_unique<Format>(grammar, engine);
    return format->run(path, text, bytes);
  };
  const std::string compiled = run(Engine::automatic);
  // The reference takes most of the time.
  if (bytes.size() % 4 == 0) fuzz::require(compiled == run(Engine::reference), "the matchers agree", compiled);
}

}  // namespace
}  // namespace parse

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return parse::fuzz::within_limits(data, size, parse::check_document, parse::collect_cycles_if_due);
}
