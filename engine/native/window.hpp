// How compiled rules talk to whoever feeds them an input in parts. Rules that are compiled for that never act on what
// they find at the limit while more may follow: they pause there, and are run again on a longer window.
#pragma once

#include <cstddef>
#include <cstdint>

namespace parse::native {

class Window {
 public:
  enum class Pause : std::uint8_t { none, starved, stopped };

  // A record may begin here. False stops the run.
  virtual bool reach_record(std::size_t position) = 0;

  std::size_t next_report = 0;  // records that begin before this position need not be reported
  bool has_more = false;
  bool has_record = false;    // one has matched, perhaps in an earlier window
  std::size_t discarded = 0;  // bytes of the current record's last skip that were left out of the window

  Pause pause = Pause::none;
  std::size_t to_discard = 0;  // if that skip starved: how far it goes beyond the limit

 protected:
  ~Window() = default;
};

}  // namespace parse::native
