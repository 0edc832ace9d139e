// The shapes that the map and the charts share. A point is [x, y], in pixels.

const pair = ([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`;
const polyline = points => "M" + points.map(pair).join("L");
const dot = (kind, [cx, cy], r, attributes) => svg("circle", {class: kind, cx, cy, r, ...attributes});
const stroke = (kind, attributes) => path(kind, "M-11,0H11", attributes);

// scale maps one interval to another.
const scale = (from, to, start, end) => x => start + (x - from) / (to - from || 1) * (end - start);

const glyphs = {
  hold: "M-1.5,-2.7v5.4M1.5,-2.7v5.4",
  skip: "M-2.3,-2.3l4.6,4.6M2.3,-2.3l-4.6,4.6",
  serve: "M-3,0h6M0,-3v6",
  reorder: "M-3,-1.5h6l-2,-2M3,1.5h-6l2,2",
  shuttle: "M-1.5,-2.7l3,2.7l-3,2.7",
};

// glyph is the symbol of a kind of instruction.
function glyph(kind, point = [0, 0], attributes = {}) {
  return svg("g", {class: "glyph", transform: `translate(${pair(point)})`, ...attributes}, dot("", [0, 0], 5.5), path("", glyphs[kind]));
}

// triangle points up for a gain and down for a loss.
function triangle(gain, [x, y], r) {
  const up = Math.sign(gain) * r;
  return path(gain > 0 ? "wins" : "loses", polyline([[x, y - up], [x + r, y + .7 * up], [x - r, y + .7 * up]]) + "Z");
}

// arc bows to the right of its direction, so that it hides neither the line it
// stands in for nor the way back. Its arrow is halfway.
function arc([x0, y0], [x1, y1]) {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1, [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
  const bow = Math.min(length * .16, 10 + length * .07);
  const off = (along, aside) => [(x0 + x1) / 2 + dx * along - dy * aside, (y0 + y1) / 2 + dy * along + dx * aside];
  return {
    curve: `M${pair([x0, y0])}Q${pair(off(0, 2 * bow))} ${pair([x1, y1])}`,
    arrow: length < 36 ? "" : polyline([off(-3, bow - 3.5), off(3, bow), off(-3, bow + 3.5)]),
  };
}

// partway returns the point at a share of a line, its direction there, and its whole length.
function partway(points, share) {
  const pieces = linksOf(points).map(([a, b]) => ({a, b, length: Math.hypot(b[0] - a[0], b[1] - a[1])}));
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  let left = length * share;
  for (const {a, b, length: own} of pieces) {
    const [dx, dy] = [(b[0] - a[0]) / own, (b[1] - a[1]) / own];
    if (own > 0 && left <= own) return {point: [a[0] + dx * left, a[1] + dy * left], direction: [dx, dy], length};
    left -= own;
  }
  return {point: points[0], direction: [1, 0], length};
}

// byStreet is arc for a path that is known. Its arrow is past the middle, clear of that of the way back.
function byStreet(points) {
  const {point: [x, y], direction: [dx, dy], length} = partway(points, .62);
  const off = (along, aside) => [x + dx * along - dy * aside, y + dy * along + dx * aside];
  return {curve: polyline(points), arrow: length < 36 ? "" : polyline([off(-4, -4.5), off(3, 0), off(-4, 4.5)])};
}

const withArrows = (kind, lines) => [path(kind, lines.map(l => l.curve).join("")), path(kind + " arrow", lines.map(l => l.arrow).join(""))];

// pointsAlong returns points on a segment, about a letter apart unless it is very long.
function pointsAlong([a, b]) {
  const count = Math.min(Math.ceil(Math.hypot(b[0] - a[0], b[1] - a[1]) / 12), 30);
  return Array.from({length: count}, (_, i) => [a[0] + (i + .5) / count * (b[0] - a[0]), a[1] + (i + .5) / count * (b[1] - a[1])]);
}

const target = point => [dot("halo", point, 10, {style: "stroke-width:7"}), dot("target", point, 10)];
