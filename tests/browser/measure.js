// Runs in a page of diagrams, and measures what the browser has drawn.

const SLACK = 1; // pixels, for rounding and strokes

const bounds = (element) => element.getBoundingClientRect();
const inside = (inner, outer) =>
  inner.left >= outer.left - SLACK && inner.right <= outer.right + SLACK &&
  inner.top >= outer.top - SLACK && inner.bottom <= outer.bottom + SLACK;
const overlap = (one, other) =>
  Math.min(one.right, other.right) - Math.max(one.left, other.left) > SLACK &&
  Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top) > SLACK;

function* pointsOfRails(svg) {
  for (const path of svg.querySelectorAll("path")) {
    const toWindow = path.getScreenCTM();
    for (let along = path.getTotalLength(); along >= 0; along -= 6) {
      const { x, y } = path.getPointAtLength(along).matrixTransform(toWindow);
      yield { x, y };
    }
  }
}

function* faultsOfDiagram(svg) {
  const whole = bounds(svg);
  if (!inside(whole, bounds(svg.parentNode))) yield "it is wider than the page";
  for (const shape of svg.querySelectorAll("text, rect, path, circle")) {
    if (!inside(bounds(shape), whole)) yield `a ${shape.tagName} leaves the picture`;
  }
  for (const box of svg.querySelectorAll(".box")) {
    const text = box.querySelector("text");
    if (!inside(bounds(text), bounds(box.querySelector("rect")))) yield `${text.textContent} leaves its box`;
  }
  const measured = (query, name) => [...svg.querySelectorAll(query)].map((each) => [name(each), bounds(each)]);
  const solids = measured(".box, .label", (each) => each.querySelector("text").textContent);
  const frames = measured(".frame", () => "a frame");
  for (const [index, [name, place]] of solids.entries()) {
    for (const [other, otherPlace] of solids.slice(0, index)) {
      if (overlap(place, otherPlace)) yield `${name} overlaps ${other}`;
    }
  }
  for (const [name, place] of [...solids, ...frames]) {
    if (frames.some(([, frame]) => overlap(place, frame) && !inside(place, frame) && !inside(frame, place))) {
      yield `${name} crosses the edge of a frame`;
    }
  }
  for (const { x, y } of pointsOfRails(svg)) {
    for (const [name, { left, right, top, bottom }] of solids) {
      if (x > left + SLACK && x < right - SLACK && y > top + SLACK && y < bottom - SLACK) yield `a rail crosses ${name}`;
    }
  }
}

function faultsOfLayout() {
  return [...document.querySelectorAll("svg")].flatMap((svg) =>
    [...new Set(faultsOfDiagram(svg))].map((fault) => `${svg.parentNode.id}: ${fault}`));
}

function useFont(family) {
  for (const svg of document.querySelectorAll("svg")) svg.style.fontFamily = family;
}

// Leaves any diagram that was reached before, and gives the link's name and where to click.
function showLink(index) {
  location.replace("#");
  const link = document.querySelectorAll("a")[index];
  link.scrollIntoView({ block: "center" });
  const { left, top, width, height } = link.getClientRects()[0];
  const name = (link.querySelector("text") ?? link).textContent;
  return [name, left + width / 2, top + height / 2];
}

// The name of the diagram to which a link has led, if its heading is in the window.
function reachedName() {
  const heading = document.querySelector("section:target h2");
  const shows = heading && bounds(heading).top >= 0 && bounds(heading).bottom <= innerHeight;
  return shows ? heading.parentNode.querySelector("svg > title").textContent : null;
}
