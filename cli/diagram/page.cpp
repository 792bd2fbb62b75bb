#include "cli/diagram/page.hpp"

#include "cli/diagram/captions.hpp"
#include "cli/diagram/layout.hpp"
#include "cli/diagram/markup.hpp"
#include "cli/diagram/rule_reader.hpp"
#include "cli/text/text.hpp"
#include "engine/value/block.hpp"
#include "io/system/path_parts.hpp"

namespace parse::cli {
namespace diagram {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { max-width: 1000px; margin: 24px auto; padding: 0 16px; background: #fff; color: #1c2026;
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0 0 8px; font-size: 24px }
h2, nav { font-family: ui-monospace, Menlo, Consolas, monospace }
h2 { margin: 0 0 4px; font-size: 16px }
h2 small { float: right; color: #687079; font-size: 12px; font-weight: normal }
nav { display: flex; flex-wrap: wrap; gap: 0 16px; margin-bottom: 16px; font-size: 13px }
nav a { color: #17488f }
section { padding: 10px 0; border-top: 1px solid #dfe2e6; overflow-x: auto }
section:target h2 { background: #deebfc }
p { max-width: 50em; margin: 0 0 4px; color: #49505a }
svg { display: block }
a:hover rect { fill: #c3daf9 }
</style>
)";

std::string section_of(const Diagram& diagram, const Value& top_rules) {
  const bool is_bare = identical(diagram.block, top_rules) && !top_rules.items().empty();
  const Value& start = is_bare ? top_rules.items().front() : diagram.block;
  std::string heading = as_markup(diagram.name).text;
  std::string captions;
  if (const std::optional<SourcePlace> place = find_source(start.location())) {
    // Rules from several files may have one name. The folder is left out, since pages get published.
    const std::string_view path = place->source.name;
    heading += concat(" <small>", as_markup(io::base_name(path)).text, "</small>");
    for (const std::string& caption :
         is_bare ? captions_of_bare_rules(*place) : captions_of_definition(diagram.name, *place))
      captions += concat("<p>", as_markup(caption).text, "</p>\n");
  }
  return concat("<section id=\"", diagram.id, "\">\n<h2>", heading, "</h2>\n", captions,
                track_svg(diagram.track, diagram.name), "</section>\n");
}

std::string index_of(const std::deque<Diagram>& diagrams) {
  std::string html = "<nav>\n";
  for (const Diagram& diagram : diagrams)
    html += concat("<a href=\"#", diagram.id, "\">", as_markup(diagram.name).text, "</a>\n");
  return html + "</nav>\n";
}

}  // namespace
}  // namespace diagram

std::string diagram_page(Runtime& runtime, const Value& rules, std::string_view title, bool binary) {
  const std::deque<diagram::Diagram> diagrams = diagram::read_diagrams(runtime, rules, binary);
  const std::string heading = diagram::as_markup(title).text;
  std::string html =
      concat(diagram::page_head, "<title>", heading, "</title>\n</head>\n<body>\n<h1>", heading, "</h1>\n");
  if (diagrams.size() > 1) html += diagram::index_of(diagrams);
  for (const diagram::Diagram& each : diagrams) html += diagram::section_of(each, rules);
  return html + "</body>\n</html>\n";
}

}  // namespace parse::cli
