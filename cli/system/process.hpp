// Work whose effects on memory must not last.
#pragma once

#include <functional>

namespace parse::cli {

// Runs the work in a copy of this process, and gives the exit status that it returns. Buffered output must have been
// flushed, and no other thread may be at work.
int run_in_child(const std::function<int()>& work);

}  // namespace parse::cli
