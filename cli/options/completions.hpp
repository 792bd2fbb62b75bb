// The option table as completion scripts. The files in completions/ are this output.
#pragma once

#include <string>

namespace parse::cli {

std::string bash_completions();
std::string zsh_completions();
std::string fish_completions();

}  // namespace parse::cli
