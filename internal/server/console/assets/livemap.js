// The map of a network, with what is wrong on it, the orders and the late vehicles. It can be clicked.

class LiveMap {
  // layers has: disturbances as Network.locate returns them, ways of orders, late vehicles, alerted places, and lines to stand out.
  layers = {disturbances: [], ways: [], vehicles: [], alerted: [], lines: []};
  picked; // if set, it is called with the vehicle, the place or the line that is clicked

  constructor(network) {
    const {data} = network, backdrop = data.backdrop && drawBackdrop(data.backdrop), top = svg("g");
    const lines = svg("g", {class: data.lines.length > 60 ? "network dense" : "network"}, networkPaths(data));
    const zoom = (text, key, factor) => button(text, () => this.camera.move(0, 0, factor), {"aria-label": say(`drawing.map.${key}`)});
    this.network = network;
    this.legend = html("div", {class: "legend"});
    this.element = html("figure", {class: "map card live"}, html("figcaption", {},
      button(say("drawing.map.incidents", {count: 1}), () => this.frameTrouble(), {class: "to-trouble"}),
      button(say("drawing.map.network"), () => this.camera.frame(network.served)), zoom("+", "zoom_in", 1.5), zoom("−", "zoom_out", 1 / 1.5)));
    const {drawing, repaint} = canvas(this.element, {tabindex: 0, "aria-label": say("console.map.label")}, (width, height) => {
      const {camera} = this;
      camera.resize(width, height);
      for (const layer of [backdrop, lines]) layer?.setAttribute("transform", `translate(${pair(camera.project({x: 0, y: 0}))}) scale(${camera.zoom})`);
      backdrop?.style.setProperty("--street", Math.min(Math.max(camera.zoom * 9, .4), 7));
      replace(top, new LiveOverlay(network, camera, this.element.firstChild).draw(this.layers));
    });
    Object.assign(this, {repaint, camera: new Camera(repaint)});
    fill(drawing, {}, [backdrop, lines, top]);
    this.element.append(this.legend);
    this.listen(drawing);
    this.camera.frame(network.core());
    this.show({});
  }

  show(layers) {
    const {disturbances, ways, vehicles, alerted} = Object.assign(this.layers, layers);
    const has = (list, kind) => list.some(item => item.kind === kind), entry = (key, ...sample) => legendEntry(say(key), ...sample);
    replace(this.legend,
      disturbances.some(d => d.links.length > 0 && d.kind !== "slowdown") && entry("drawing.map.closed", stroke("closed")),
      has(disturbances, "slowdown") && entry("drawing.map.slowed", stroke("slowed")),
      has(ways, "shuttle") && entry("drawing.map.shuttle", stroke("shuttle")),
      has(ways, "detour") && entry("drawing.map.diversion", stroke("detour")),
      has(ways, "hold") && entry("drawing.sign.hold", glyph("hold")),
      ways.some(way => way.state === "proposed") && entry("console.map.proposed", stroke("detour proposed", {style: "stroke:var(--soft)"})),
      vehicles.length > 0 && entry("console.map.late", dot("late", [0, 0], 6)),
      alerted.length > 0 && entry("console.map.alert", dot("alerted", [0, 0], 6)),
      this.network.data.backdrop && html("small", {class: "credit"}, say("drawing.map.credit")));
    this.element.querySelector(".to-trouble").hidden = this.trouble().length === 0;
    this.repaint();
  }

  trouble() {
    const {disturbances, ways} = this.layers, {places} = this.network;
    return [...disturbances.flatMap(d => [...d.places, ...d.links.flat().map(i => places[i])]), ...ways.flatMap(way => way.points)];
  }

  frameTrouble() {
    if (this.trouble().length > 0) this.camera.frame(this.trouble());
  }

  listen(drawing) {
    const pointer = ({clientX, clientY}) => [clientX - drawing.getBoundingClientRect().left, clientY - drawing.getBoundingClientRect().top];
    let pressed;
    this.camera.listen(drawing);
    fill(drawing, {
      onwheel: event => { // there is no page to scroll behind this map
        if (event.defaultPrevented) return;
        event.preventDefault();
        this.camera.move(0, 0, Math.exp(-Math.max(-40, Math.min(event.deltaY, 40)) / 160), pointer(event));
      },
      onpointerdown: event => pressed = pointer(event),
      onclick: event => {
        const at = pointer(event), wasDragged = pressed && distance(pressed, at) > 4;
        if (!wasDragged && event.detail < 2) this.picked?.(this.under(at));
      },
      onpointermove: event => {
        const {place} = event.buttons ? {} : this.nearPoint(pointer(event));
        drawing.classList.toggle("pointing", !!place && !!this.picked);
        if (place !== this.layers.hovered) this.show({hovered: place});
      },
      onpointerleave: () => this.show({hovered: undefined}),
    }, []);
  }

  nearPoint(at) {
    const {camera, network} = this;
    return {
      vehicle: nearest(this.layers.vehicles, 8, vehicle => distance(at, camera.project(network.point(vehicle.position)))),
      place: nearest(network.served, 12, place => distance(at, camera.project(place))),
    };
  }

  under(at) {
    const {camera, network} = this;
    const toLink = link => Math.min(...linksOf(courseOf(network.data, link).map(camera.project)).map(piece => distanceToPiece(at, piece)));
    return {...this.nearPoint(at), line: nearest(network.lines, 8, ({line}) => Math.min(...line.paths.flatMap(linksOf).map(toLink)))};
  }
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function distanceToPiece(at, [a, b]) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]], share = Math.min(Math.max(((at[0] - a[0]) * dx + (at[1] - a[1]) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return distance(at, [a[0] + share * dx, a[1] + share * dy]);
}

// nearest returns the first of the items that measure least, if that is within some pixels.
function nearest(items, within, measure) {
  let best;
  for (const item of items) {
    const own = measure(item);
    if (own < within) [best, within] = [item, own];
  }
  return best;
}
