// The option table as text for people.
#pragma once

#include <string>

namespace parse::cli {

std::string usage_text();
std::string help_text();
// The body of the OPTIONS section of the manual page, in Markdown.
std::string manual_options();

}  // namespace parse::cli
