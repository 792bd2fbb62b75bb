// A figure is entered at its origin, and left on its right side: at the same height, or lower if a sequence in it was
// wrapped. Figures are sized from the inside out, while the room that each may take is handed inwards.
#include "cli/diagram/layout.hpp"

#include <algorithm>

#include "cli/diagram/shapes.hpp"
#include "engine/value/depth.hpp"

namespace parse::cli::diagram {
namespace {

constexpr Pixels page_room = 940;
constexpr Pixels least_room = 240;
constexpr Pixels turn = 2 * bend;  // what a rail needs to move over to a parallel one
constexpr Pixels gap = 10;

struct Figure {
  Pixels width = 0;
  Pixels top = 0;  // negative
  Pixels bottom = 0;
  Pixels exit = 0;
  std::string markup = {};  // it lies under the parts
  std::vector<Figure> parts = {};
  Point origin = {};  // in the figure that holds it

  // Gives the place where the part is left.
  Point add(Figure part, Point at) {
    const Point end{at.x + part.width, at.y + part.exit};
    width = std::max(width, end.x);
    top = std::min(top, at.y + part.top);
    bottom = std::max(bottom, at.y + part.bottom);
    part.origin = at;
    parts.push_back(std::move(part));
    return end;
  }

  // The rail goes on for a margin at both ends.
  void add_between_margins(Figure part, Pixels margin) {
    const Point end = add(std::move(part), {margin, 0});
    width = end.x + margin;
    exit = end.y;
    markup += rail({{0, 0}, {margin, 0}}) + rail({end, {width, exit}});
  }
};

Figure lay_out(const Track& track, Pixels room);

Figure figure_of(const Box& box, Pixels /*room*/) {
  Shape shape = box_shape(box);
  return {.width = shape.width, .top = -box_height / 2, .bottom = box_height / 2, .markup = std::move(shape.markup)};
}

Figure stacked(std::vector<Figure> rows) {
  Figure figure;
  figure.markup = rail({{0, 0}, {turn, 0}});
  Point end;
  for (Figure& row : rows) {
    Point start{turn, 0};
    if (!figure.parts.empty()) {
      const Pixels back = std::max(figure.bottom + gap, end.y + turn);
      const Pixels right = end.x + turn;
      start.y = back + std::max(gap - row.top, turn);
      figure.markup += rail({end, {right, end.y}, {right, back}, {bend, back}, {bend, start.y}, start});
      figure.markup += leftward_arrow({right / 2, back});
    }
    end = figure.add(std::move(row), start);
  }
  figure.width += turn + bend;
  figure.exit = end.y;
  figure.markup += rail({end, {figure.width, end.y}});
  return figure;
}

// Inner sequences are opened, so that a row may end anywhere in them.
void list_steps(const Sequence& sequence, std::vector<const Track*>& steps) {
  const DepthGuard guard("a diagram");
  for (const Track& step : sequence.steps) {
    const auto* inner = std::get_if<Sequence>(&step.form);
    inner != nullptr ? list_steps(*inner, steps) : steps.push_back(&step);
  }
}

Figure figure_of(const Sequence& sequence, Pixels room) {
  const Pixels row_room = room - 2 * turn - bend;
  std::vector<const Track*> steps;
  list_steps(sequence, steps);
  std::vector<Figure> rows(1);
  for (const Track* step : steps) {
    Figure next = lay_out(*step, row_room);
    if (!rows.back().parts.empty() && rows.back().width + gap + next.width > row_room) rows.emplace_back();
    Figure& row = rows.back();
    const Point start{row.parts.empty() ? 0 : row.width + gap, row.exit};
    if (start.x > 0) row.markup += rail({{row.width, row.exit}, start});
    row.exit = row.add(std::move(next), start).y;
  }
  return rows.size() == 1 ? std::move(rows.front()) : stacked(std::move(rows));
}

Figure figure_of(const Choice& choice, Pixels room) {
  const Pixels margin = turn + 4;
  Figure figure;
  std::vector<Point> ends;
  for (const Track& alternative : choice.alternatives) {
    Figure next = lay_out(alternative, room - 2 * margin);
    const Point start{margin, ends.empty() ? 0 : std::max(figure.bottom + gap - next.top, ends.back().y + turn)};
    figure.markup += ends.empty() ? rail({{0, 0}, start}) : rail({{0, 0}, {bend, 0}, {bend, start.y}, start});
    ends.push_back(figure.add(std::move(next), start));
  }
  figure.width += margin;
  figure.exit = ends.front().y;
  const Point out{figure.width, figure.exit};
  const Pixels right = out.x - bend;
  for (const Point end : ends)
    figure.markup += end.y == out.y ? rail({end, out}) : rail({end, {right, end.y}, {right, out.y}, out});
  return figure;
}

Figure figure_of(const Bypass& bypass, Pixels room) {
  Figure figure;
  figure.add_between_margins(lay_out(*bypass.body, room - 2 * turn), turn);
  figure.top = std::min(figure.top - gap, -turn);
  const Point out{figure.width, figure.exit};
  const Pixels right = out.x - bend;
  figure.markup += rail({{0, 0}, {bend, 0}, {bend, figure.top}, {right, figure.top}, {right, out.y}, out});
  return figure;
}

Figure figure_of(const Loop& loop, Pixels room) {
  Figure body = lay_out(*loop.body, room - 2 * turn);
  const Shape label = label_shape(loop.label);
  const Pixels margin = std::max(turn, (label.width - body.width + 1) / 2);
  Figure figure;
  figure.add_between_margins(std::move(body), margin);
  const Pixels back = std::max(figure.bottom + gap, figure.exit + turn);
  const Pixels left = margin - turn + 4;
  const Pixels right = figure.width - left;
  figure.markup += rail(
      {{right - bend, figure.exit}, {right, figure.exit}, {right, back}, {left, back}, {left, 0}, {left + bend, 0}});
  figure.markup += leftward_arrow({figure.width / 2, back});
  figure.markup += moved(label.markup, {(figure.width - label.width) / 2, back + 5});
  figure.bottom = back + (label.width > 0 ? 5 + label_height : 2);
  return figure;
}

Figure figure_of(const Frame& frame, Pixels room) {
  Figure body = lay_out(*frame.body, room - 2 * gap);
  const Shape label = label_shape(frame.label);
  const Pixels margin = std::max(gap, (label.width - body.width + 1) / 2 + 6);
  Figure figure;
  figure.add_between_margins(std::move(body), margin);
  figure.top -= label_height + 6;
  figure.bottom += bend;
  figure.markup.insert(0, frame_shape(frame.kind, figure.width, figure.top, figure.bottom));
  figure.markup += moved(label.markup, {6, figure.top + 2});
  return figure;
}

Figure lay_out(const Track& track, Pixels room) {
  const DepthGuard guard("a diagram");
  return std::visit([&](const auto& form) { return figure_of(form, std::max(room, least_room)); }, track.form);
}

// The elements are not nested as the figures are, since parsers of markup allow little depth.
void write_figure(std::string& svg, const Figure& figure, Point origin) {
  const DepthGuard guard("a diagram");
  if (!figure.markup.empty()) svg += moved(figure.markup, origin) + '\n';
  for (const Figure& part : figure.parts) write_figure(svg, part, {origin.x + part.origin.x, origin.y + part.origin.y});
}

}  // namespace

std::string track_svg(const Track& track, std::string_view title) {
  Figure figure;
  figure.add_between_margins(lay_out(track, page_room), turn);
  figure.markup += terminus({0, 0}) + terminus({figure.width, figure.exit});
  std::string content;
  write_figure(content, figure, {bend, bend - figure.top});
  return svg_element(title, figure.width + 2 * bend, figure.bottom - figure.top + 2 * bend, content);
}

}  // namespace parse::cli::diagram
