// The way back: endings and encodings restored, the diff, and files replaced.
#include "io/rewriting/rewrite.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "tests/io/support.hpp"

namespace parse::testing {
namespace {

namespace fs = std::filesystem;

// Does what the engine does for a scan that changes one text to another. Every other piece goes by way of a recording.
void replace_all(InputFile& input, Rewrite& rewrite, const std::string& from, const std::string& to) {
  RecordedRewrite recorded;
  while (std::optional<InputPiece> piece = input.next()) {
    piece->prepare();
    const auto add = [&](std::string_view original, std::string_view modified, std::span<const Edit> edits) {
      piece->number() % 2 == 0 ? recorded.add(original, modified, edits)
                               : rewrite.add(*piece, original, modified, edits);
    };
    std::string_view rest = piece->text();
    for (std::size_t at = rest.find(from); at != std::string::npos; at = rest.find(from)) {
      const Edit edit{at - at / 2, at - at / 2 + from.size(), to.size()};
      add(rest.substr(0, at / 2), rest.substr(0, at / 2), {});
      add(rest.substr(at / 2, edit.end), std::string(rest.substr(at / 2, edit.begin)) + to, {&edit, 1});
      rest.remove_prefix(at + from.size());
    }
    add(rest, rest, {});
    if (piece->number() % 2 == 0) recorded.replay(*piece, rewrite);
  }
}

enum class Route { output, diff, in_place };

std::string rewritten(Route route, const std::string& saved, const std::string& from, const std::string& to,
                      ReadOptions options = {}, const std::string& name = "f") {
  const Folder folder;
  options.rewrites = true;
  InputFile input(folder.write(saved), options);
  Output output;
  PrintedInputs printed(output, true);
  const auto rewrite = route == Route::output ? printed.add(input)
                       : route == Route::diff ? rewrite_as_diff(input, name_for_patch(name, false), output)
                                              : rewrite_in_place(input, "");
  replace_all(input, *rewrite, from, to);
  rewrite->finish();
  CHECK(folder.entries() == 1);
  return route == Route::in_place ? folder.read() : std::string(output.buffer().view());
}

// Changes "old" to "new". `meanwhile` runs just before the file would be replaced.
void edit_in_place(
    const std::string& path, const std::string& backup = "", const std::function<void()>& meanwhile = [] {}) {
  InputFile input(path, {});
  const auto rewrite = rewrite_in_place(input, backup);
  replace_all(input, *rewrite, "old", "new");
  meanwhile();
  rewrite->finish();
}

TEST_CASE("each ending is written back as it was, and a new one is like the first") {
  const std::vector<std::array<std::string, 4>> rows = {
      {"a\r\nb\nc\r\n", "b", "x\ny", "a\r\nx\r\ny\nc\r\n"},
      {"a\nb\r\nc\n", "b", "x\ny", "a\nx\ny\r\nc\n"},
      {"a\rb\r", "b", "x\ny", "a\rx\ry\r"},
      {"a\nb\r\nc\n", "\n", "\n", "a\nb\r\nc\n"},
      {"a\nb\r\nc\n", "b\nc", "x\nc", "a\nx\r\nc\n"},
      {"a\r\nb\r\n", "\n", "", "ab"},
      {"a\r\nb", "b", "b\r\n", "a\r\nb\r\n"},
      {"a\r\r\nb\rc\r\n", "c", "", "a\r\r\nb\r\r\n"},
      {"\xEF\xBB\xBFx", "x", "x\n", "\xEF\xBB\xBFx\n"},
  };
  for (const auto& [saved, from, to, expected] : rows) {
    CHECK(rewritten(Route::output, saved, from, to) == expected);
    CHECK(rewritten(Route::in_place, saved, from, to) == expected);
  }
}

TEST_CASE("an insertion after all of a piece does not disturb the next") {
  const Folder folder;
  InputFile input(folder.write(repeated("a\r\n", 400)), ways_to_read().front());
  Output output;
  PrintedInputs printed(output, true);
  const auto rewrite = printed.add(input);
  const Edit insertion{0, 0, 1};
  while (std::optional<InputPiece> piece = input.next()) {
    piece->prepare();
    rewrite->add(*piece, piece->text(), piece->text(), {});
    rewrite->add(*piece, "", "+", {&insertion, 1});
  }
  CHECK(output.buffer().view() == repeated("a\r\n+", 400));
}

TEST_CASE("in any form, an edit changes only what it changes") {
  std::mt19937 random(7);
  const std::vector<std::vector<std::string>> alphabets = {{"a", "é", "\n", "\r\n", "\r", "x"}, {"a", "é", "\r", "x"}};
  for (const std::string name :
       {"utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be", "latin1", "cp1252", "cp850"}) {
    const bool unicode = name.starts_with("utf");
    for (std::vector<std::string> alphabet : alphabets) {
      if (unicode) alphabet.insert(alphabet.end(), {"😀", "\xED\xA0\x80", "\0"s});
      std::string text = (unicode ? "\uFEFFa" : "") + repeated("a", 600) + random_text(random, alphabet, 300);
      const std::string saved = saved_as(text, name);
      std::ranges::replace(text, 'x', 'y');
      ReadOptions options;
      options.encoding = name;
      for (const ReadOptions& way : ways_to_read(options)) {
        CAPTURE(name, way.piece_size);
        CHECK(rewritten(Route::output, saved, "\n", "\n", way) == saved);
        CHECK(rewritten(Route::output, saved, "x", "y", way) == saved_as(text, name));
        CHECK(rewritten(Route::in_place, saved, "x", "y", way) == saved_as(text, name));
      }
    }
  }
}

TEST_CASE("a file stays compressed, and printed text is not") {
  const std::string start = repeated("unchanged\r\n", 200);
  for (const auto compression : {Compression::gzip, Compression::bzip2, Compression::xz, Compression::zstd}) {
    const std::string saved = saved_as(start + "old\r\n", "", compression);
    const ReadOptions way = ways_to_read().front();
    CHECK(rewritten(Route::in_place, saved, "old", "new", way) == saved_as(start + "new\r\n", "", compression));
    CHECK(rewritten(Route::output, saved, "old", "new", way) == start + "new\r\n");
  }
}

TEST_CASE("what an encoding cannot write back is an error") {
  const std::vector<std::array<std::string, 4>> rows = {
      {"latin1", "x", "€", "ISO-8859-1, cannot hold \"€\" (U+20AC)"},
      {"cp1252", "x", "\u0080", "cannot hold U+0080"},
      {"koi8-r", "x", "é", "koi8-r, cannot hold \"é\""},
      {"utf-16le", "x\0"s, "\xFF", "cannot hold the stray byte FF"},
      {"cp932", "\x87\x90x", "y", "would not write back"},
  };
  for (const auto& row : rows) {
    ReadOptions options;
    options.encoding = row[0];
    const std::string fault = error_of([&] { rewritten(Route::in_place, row[1], "x", row[2], options); });
    CAPTURE(fault);
    CHECK(has(fault, row[3]));
  }
}

TEST_CASE("diffs") {
  const std::string six = "1\n2\n3\n4\n5\n6\n";
  const std::string unfinished = "\n\\ No newline at end of file\n";
  const std::vector<std::array<std::string, 4>> rows = {
      {"x\n", "x", "y", "@@ -1 +1 @@\n-x\n+y\n"},
      {"x\nx\n", "x", "y", "@@ -1,2 +1,2 @@\n-x\n-x\n+y\n+y\n"},
      {"x\n", "x\n", "", "@@ -1 +0,0 @@\n-x\n"},
      {"x", "x", "x\n", "@@ -1 +1 @@\n-x" + unfinished + "+x\n"},
      {"x\na", "x", "y", "@@ -1,2 +1,2 @@\n-x\n+y\n a" + unfinished},
      {"a\nx\n", "x", "b\nx", "@@ -1,2 +1,3 @@\n a\n+b\n x\n"},
      {"a,\nb\n", ",\n", ",", "@@ -1,2 +1 @@\n-a,\n-b\n+a,b\n"},
      {"\xEF\xBB\xBFx\r\n", "x", "y", "@@ -1 +1 @@\n-\xEF\xBB\xBFx\r\n+\xEF\xBB\xBFy\r\n"},
      {six + "x\n" + six, "x", "y", "@@ -4,7 +4,7 @@\n 4\n 5\n 6\n-x\n+y\n 1\n 2\n 3\n"},
      {"x\n" + six + "x\n", "x\n", "", "@@ -1,8 +1,6 @@\n-x\n 1\n 2\n 3\n 4\n 5\n 6\n-x\n"},
      {"x\n" + six + "7\nx\n", "x\n", "", "@@ -1,4 +1,3 @@\n-x\n 1\n 2\n 3\n@@ -6,4 +5,3 @@\n 5\n 6\n 7\n-x\n"},
  };
  for (const auto& [saved, from, to, hunks] : rows) {
    CHECK(rewritten(Route::diff, saved, from, to) == "--- f\n+++ f\n" + hunks);
  }
  CHECK(rewritten(Route::diff, "x\n", "x", "x").empty());
  CHECK(rewritten(Route::diff, "x\n", "x", "y", {}, "a b").starts_with("--- a b\t\n"));
  CHECK(rewritten(Route::diff, "x\n", "x", "y", {}, "a\n\"").starts_with("--- \"a\\012\\042\"\n"));
}

TEST_CASE("a diff does not depend on how the input was cut") {
  std::mt19937 random(3);
  for (int round = 0; round < 10; ++round) {
    const std::string saved = random_text(random, {"a", "b\n", "\r\n", "\n", "\n", "cd\n", "e", "x"}, 900);
    const std::string expected = rewritten(Route::diff, saved, "x\n", "y");
    for (const ReadOptions& way : ways_to_read()) CHECK(rewritten(Route::diff, saved, "x\n", "y", way) == expected);
  }
}

TEST_CASE("replacing a file") {
  const Folder folder;
  const std::string path = folder.write("old\n");
  const bool linked = GENERATE(false, true);
  if (linked) fs::create_hard_link(path, folder.path("twin"));
  const long entries = folder.entries();

  SECTION("keeps its mode and its links") {
    fs::permissions(path, fs::perms(04751));
    fs::create_symlink("input", folder.path("link"));
    edit_in_place(folder.path("link"));
    CHECK(folder.read(linked ? "twin" : "input") == "new\n");
    CHECK(fs::is_symlink(folder.path("link")));
    CHECK(fs::status(path).permissions() == fs::perms(04751));
    CHECK(folder.entries() == entries + 1);
  }
  SECTION("numbers a backup whose name is taken") {
    folder.write("earlier", "input.bak");
    edit_in_place(path, ".bak");
    CHECK(folder.read() + folder.read("input.bak") + folder.read("input.bak.1") == "new\nearlierold\n");
  }
  SECTION("is refused if it changed meanwhile") {
    CHECK(has(error_of([&] { edit_in_place(path, ".bak", [&] { folder.write("other\n"); }); }), "changed on disk"));
    CHECK(folder.read() == "other\n");
    CHECK(folder.entries() == entries);
  }
  SECTION("leaves nothing if it is given up") {
    CHECK_THROWS(edit_in_place(path, ".bak", [] { throw std::runtime_error("mismatch"); }));
    CHECK(folder.read() == "old\n");
    CHECK(folder.entries() == entries);
  }
  SECTION("never overwrites an earlier rescue copy") {
    folder.write("rescued", "input.parse-new");
    CHECK(has(error_of([&] { edit_in_place(path); }), "input.parse-new") == linked);
    CHECK(folder.read() == (linked ? "old\n" : "new\n"));
    CHECK(folder.read("input.parse-new") == "rescued");
  }
}

TEST_CASE("a file is known under all its names") {
  const Folder folder;
  const std::string path = folder.write("");
  fs::create_symlink(path, folder.path("soft"));
  fs::create_hard_link(path, folder.path("hard"));
  const std::vector<std::string> distinct = {path, folder.path("missing")};
  CHECK(distinct_files({path, folder.path("soft"), distinct[1], folder.path("hard"), path}) == distinct);
  CHECK(has(error_of([] { check_replaceable("/dev/null"); }), "regular file"));
  CHECK(has(error_of([] { check_replaceable("-"); }), "standard input"));
}

}  // namespace
}  // namespace parse::testing
