// An operand of --live. A pipe can be read only once, so its bytes are held in memory and given to each task.
#pragma once

#include <string>
#include <vector>

#include "io/system/file.hpp"

namespace parse::cli::live {

class ShownInput {
 public:
  // Throws Error if it cannot be read.
  explicit ShownInput(const std::string& path);

  const std::string& name() const { return name_; }
  // What the status line says of a pipe that has not been read to its end.
  std::string state() const;

  // Negative unless more is wanted.
  int descriptor() const;
  // Takes what has come, once the descriptor is ready.
  void read_more();

  // These are for a task. It calls `rewind` before each time that it opens the path.
  const std::string& path() const { return path_; }
  void rewind() const;

 private:
  std::string name_;
  std::string path_;
  io::File pipe_;  // until it ends
  std::vector<std::string> held_;
  std::size_t size_ = 0;
};

}  // namespace parse::cli::live
