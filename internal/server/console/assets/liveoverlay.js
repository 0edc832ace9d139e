// What lies on a LiveMap's network. It is drawn in pixels, afresh for each view, and what matters most is given room first.

class LiveOverlay {
  named = new Set();

  // No label goes under the controls, which lie on the top right corner.
  constructor(network, camera, controls) {
    Object.assign(this, {network, camera, space: new LabelSpace(camera.width, camera.height)});
    this.space.claim(camera.width - controls.offsetWidth, 0, controls.offsetWidth, controls.offsetHeight);
  }

  visible = place => this.space.holds(this.camera.project(place));
  course = links => links.map(link => polyline(courseOf(this.network.data, link).map(this.camera.project))).join("");

  draw({disturbances, ways, vehicles, alerted, lines, hovered}) {
    const {project} = this.camera, hit = [...new Set([...lines, ...disturbances.flatMap(d => d.lines)])];
    const stations = [...new Set(disturbances.flatMap(d => d.links.flat()))].map(index => this.network.places[index]).filter(this.visible);
    const troubled = disturbances.flatMap(d => d.places).filter(this.visible), isFew = stations.length <= 30;
    for (const place of [...troubled, ...isFew ? stations : []]) this.space.around(project(place), 6);
    const pointed = hovered && this.name(hovered, true), numbers = ways.map(way => this.numberOf(way));
    const names = [...troubled, ...ways.filter(way => way.isChosen).flatMap(way => way.places)].map(place => this.name(place, true));
    const late = this.vehicles(vehicles);
    return [
      hit.map(({line}) => path("standing-out", this.course(line.paths.flatMap(linksOf)), {stroke: line.colour})),
      this.stops(hit),
      disturbances.filter(d => d.links.length > 0).map(({kind, links}) => [path("casing", this.course(links)), path(kind === "slowdown" ? "slowed" : "closed", this.course(links))]),
      ways.toSorted((a, b) => a.isChosen - b.isChosen).map(way => this.way(way)),
      alerted.filter(this.visible).map(place => dot("alerted", project(place), alerted.length > 20 ? 4.5 : 7)),
      isFew && stations.map(place => dot("station", project(place), 4)),
      troubled.map(place => dot("disrupted", project(place), 6)),
      hovered && dot("station", project(hovered), 6),
      this.otherNames([...stations, ...ways.flatMap(way => way.places)], hit), late, names, numbers, pointed,
    ];
  }

  name(place, strong) {
    if (this.named.has(place) || !this.visible(place)) return;
    this.named.add(place);
    return this.space.label(this.camera.project(place), place.name, strong);
  }

  // stops draws all that are in view if they can be told apart, and otherwise those of the lines that stand out.
  stops(hit) {
    const most = 900, few = 250, inView = this.network.served.filter(this.visible);
    const shown = inView.length <= most ? inView : inView.filter(place => hit.some(choice => choice.places.has(place.index)));
    const d = shown.map(place => `M${pair(this.camera.project(place))}h.01`).join("");
    return shown.length > few ? path("small stop-rim", d) : [path("stop-rim", d), path("stop-core", d)];
  }

  // otherNames has those of some places, then those of the lines that stand out, and then the busiest while the map stays clear.
  otherNames(first, hit) {
    const {served} = this.network, pixelsEach = served.length > 100 ? 18_000 : 9000, room = this.camera.width * this.camera.height / pixelsEach;
    const onLines = served.filter(place => hit.some(choice => choice.places.has(place.index)));
    const inView = served.filter(this.visible), others = inView.length < 3 * room ? inView : inView.filter(place => place.lines[0].line.rail);
    return [...new Set([...first, ...onLines, ...others])].filter(this.visible).slice(0, room).map(place => this.name(place, false));
  }

  way({kind, state, points, isChosen}) {
    const pixels = points.map(this.camera.project);
    if (kind === "hold") return [isChosen && target(pixels[0]), glyph("hold", pixels[0])];
    const line = byStreet(pixels);
    return [isChosen && path("halo", line.curve), withArrows(state === "proposed" ? `${kind} proposed` : kind, [line])];
  }

  numberOf({number, kind, points}) {
    const pixels = points.map(this.camera.project), at = kind === "hold" ? pixels[0] : partway(pixels, .3 + number % 5 * .1).point;
    return this.space.badge(at, {name: `${number}`, colour: kind === "shuttle" ? "var(--spare)" : "var(--plan)", ink: "#fff"}, 9, 5);
  }

  // vehicles gives the line and the minutes of those that are latest.
  vehicles(all) {
    const mostLabelled = 15, {network, camera, space} = this;
    const inView = all.map(vehicle => ({...vehicle, at: camera.project(network.point(vehicle.position))})).filter(({at}) => space.holds(at));
    const labels = inView.sort((a, b) => b.late_seconds - a.late_seconds).slice(0, mostLabelled).map(({route, late_seconds, at}) => {
      const line = network.findLines(route)[0]?.line;
      return line && space.badge(at, {...line, name: `${line.name} +${number(late_seconds / 60)}`}, 4, 7);
    });
    return [inView.map(({at}) => dot("late", at, 5)), labels];
  }
}
