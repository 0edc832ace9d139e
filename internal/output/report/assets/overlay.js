// What lies on the network: the incidents, the plan and the names. It is drawn in
// pixels, afresh for each view, and what matters most is given room first.

class Overlay {
  named = new Set();

  constructor(data, camera, layers) {
    Object.assign(this, {data, camera, layers, space: new LabelSpace(camera.width, camera.height)});
  }

  at = place => this.camera.project(this.data.places[place]);
  visible = place => this.space.holds(this.at(place));
  items = layer => this.alone || this.layers[layer].hidden ? [] : this.layers[layer].items;
  project = points => points.map(this.camera.project);
  courses = links => links.map(link => this.project(courseOf(this.data, link)));

  // draw shows the whole plan, or else some marks and their way alone.
  draw(marks, way) {
    const disrupted = this.data.incidents.flatMap(i => i.places ?? []).filter(this.visible);
    this.alone = marks.length > 0;
    const lines = [...this.courses(this.data.incidents.flatMap(i => i.section ?? [])), ...this.drives(way?.detours ?? [])];
    this.space.avoided = lines.flatMap(linksOf).flatMap(pointsAlong);
    const ruler = this.ruler(), chosen = this.alone ? this.chosen(marks, way) : undefined;
    const stations = this.stations(), pins = this.pins();
    const names = [this.termini(), disrupted, chosen?.ends ?? []].flat().map(place => this.name(place, true));
    const badges = this.badges(), glyphs = [this.glyphs("hold", "holds"), this.glyphs("skip", "skips")];
    const others = (this.alone ? [] : this.landmarks()).map(place => this.name(place, false, 11));
    return [
      this.sections(), this.offRoute("diversion", this.items("diversions")), this.offRoute("shuttle", this.items("shuttles")), this.effects(),
      chosen?.way, stations, badges, others, glyphs, names, pins, chosen?.spot, ruler,
    ];
  }

  drives(links) {
    return links.map(link => driveOf(this.data, link)).filter(Boolean).map(this.project);
  }

  // offRoute draws each link along its streets, or as an arc if those are not known.
  offRoute(kind, links) {
    const ends = links.filter(link => !driveOf(this.data, link)).map(link => link.map(this.at));
    return withArrows(kind, [...this.drives(links).map(byStreet), ...ends.map(([from, to]) => arc(from, to))]);
  }

  sections() {
    return this.data.incidents.filter(i => i.section).map(({kind, section}) => {
      const d = this.courses(section).map(polyline).join("");
      return [path("casing", d), path(kind === "slowdown" ? "slowed" : "closed", d)];
    });
  }

  stations() {
    return this.data.incidents.map(({places = [], section}) => places.filter(this.visible).map(place => {
      const clear = this.space.around(this.at(place), 6);
      return section ? clear && dot("station", this.at(place), 4) : dot("disrupted", this.at(place), 6);
    }));
  }

  // termini are the ends of the sections.
  termini() {
    const links = this.data.incidents.map(i => (i.section ?? []).flat());
    return links.flatMap(own => own.filter(place => own.indexOf(place) === own.lastIndexOf(place)));
  }

  // pins number the incidents, if there are several.
  pins() {
    const {incidents} = this.data;
    return incidents.length > 1 && incidents.map(({places}, i) =>
      places && this.space.badge(this.at(places[places.length >> 1]), {name: say("drawing.map.incident", {number: i + 1}), colour: "#c8231a", ink: "#fff"}, 9, 11));
  }

  name(place, strong, gap) {
    if (this.named.has(place) || !this.visible(place)) return;
    this.named.add(place);
    const label = this.space.label(this.at(place), this.data.places[place].name, strong, gap);
    return label && [!strong && dot("stop", this.at(place), 1.75), label];
  }

  // landmarks are the places, besides the incidents', that are worth a name.
  landmarks() {
    const pixelsPerName = 28000, most = this.space.width * this.space.height / pixelsPerName;
    const places = [this.items("shuttles").flat(), this.items("effects").map(e => e.place), this.items("diversions").flat(), this.items("holds")];
    const rails = this.data.lines.filter(line => line.rail || line.hit).flatMap(line => line.paths.flat());
    return [...new Set([...places.flat(), ...rails])].filter(p => this.visible(p) && !this.named.has(p)).slice(0, most);
  }

