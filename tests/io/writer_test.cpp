// Rows and trees in every format. Rows are given as Red source.
#include "io/formats/writer.hpp"

#include <array>

#include "engine/reader/reader.hpp"
#include "engine/value/block.hpp"
#include "engine/value/mold.hpp"
#include "io/formats/spelling.hpp"
#include "tests/io/support.hpp"

namespace parse::testing {
namespace {

using enum OutputFormat;

// As the engine does, it gives a block's values as cells and anything else as a bare row.
void send(ResultWriter& writer, const Value& row, std::size_t offset) {
  const bool bare = !row.is(Type::block);
  std::vector<Cell> cells;
  for (const Value& item : bare ? std::span(&row, 1) : row.items()) cells.push_back(cell_of(item));
  writer.row({cells, bare, offset});
}

const InputPiece& empty_lines() {
  static const InputPiece piece = *InputFile(Folder().write(repeated("\n", 20)), {}).next();
  return piece;
}

// A run over one input of empty lines, where row N lies on line N.
struct WriterRun {
  explicit WriterRun(const WriteOptions& options) : writer(options, output) {
    writer.begin_input("in");
    writer.begin_piece(piece);
  }

  void rows(const std::string& source) {
    const Value values = read_all(source);
    for (const Value& row : values.items()) send(writer, row, next_offset++);
  }
  std::string text() { return std::string(output.buffer().view()); }
  std::string finish() {
    writer.end_input(true);
    writer.finish();
    return text();
  }

