// What is being matched and where: the subject, the series around it under `into`, and how it stood before any edit.
#pragma once

#include <span>
#include <vector>

#include "engine/interface/settings.hpp"
#include "engine/state/edit_log.hpp"
#include "engine/state/memos.hpp"
#include "engine/state/subject.hpp"

namespace parse {

class Input {
 public:
  Input(const Settings& settings, Memos& memos)
      : edit_log(settings.lists_edits, settings.scans()), memos_(memos), looks_at_original_(!settings.tries_once()) {}
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input() = default;

  // `editor` hears of each edit to a text that is the subject, until `detach`.
  void attach(Value series, SpliceObserver& editor);
  void limit_to(std::size_t limit);
  void detach();
  // For when the subject's text has been given other bytes. `original` is empty where they may not last.
  void restart(std::string_view original, bool follows_line_end) {
    restart(original, subject.size(), follows_line_end);
  }
  void restart(std::string_view original, std::size_t size, bool follows_line_end) {
    ++serial_;
    original_ = original;
    follows_line_end_ = follows_line_end;
    edit_log.start(size);
  }

  void enter(Value series);
  void leave();
  std::span<const std::pair<Subject, std::size_t>> outer_subjects() const { return outer_; }

  std::string_view original() const { return original_; }
  std::size_t original_offset(std::size_t offset) const {
    return edit_log.edited() ? edit_log.original_offset(offset, subject.size()) : offset;
  }
  // In lines and scans, looking back ignores what edits did.
  std::string_view text_before(std::size_t most_bytes) const;
  bool looks_at_original() const { return looks_at_original_; }
  // The text from a position to the limit, after the byte before it if there is one, and the size of that.
  std::pair<std::string_view, std::size_t> with_context(std::size_t from) const;
  // It differs for each content that the subject is given.
  std::uint64_t serial() const { return serial_; }

  Subject subject;
  std::size_t position = 0;
  EditLog edit_log;

 private:
  // Keeps the limit of block input in place, also while `into` has another series as the subject.
  class BlockLimit final : public SpliceObserver {
   public:
    explicit BlockLimit(Input& input) : input_(input) {}
    void before_splice(std::size_t offset, std::size_t removed, std::size_t inserted) override;
    void after_splice() override;

   private:
    Input& input_;
    Edit splice_{};
  };

  Memos& memos_;
  const bool looks_at_original_;
  SpliceObserver* editor_ = nullptr;
  std::vector<std::pair<Subject, std::size_t>> outer_;
  BlockLimit block_limit_{*this};
  bool watches_block_ = false;
  std::string_view original_;
  bool follows_line_end_ = false;
  std::uint64_t serial_ = 1;
};

}  // namespace parse
