// The list of edits must turn the original into the edited text, whatever their order, and undoing must restore it.
#include "engine/state/edit_log.hpp"

#include <random>

#include "tests/catch.hpp"

namespace parse {
namespace {

class LoggedText final : private SpliceObserver {
 public:
  explicit LoggedText(std::string_view original) : text(make_ref<Text>(original)) {
    text->push_observer(*this);
    log.start(original.size());
  }

  Ref<Text> text;
  EditLog log{true, true};

 private:
  void before_splice(std::size_t offset, std::size_t removed, std::size_t inserted) override {
    log.record(*text, offset, removed, inserted);
  }
};

}  // namespace

TEST_CASE("the edits cover every change, in order") {
  const std::string original = "abcdefghijklmnopqrstuvwxyz";
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    LoggedText logged(original);
    for (int attempt = 0; attempt < 4; ++attempt) {
      const std::string before(logged.text->from(0));
      logged.log.begin_attempt();
      for (auto count = random() % 3; count > 0; --count) {
        const std::size_t offset = random() % (logged.text->size() + 1);
        logged.text->splice(offset, std::min<std::size_t>(random() % 4, logged.text->size() - offset),
                            std::string(random() % 3, '#'));
      }
      if (random() % 3 != 0) continue;
      logged.log.undo_attempt(*logged.text);
      REQUIRE(logged.text->from(0) == before);
    }
    const std::string_view edited = logged.text->from(0);
    std::string rebuilt;
    std::size_t done = 0;
    for (const Edit& edit : logged.log.list()) {
      REQUIRE(edit.begin >= done);
      rebuilt += original.substr(done, edit.begin - done);
      rebuilt += edited.substr(rebuilt.size(), edit.size);
      done = edit.end;
    }
    REQUIRE(rebuilt + original.substr(done) == edited);
  }
}

TEST_CASE("edits that lie apart stay apart") {
  LoggedText logged("a\nb\nc");
  logged.text->splice(4, 1, "CC");
  logged.text->splice(0, 1, "");
  const std::span<const Edit> edits = logged.log.list();
  REQUIRE(edits.size() == 2);
  CHECK(std::tuple(edits[0].begin, edits[0].end, edits[0].size) == std::tuple(0U, 1U, 0U));
  CHECK(std::tuple(edits[1].begin, edits[1].end, edits[1].size) == std::tuple(4U, 5U, 2U));
}

}  // namespace parse
