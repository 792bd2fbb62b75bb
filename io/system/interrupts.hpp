// Keeps signals that end the process from leaving work on files half done.
#pragma once

#include <atomic>
#include <string>

namespace parse::io {

// While one lives, on any thread, such a signal waits. It takes effect when the last one ends.
class InterruptsDeferred {
 public:
  InterruptsDeferred();
  ~InterruptsDeferred();
  InterruptsDeferred(const InterruptsDeferred&) = delete;
  InterruptsDeferred& operator=(const InterruptsDeferred&) = delete;
};

// Removes a name from its folder when it goes out of scope, or when such a signal comes first.
class TemporaryName {
 public:
  explicit TemporaryName(std::string path);
  ~TemporaryName();
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
  std::atomic<const char*>* slot_ = nullptr;
};

}  // namespace parse::io
