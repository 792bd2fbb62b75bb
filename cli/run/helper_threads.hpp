// The threads that join in on one large input which is matched as a whole.
#pragma once

#include <optional>

#include "cli/run/job.hpp"
#include "cli/system/thread.hpp"

namespace parse::cli {

class HelperThreads {
 public:
  HelperThreads(Job& job, std::size_t count);

  const Helpers& for_matcher() const { return helpers_; }
  // Begins to look for the job's first stray byte, which is known once this is destroyed. False if no thread could.
  bool find_stray_line();

 private:
  Job& job_;
  const std::size_t count_;
  const Helpers helpers_;
  std::optional<DeepThread> checker_;
};

}  // namespace parse::cli