  // badges name the lines that are hit, and the other railways, near where each leaves the view.
  badges() {
    const most = 14, lines = this.data.lines.filter(line => line.hit).concat(this.data.lines.filter(line => !line.hit && (line.rail || this.data.lines.length <= most)));
    return lines.map(line => [line, this.outermost(line)]).filter(([, point]) => point).slice(0, most)
      .map(([line, point]) => this.space.badge(point, line, 4, 3));
  }

  outermost(line) {
    const out = ([x, y]) => Math.hypot(x / this.space.width - .5, y / this.space.height - .5);
    const points = this.courses(line.paths.flatMap(linksOf)).map(course => partway(course, .5).point);
    return points.filter(p => this.space.holds(p, 20)).sort((a, b) => out(b) - out(a))[0];
  }

  // glyphs marks the places of one kind of instruction. A glyph moves off a named stop's dot, and is left out if there is no room.
  glyphs(kind, layer) {
    return this.items(layer).filter(this.visible).map(place => {
      const [x, y] = this.at(place), aside = this.named.has(place) ? [[10, -10], [-10, 10], [-10, -10], [10, 10]] : [];
      const point = [[0, 0], ...aside].map(([dx, dy]) => [x + dx * 1.25, y + dy * 1.25]).find(p => this.space.around(p, 6));
      return point && fill(glyph(kind, point), {}, [svg("title", {}, say("drawing.map.sign." + kind, {stop: this.data.places[place].name}))]);
    });
  }

  // effects have an area in proportion to their minutes. The largest in view are drawn, if they do not cover one another.
  effects() {
    const all = this.items("effects"), {width, height} = this.space, room = new LabelSpace(width, height);
    const radius = e => Math.max(4.5, 16 * Math.sqrt(Math.abs(e.net / all[0].net)));
    const pixelsPerEffect = 7000;
    const shown = all.filter(e => this.visible(e.place)).slice(0, width * height / pixelsPerEffect).filter(e => room.around(this.at(e.place), radius(e) * .6));
    return shown.map(e => fill(triangle(e.net, this.at(e.place), radius(e)), {}, [
      svg("title", {}, say("drawing.map.effect", {stop: this.data.places[e.place].name, won: number(e.won), lost: number(e.lost), unit: unit(this.data.estimated)})),
    ]));
  }

  // chosen draws a way, and a sign at each place that has a mark.
  chosen(marks, {path: calls, detours = []}) {
    const [mark] = marks, others = [...new Map(marks.filter(m => m.place !== mark.place).map(m => [m.place, m])).values()];
    const point = this.at(mark.place), own = linksOf(calls).filter(([a, b]) => !detours.some(d => d[0] === a && d[1] === b));
    const way = kind => [path(kind, this.courses(own).map(polyline).join("")), this.offRoute(kind, detours)];
    this.space.around(point, 12);
    for (const other of others) this.space.around(this.at(other.place), 6);
    return {
      ends: detours.flat(),
      way: [way("halo"), way("chosen"), calls.map(place => dot("station", this.at(place), 2.5))],
      spot: [
        target(point), glyph(mark.kind, point), this.name(mark.place, true, 16),
        others.map(m => [glyph(m.kind, this.at(m.place)), this.name(m.place, true, 10)]),
      ],
    };
  }

  ruler() {
    const metres = roundStep(45 / this.camera.zoom), length = metres * this.camera.zoom, y = this.space.height - 10;
    const text = metres < 1000 ? say("unit.metres", {metres: decimal(metres, 0, 3)}) : say("unit.kilometres", {kilometres: number(metres / 1000)});
    this.space.claim(0, y - 14, length + 64, 24);
    return [
      path("ruler", `M12,${y - 5}v5h${length}v-5`),
      svg("text", {class: "name", x: length + 18, y}, text),
    ];
  }
}
