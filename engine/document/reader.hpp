// Runs a grammar over documents, and hands on the items at a path.
//
// They come when the match ends, unless a container grows large: then those that are finished come at once, and leave
// the log. From there on, the rules must not go back.
#pragma once

#include <functional>

#include "engine/document/guide.hpp"
#include "engine/document/list_window.hpp"
#include "engine/document/walk.hpp"
#include "engine/match/matcher.hpp"
#include "engine/query/cutter.hpp"

namespace parse::document {

// What the documents are, besides their grammar.
struct Form {
  bool is_binary = false;
  bool has_header = false;               // the first names the items of the others. The input comes in one piece.
  std::optional<std::string> separator;  // each line that the rules pick is a list, cut there
  bool may_have_quotes = false;          // then a cut within them is an error
};

class Reader final : private Sink, private NodeGuide {
 public:
  struct Task {
    Path path;
    Guide::Aim aim;  // its path may lead on from the first
    std::function<void(const Item&)> found;
    std::function<void(const Item&)> header = {};
    bool is_by_document = false;  // nothing is handed on before its document ends
  };

  // The matcher gives Product::document.
  Reader(Runtime& runtime, Matcher& matcher, const Settings& settings, Form form);

  // `host` hears of mismatches and windows.
  Outcome read(const Piece& piece, const Task& task, Sink& host);
  bool is_whole() const { return is_whole_; }
  Outline& outline() { return outline_; }
  // The cells of the header, if the last piece had one.
  const std::vector<std::string>& header() const { return header_; }
  // In the piece, of the document in which an error arose.
  std::optional<std::size_t> failed_offset() const { return current_offset_; }

 private:
  void record(const MatchRecord& match) override;
  void mismatch(const Mismatch& mismatch) override;
  void begin_attempt(NodeLog& log, Extent subject) override;
  Inside enter() override;
  void begin_pass(const Pass& pass) override;

  Outcome match(Piece piece);
  void view_log() { outline_.reset(text_, subject_, log_->nodes(), log_->words()); }
  void cut_line();
  void hand_on();
  void take_header(const Item& row);
  void check_length(const Item& row);
  void settle(Guide::Level& level, const Pass& pass, std::size_t previous_pass);
  void hollow(Guide::Level& level, std::size_t until);

  Matcher& matcher_;
  const Form form_;
  const bool is_whole_;
  const bool streams_;
  Outline outline_;
  Guide guide_{outline_};
  ListWindow window_;
  std::optional<query::Cutter> cutter_;
  BudgetVector<TreeNode> cuts_;
  std::vector<std::string> header_;

  const Task* task_ = nullptr;
  Sink* host_ = nullptr;
  std::string_view text_;
  NodeLog* log_ = nullptr;
  Extent subject_;
  std::size_t last_line_ = no_match;
  std::size_t handed_on_ = 0;  // all that lies before this
  std::optional<std::size_t> current_offset_;
};

}  // namespace parse::document
