// The comments that belong to a definition, from the text in which it was read.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/value/source.hpp"

namespace parse::cli::diagram {

// The comment lines directly above as one paragraph, and then each comment inside and beside the definition.
std::vector<std::string> captions_of_definition(std::string_view name, const SourcePlace& body);
// The same for rules that have no name, and so run to the end of their text.
std::vector<std::string> captions_of_bare_rules(const SourcePlace& first);

}  // namespace parse::cli::diagram
