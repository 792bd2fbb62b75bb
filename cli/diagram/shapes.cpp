// Looks are attributes and not a style sheet, so that an SVG that is cut out of the page keeps them.
#include "cli/diagram/shapes.hpp"

#include "cli/diagram/markup.hpp"
#include "cli/text/text.hpp"

namespace parse::cli::diagram {
namespace {

constexpr std::size_t most_cells = 56;
constexpr Pixels box_cell = 8;
constexpr Pixels label_cell = 7;
constexpr Pixels box_padding = 10;

std::string attribute(std::string_view name, Pixels value) {
  return concat(' ', name, "=\"", std::to_string(value), '"');
}

std::string coordinates(Point point) { return concat(std::to_string(point.x), ' ', std::to_string(point.y)); }

Point one_bend_from(Point corner, Point towards) {
  return {corner.x + std::clamp(towards.x - corner.x, -bend, bend),
          corner.y + std::clamp(towards.y - corner.y, -bend, bend)};
}

// The font is the reader's, so the text is told its length.
Shape text_shape(std::string_view text, Point start, Pixels cell, std::string_view looks) {
  const io::Shown shown = as_markup(text, most_cells);
  const Pixels width = cell * static_cast<Pixels>(std::max<std::size_t>(shown.width, 1));
  return {concat("<text", attribute("x", start.x), attribute("y", start.y), attribute("textLength", width),
                 R"( lengthAdjust="spacingAndGlyphs" xml:space="preserve" stroke="none" )", looks, '>', shown.text,
                 "</text>"),
          width};
}

// It starts with the whole text, if that was cut.
std::string tooltip(std::string_view text, std::string_view more) {
  const io::Shown whole = as_markup(text);
  const std::string cut = whole.width > most_cells ? whole.text : "";
  if (cut.empty() && more.empty()) return "";
  return concat("<title>", cut, cut.empty() || more.empty() ? "" : ": ", as_markup(more).text, "</title>");
}

std::string_view looks_of(BoxKind kind) {
  switch (kind) {
    case BoxKind::literal: return R"(rx="12" fill="#dff3dc" stroke="#3f8439")";
    case BoxKind::set: return R"(rx="12" fill="#fdf0c8" stroke="#a67c0b")";
    case BoxKind::regex: return R"(rx="12" fill="#f1e2fa" stroke="#8748ad")";
    case BoxKind::variable: return R"(rx="12" fill="#fff" stroke-dasharray="4 3")";
    case BoxKind::rule: return R"(fill="#deebfc" stroke="#2d64b3")";
    case BoxKind::keyword: return R"(rx="5" fill="#e6e8eb")";
    case BoxKind::code: return R"(fill="#fff" stroke="#8a919a" stroke-dasharray="2 2")";
    case BoxKind::unset: break;
  }
  return R"(fill="#fde0de" stroke="#c4302b" stroke-dasharray="4 3")";
}

std::string_view looks_of(FrameKind kind) {
  switch (kind) {
    case FrameKind::test: return R"(fill="#fff7f0" stroke="#c9691c" stroke-dasharray="5 3")";
    case FrameKind::search: return R"(fill="#f0fafa" stroke="#25898c")";
    case FrameKind::capture: return R"(fill="#f6f8fe" stroke="#8d9fd1")";
    case FrameKind::edit: return R"(fill="#fef4f6" stroke="#c4506c")";
    case FrameKind::setting: break;
  }
  return R"(fill="#fafafa" stroke="#a9aeb5")";
}

}  // namespace

std::string rail(std::initializer_list<Point> points) {
  const Point* last = points.end() - 1;
  std::string path = "<path d=\"M" + coordinates(*points.begin());
  for (const Point* corner = points.begin() + 1; corner != last; ++corner) {
    path += concat('L', coordinates(one_bend_from(*corner, corner[-1])), 'Q', coordinates(*corner), ' ',
                   coordinates(one_bend_from(*corner, corner[1])));
  }
  return concat(path, 'L', coordinates(*last), "\"/>");
}

std::string leftward_arrow(Point middle) { return concat("<path d=\"M", coordinates(middle), "m3-4l-6 4l6 4\"/>"); }

std::string terminus(Point middle) {
  return concat("<circle", attribute("cx", middle.x), attribute("cy", middle.y), R"( r="3" fill="#49505a"/>)");
}

Shape box_shape(const Box& box) {
  const bool is_link = !box.target.empty();
  const Shape text =
      text_shape(box.text, {box_padding, 4}, box_cell, is_link ? R"(fill="#17488f")" : R"(fill="#1c2026")");
  const Pixels width = text.width + 2 * box_padding;
  return {
      concat(is_link ? concat("<a href=\"#", box.target, '"') : "<g", " class=\"box\">", tooltip(box.text, box.tooltip),
             "<rect", attribute("y", -box_height / 2), attribute("width", width), attribute("height", box_height), ' ',
             looks_of(box.kind), "/>", text.markup, is_link ? "</a>" : "</g>"),
      width};
}

Shape label_shape(std::string_view label) {
  if (label.empty()) return {};
  const Shape text = text_shape(label, {0, 12}, label_cell, R"(font-size="11.5" fill="#49505a")");
  return {concat("<g class=\"label\">", tooltip(label, ""), text.markup, "</g>"), text.width};
}

std::string frame_shape(FrameKind kind, Pixels width, Pixels top, Pixels bottom) {
  return concat("<rect class=\"frame\"", attribute("y", top), attribute("width", width),
                attribute("height", bottom - top), R"( rx="4" stroke-width="1" )", looks_of(kind), "/>");
}

std::string moved(std::string_view markup, Point to) {
  return markup.empty() ? "" : concat("<g transform=\"translate(", coordinates(to), ")\">", markup, "</g>");
}

std::string svg_element(std::string_view title, Pixels width, Pixels height, std::string_view content) {
  return concat(R"(<svg xmlns="http://www.w3.org/2000/svg")", attribute("width", width), attribute("height", height),
                " viewBox=\"0 0 ", coordinates({width, height}),
                R"(" font-family="ui-monospace, Menlo, Consolas, monospace" font-size="13" fill="none")",
                R"( stroke="#49505a" stroke-width="1.5" style="background:#fff"><title>)", as_markup(title).text,
                "</title>\n", content, "</svg>\n");
}

}  // namespace parse::cli::diagram
