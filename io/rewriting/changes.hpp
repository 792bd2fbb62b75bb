// The engine's edits as real changes to the text as it was saved, with its own line endings.
#pragma once

#include <span>
#include <string_view>

#include "engine/interface/sink.hpp"
#include "io/input/input.hpp"

namespace parse::io {

class ChangeReceiver {
 public:
  virtual void keep(std::string_view saved) = 0;
  virtual void replace(std::string_view saved, std::string_view replacement) = 0;

 protected:
  ~ChangeReceiver() = default;
};

// Follows one input. The saved text that it passes on covers all that was added, in order.
class ChangeFinder {
 public:
  explicit ChangeFinder(const InputFile& input) : input_(input) {}

  // The arguments of Rewrite::add. Unless `each_edit` is asked for, or endings need it, the edits count as one.
  void add(const InputPiece& piece, std::string_view original, std::string_view modified, std::span<const Edit> edits,
           bool each_edit, ChangeReceiver& receiver);

 private:
  bool is_all_crlf(std::string_view original) const;
  void change(std::string_view before, std::string_view after, ChangeReceiver& receiver);
  std::string_view take_saved(std::size_t text_size);
  std::string_view with_first_ending(std::string_view text);

  const InputFile& input_;
  std::size_t piece_number_ = 0;
  std::string_view saved_;     // what is left of the piece
  std::size_t text_left_ = 0;  // and the size of that as text
  bool translated_ = false;
  ByteBuffer replacement_;
};

}  // namespace parse::io