  const InputPiece& piece = empty_lines();
  Output output;
  ResultWriter writer;
  std::size_t next_offset = 0;
};

std::string written(const WriteOptions& options, const std::string& source) {
  WriterRun run(options);
  run.rows(source);
  return run.finish();
}

std::string written_text(OutputFormat format, const std::string& text) {
  WriterRun run({.format = format});
  const Cell cell = text_cell(text);
  run.writer.row({{&cell, 1}, true});
  return run.finish();
}

struct FormatRow {
  OutputFormat format;
  std::string source;
  std::string expected;
};

void check_rows(WriteOptions options, const std::vector<FormatRow>& rows) {
  for (const FormatRow& row : rows) {
    options.format = row.format;
    CHECK(written(options, row.source) == row.expected);
  }
}

TEST_CASE("rows in each format") {
  const std::string mixed = R"(["a b" -1 2.5 #{0AFF} #(true) #(none) [x "y"]] "c")";
  const std::string named = R"([a: 1 b: "x"] [b: "y" a: 2] [B: "z"])";
  check_rows(
      {}, {
              {red, R"(["a" 1 #{0A} [x]] "c")", "[\"a\" 1 #{0A} [x]]\n\"c\"\n"},
              {lines, mixed, "a b -1 2.5 #{0AFF} true none x y\nc\n"},
              {raw, mixed, "a b-12.5\n\xFFtruexyc"},
              {json, mixed, R"([["a b",-1,2.5,"0AFF",true,null,["x","y"]],"c"])" + "\n"s},
              {csv, mixed, "a b,-1,2.5,0AFF,true,,\"[x \"\"y\"\"]\"\nc\n"},
              {tsv, mixed, "a b\t-1\t2.5\t0AFF\ttrue\t\t[x \"y\"]\nc\n"},
              {red, named, "[a: 1 b: \"x\"]\n[b: \"y\" a: 2]\n[B: \"z\"]\n"},
              {lines, named, "1 x\ny 2\nz\n"},
              {jsonl, named, "{\"a\":1,\"b\":\"x\"}\n{\"b\":\"y\",\"a\":2}\n{\"B\":\"z\"}\n"},
              {csv, named, "a,b\n1,x\n2,y\n,z\n"},
              {jsonl, "[[k: [] m: #[a: 1]] 1.0 1.#NaN 50% <b>]", "[{\"k\":[],\"m\":{\"a\":1}},1.0,null,0.5,\"<b>\"]\n"},
              {json, "", "[]\n"},
              {csv, R"("" ["" ""])", "\"\"\n,\n"},
          });
}

TEST_CASE("labels") {
  check_rows({.file_names = true, .line_numbers = true},
             {
                 {lines, "[a b] c", "in:1:a b\nin:2:c\n"},
                 {red, "[a b]", "in:1:[a b]\n"},
                 {raw, "a b", "ab"},
                 {jsonl, "[a: 1]", "{\"file\":\"in\",\"line\":1,\"value\":{\"a\":1}}\n"},
                 {csv, "[a: 7] [a: 8]", "file,line,a\nin,1,7\nin,2,8\n"},
                 {tsv, "x", "in\t1\tx\n"},
             });
  CHECK(written({.rows = RowKind::matched_text,
                 .line_numbers = true,
                 .terminator = '\0',
                 .color = true,
                 .paints_matches = true},
                "x") == "\x1B[32m1\x1B[0m:\x1B[1;31mx\x1B[0m\0"s);
}

TEST_CASE("a whole input's block gives rows, unless it is a named row") {
  check_rows({.rows = RowKind::block, .one_whole_input = true},
             {
                 {red, "", "[]\n"},
                 {red, R"(a: "x" [1])", "[a: \"x\" [1]]\n"},
                 {json, R"(a: "x" b: [1])", "{\"a\":\"x\",\"b\":[1]}\n"},
                 {json, "[a: 1]", "[{\"a\":1}]\n"},
                 {json, "a: [1] b:", "[\"a\",[1],\"b\"]\n"},
                 {json, "a: [k: 1] 2 3", "[\"a\",{\"k\":1},2,3]\n"},
                 {json, "a: b:", "[\"a\",\"b\"]\n"},
                 {csv, "a: 1 b: 2", "a,b\n1,2\n"},
             });
  CHECK(written({.format = json, .rows = RowKind::block}, "a: 1") == "[{\"a\":1}]\n");
  CHECK(written({.format = json, .one_whole_input = true}, "[a: 1]") == "{\"a\":1}\n");
}

TEST_CASE("a red block is held while it is small") {
  WriterRun run({.format = red, .rows = RowKind::block});
  run.rows("1 2");
  CHECK(run.text().empty());
  run.rows(repeated("12345678 ", 10'000));
  CHECK(!run.text().empty());
  CHECK(run.finish() == "[1 2" + repeated(" 12345678", 10'000) + "]\n");
}

TEST_CASE("special bytes are found at every place in a text") {
  const std::vector<FormatRow> rows = {
      {jsonl, "\"", "\\\""}, {jsonl, "\\", "\\\\"},     {jsonl, "\n", "\\n"}, {jsonl, "\x1F", "\\u001F"},
      {jsonl, "é", "é"},     {jsonl, "\xE9", "\uFFFD"}, {csv, ",", ","},      {csv, "\"", "\"\""},
      {csv, "\n", "\n"},     {tsv, "\t", "\\t"},        {tsv, "\r", "\\r"},   {tsv, "\\", "\\\\"},
  };
  for (const auto& [format, special, escaped] : rows) {
    const std::string quote = format == tsv ? "" : "\"";
    for (std::size_t sizes = 0; sizes < 20 * 20; ++sizes) {
      const std::string before = repeated("a", sizes / 20);
      const std::string after = repeated("b", sizes % 20);
      CHECK(written_text(format, before + special + after) == quote + before + escaped + after + quote + '\n');
    }
  }
}

TEST_CASE("text in red is what mold gives") {
  std::vector<std::string> texts = {"", repeated("a", 49), repeated("a", 50)};
  for (int byte = 0; byte < 256; ++byte) texts.emplace_back(1, static_cast<char>(byte));
  for (const std::string& text : texts)
    CHECK(written_text(red, text) == mold(Value::string(text), {.flat = true}) + '\n');
}

TEST_CASE("the formula guard") {
  for (const std::string text : {"=1", "+a", "-a", "@a", "-1+1", "-1e", "+", "-."}) {
    CHECK(written_text(csv, text) == "'" + text + '\n');
  }
  for (const std::string text : {"-", "-5", "+1.5", "-.5", "-1e-5", "a=1"})
    CHECK(written_text(csv, text) == text + '\n');
  CHECK(written_text(csv, "\ta") == "\"'\ta\"\n");
  CHECK(written_text(csv, "=a,b") == "\"'=a,b\"\n");
  CHECK(written_text(tsv, "=1") == "=1\n");
  CHECK(written({.format = csv, .formula_guard = false}, R"("=1")") == "=1\n");

  WriterRun run({.format = csv});
  run.rows(R"("=1")");
  CHECK(run.writer.take_warnings().size() == 1);
  run.rows(R"("=2")");
  CHECK(run.writer.take_warnings().empty());
}

TEST_CASE("headers") {
  check_rows({.header = true}, {
                                   {jsonl, R"(["a" "b"] [1 2])", "{\"a\":1,\"b\":2}\n"},
                                   {csv, R"(["a" "a" "" "b" "a_2"])", "a,a_2_2,column_3,b,a_2\n"},
                                   {red, R"("a" 1)", "[a: 1]\n"},
                               });
  const auto fault = [](const std::string& rows) { return error_of([&] { written({.header = true}, rows); }); };
  CHECK(fault("[a b] [1 2] [3]") == "line 3 has 1 cell, but the header has 2");
  CHECK(has(fault(R"(["Report"] [a b])"), "line 1 looks like a title"));
  CHECK(has(fault(R"(["Report" ""] [a b c])"), "line 1 looks like a title"));

  WriterRun run({.format = csv, .header = true});
  run.rows("[a b] [1 2]");
  run.writer.begin_input("second");
  run.rows("[b a] [3 4]");
  CHECK(run.text() == "a,b\n1,2\n4,3\n");
  CHECK(run.writer.take_warnings().empty());
  run.writer.begin_input("third");
  run.rows(R"(["Report" ""])");
  CHECK(has(run.writer.take_warnings().at(0), "third: line 1 looks like a title"));
}

TEST_CASE("a row that cannot be written leaves nothing") {
  WriterRun table({.format = csv, .line_numbers = true});
  CHECK(has(error_of([&] { table.rows("[a: 5] [b: 6]"); }), "\"b\""));
  CHECK(table.finish() == "line,a\n1,5\n");

  const Value cycle = read_all("1 2");
  cycle.as_block().items.push_back(Value::block({cycle}));
  for (const OutputFormat format : {json, raw}) {
    WriterRun run({.format = format});
    CHECK(has(error_of([&] { send(run.writer, cycle, 0); }), "contains itself"));
    CHECK(run.finish() == (format == json ? "[]\n" : ""));
  }
  cycle.as_block().items.clear();

  Value deep = Value::block();
  for (std::size_t level = 0; level < 2 * max_depth(); ++level) deep = Value::block({deep});
  WriterRun run({.format = jsonl});
  CHECK(has(error_of([&] { send(run.writer, deep, 0); }), "depth limit"));
  CHECK(run.finish().empty());
}

TEST_CASE("workers write what one writer would") {
  const std::string source = "[a: 1] [a: \"=2\"] [a: 3]";
  for (const std::string_view name : format_names()) {
    const WriteOptions options{.format = *format_named(name), .file_names = true, .line_numbers = true};
    if (is_aligned(options.format)) continue;
    WriterRun run(options);
    const std::array workers = {run.writer.make_worker(), run.writer.make_worker()};
    run.writer.join(*workers[1]);
    const Value rows = read_all(source);
    send(run.writer, rows.items()[0], 0);
    REQUIRE(ResultWriter::covers(*run.writer.precedent(), true));
    for (std::size_t index = 1; index < rows.items().size(); ++index) {
      ResultWriter& worker = *workers.at(index % 2);
      worker.follow(*run.writer.precedent(), "in", true);
      worker.begin_piece(run.piece);
      send(worker, rows.items()[index], index);
      run.writer.join(worker);
    }
    CHECK(run.finish() == written(options, source));
    CHECK(run.writer.take_warnings().size() == (name == "csv" ? 1U : 0U));
  }
}

std::string written_tree(OutputFormat format, const std::vector<TreeNode>& nodes) {
  WriterRun run({.format = format, .rows = RowKind::tree, .one_whole_input = true});
  run.writer.tree(nodes);
  return run.finish();
}

TEST_CASE("trees") {
  const std::uint32_t a = Symbol::intern("a").spelling;
  const std::uint32_t b = Symbol::intern("b").spelling;
  const std::vector<TreeNode> nodes = {{a, 0, 0, 3}, {a, 1, 0, 1}, {b, 2, 0, 1}, {b, 1, 2, 3}};
  CHECK(written_tree(lines, nodes) == "a 0 3\n  a 0 1\n    b 0 1 \"^/\"\n  b 2 3 \"^/\"\n");
  CHECK(written_tree(raw, nodes) == "\n\n");
  CHECK(written_tree(csv, nodes) == "rule,level,start,end\na,0,0,3\na,1,0,1\nb,2,0,1\nb,1,2,3\n");
  CHECK(written_tree(jsonl, {nodes[0]}) == "{\"rule\":\"a\",\"level\":0,\"start\":0,\"end\":3}\n");
  CHECK(written_tree(red, nodes) ==
        "[rule: a level: 0 start: 0 end: 3 children: [[rule: a level: 1 start: 0 end: 1 children: [[rule: b level: 2 "
        "start: 0 end: 1 children: []]]] [rule: b level: 1 start: 2 end: 3 children: []]]]\n");
  const std::string leaf = R"({"rule":"a","level":0,"start":0,"end":3,"children":[]})";
  CHECK(written_tree(json, {nodes[0]}) == leaf + '\n');
  CHECK(written_tree(json, {nodes[0], nodes[0]}) == '[' + leaf + ',' + leaf + "]\n");

  std::vector<TreeNode> chain;
  for (std::uint32_t level = 0; level < 200'000; ++level) chain.push_back({a, level, 0, 1});
  CHECK(written_tree(json, chain).ends_with("[" + repeated("]}", chain.size()) + '\n'));
}

}  // namespace
}  // namespace parse::testing
