// The time-distance diagrams, one at a time: time goes right and vehicles go down.

const markKinds = ["hold", "skip", "serve", "reorder", "shuttle"];

// drawDiagrams returns a function that shows a list of marks, which may be empty. It calls pick with the index of a mark that is clicked.
function drawDiagrams(figure, data, pick) {
  if (data.diagrams.length === 0) {
    figure.append(html("p", {class: "legend"}, say("drawing.diagram.none")));
    return () => {};
  }
  const menu = diagramMenu(data), legend = html("div", {class: "legend"});
  let chosen = [];
  const {drawing, repaint} = canvas(figure, {}, (width, height) => {
    const diagram = new Diagram(data, +menu.value, width, height);
    drawing.setAttribute("aria-label", say("drawing.diagram.label", {title: diagram.title}));
    replace(drawing, diagram.draw(chosen, pick));
  });
  const show = () => {
    replace(legend, new Diagram(data, +menu.value, 0, 0).legend());
    repaint();
  };
  menu.addEventListener("change", show);
  figure.querySelector("figcaption").append(menu);
  figure.append(legend);
  show();

  return marks => {
    chosen = marks;
    if (marks.length > 0) menu.value = data.trips[marks[0].trip].diagram;
    show();
  };
}

// diagramMenu has the lines that are hit first, and then those with the most instructions.
function diagramMenu({diagrams, marks, trips}) {
  const entries = diagrams.map((d, index) => ({...d, index, count: marks.filter(m => trips[m.trip].diagram === index).length}));
  entries.sort((a, b) => !!b.hit - !!a.hit || b.count - a.count);
  return html("select", {"aria-label": say("drawing.diagram.menu")},
    entries.map(e => html("option", {value: e.index}, e.count > 0 ? say("drawing.diagram.instructed", {title: e.title, count: e.count}) : e.title)));
}

class Diagram {
  top = 22;

  constructor(data, index, width, height) {
    Object.assign(this, {scheduled: [], baseline: [], regulated: [], shuttles: []}, data.diagrams[index], {data, width, height});
    this.marks = data.marks.filter(m => data.trips[m.trip].diagram === index);
    this.until = this.marks.reduce((latest, m) => Math.max(latest, m.time + 120), data.until);
    this.left = Math.min(175, width * .3);
    this.x = scale(data.now, this.until, this.left, width - 20);
    this.y = scale(0, this.heights.at(-1), this.top + 10, height - 15);
  }

  point = ([time, height]) => [this.x(time), this.y(height)];
  traces = (kind, traces) => path(kind, traces.map(t => polyline(t.map(this.point))).join(""));

  draw(chosen, pick) {
    const here = chosen.filter(m => this.marks.includes(m)), [mark] = here, trips = [...new Set(here.map(m => this.data.trips[m.trip]))];
    const box = [this.left - 7, 0, Math.max(this.width - this.left - 6, 1), this.height];
    const plot = svg("svg", {x: box[0], width: box[2], height: box[3], viewBox: box.join(" ")},
      ["scheduled", "baseline", "regulated", "shuttles"].map(kind => this.traces(kind, this[kind])),
      mark && ["halo", "chosen"].map(kind => this.traces(kind, trips.map(t => t.trace ?? []).filter(t => t.length > 0))),
      this.glyphs(mark, pick));
    return [this.bands(), this.times(), this.rows(mark), plot, mark && target(this.point([mark.time, mark.height]))];
  }

  // disruptedRows lists the rows at which a section of an incident on this line begins.
  disruptedRows() {
    const links = this.hit ? this.data.incidents.flatMap(i => i.section ?? []) : [];
    return [...this.axis.keys()].filter(row => links.some(l => l.includes(this.axis[row]) && l.includes(this.axis[row + 1])));
  }

  // bands shades the sections that an incident disrupts.
  bands() {
    return this.disruptedRows().map(row => {
      const y = this.y(this.heights[row]);
      return svg("rect", {class: "band", x: this.left, y, width: this.x(this.until) - this.left, height: this.y(this.heights[row + 1]) - y});
    });
  }

  times() {
    const step = [300, 600, 900, 1800, 3600, 7200].find(s => this.x(s) - this.x(0) >= 52) ?? 6 * 3600;
    return multiples(step, this.data.now, this.until).map(time => [
      path("grid", `M${this.x(time)},${this.top}V${this.height - 12}`),
      svg("text", {x: this.x(time), y: 14, "text-anchor": "middle"}, clock(time)),
    ]);
  }

  // rows names as many stops as fit: the chosen one, the ends, those of the incident, and then any.
  rows(mark) {
    const space = new LabelSpace(this.width, this.height), disrupted = this.disruptedRows(), all = [...this.axis.keys()];
    const edges = all.filter(row => disrupted.includes(row) !== disrupted.includes(row - 1));
    const row = (place, height, strong) => {
      const y = this.y(height);
      return space.claim(0, y - 7.5, 1, 15) && [
        path("grid", `M${this.left - 4},${y}H${this.x(this.until)}`),
        svg("text", {class: strong && "strong", x: this.left - 10, y: y + 4, "text-anchor": "end"}, shorten(this.data.places[place].name, this.left - 18, strong)),
      ];
    };
    return [mark && row(mark.place, mark.height, true), [...edges, 0, all.at(-1), ...all].map(r => row(this.axis[r], this.heights[r], edges.includes(r)))];
  }

  glyphs(chosen, pick) {
    const space = new LabelSpace(this.width, this.height);
    return [chosen || [], this.marks].flat().map(mark => {
      const point = this.point([mark.time, mark.height]);
      return space.around(point, 4.5) && glyph(mark.kind, point, {onclick: () => pick(this.data.marks.indexOf(mark))});
    });
  }

  legend() {
    const length = html("span", {}, say("drawing.diagram.length", {kilometres: decimal(this.heights.at(-1) / 1000, 1)}));
    return [
      this.scheduled.length > 0 && [legendEntry(say("drawing.diagram.scheduled"), stroke("scheduled")), legendEntry(say("drawing.diagram.baseline"), stroke("baseline"))],
      this.regulated.length > 0 && legendEntry(say("drawing.diagram.regulated"), stroke("regulated")),
      this.shuttles.length > 0 && legendEntry(say("drawing.diagram.spare"), stroke("shuttles")),
      this.disruptedRows().length > 0 && legendEntry(say("drawing.diagram.section"), svg("rect", {class: "band", x: -11, y: -6, width: 22, height: 12, style: "opacity:.18"})),
      markKinds.filter(kind => this.marks.some(m => m.kind === kind)).map(kind => legendEntry(say("drawing.sign." + kind), glyph(kind))),
      length,
    ];
  }
}
