// The map: its controls, its legend and the network. What lies on top is in overlay.js.

// drawMap returns a function that shows a list of marks, which may be empty, and the way that they are on. The first stands out.
function drawMap(figure, data) {
  const lines = svg("g", {class: data.lines.length > 60 ? "network dense" : "network"}, networkPaths(data)), top = svg("g"), layers = mapLayers(data);
  const backdrop = data.backdrop && drawBackdrop(data.backdrop);
  let chosen = [], way;
  const {drawing, repaint} = canvas(figure, {tabindex: 0, "aria-label": say("drawing.map.label")}, (width, height) => {
    camera.resize(width, height);
    for (const layer of [backdrop, lines]) layer?.setAttribute("transform", `translate(${pair(camera.project({x: 0, y: 0}))}) scale(${camera.zoom})`);
    backdrop?.style.setProperty("--street", Math.min(Math.max(camera.zoom * 9, .4), 7));
    replace(top, new Overlay(data, camera, layers).draw(chosen, way));
  });
  const camera = new Camera(repaint), views = mapViews(data);
  fill(drawing, {}, [backdrop, lines, top]);
  camera.listen(drawing);
  fill(figure.querySelector("figcaption"), {}, [
    views.map(view => html("button", {type: "button", "aria-label": view.label, onclick: () => camera.frame(view.places)}, view.name)),
    html("button", {type: "button", "aria-label": say("drawing.map.zoom_in"), onclick: () => camera.move(0, 0, 1.5)}, "+"),
    html("button", {type: "button", "aria-label": say("drawing.map.zoom_out"), onclick: () => camera.move(0, 0, 1 / 1.5)}, "−"),
  ]);
  figure.append(mapLegend(data, layers, repaint));
  camera.frame(views[0]?.places ?? []);

  return (marks, itsWay) => {
    [chosen, way] = [marks, itsWay];
    const driven = (way?.detours ?? []).flatMap(link => driveOf(data, link) ?? []);
    if (marks.length > 0) camera.reveal([...new Set(marks.flatMap(mark => surroundings(data, mark))), ...driven]);
    else repaint();
  };
}

function networkPaths(data) {
  const drawn = link => polyline(courseOf(data, link).map(({x, y}) => [x, y]));
  const rank = line => line.hit ? 2 : line.rail ? 1 : 0;
  return data.lines.toSorted((a, b) => rank(a) - rank(b)).map(line => fill(
    path(["", "rail", "hit"][rank(line)], line.paths.flatMap(linksOf).map(drawn).join(""), {stroke: line.colour}),
    {}, [svg("title", {}, say("drawing.map.line", {line: line.name}))]));
}

// mapViews lists what the buttons zoom to. The map opens on the first.
function mapViews({incidents, marks, places}) {
  const mostNumbered = 4, disrupted = incidents.map(i => (i.places ?? []).map(p => places[p]));
  const numbered = disrupted.length > 1 && disrupted.length <= mostNumbered ? disrupted : [];
  return [
    {name: say("drawing.map.incidents", {count: disrupted.length}), places: disrupted.flat()},
    ...numbered.map((own, i) => ({name: `${i + 1}`, label: say("drawing.map.incident", {number: i + 1}), places: own})),
    {name: say("drawing.map.plan"), places: marks.length > 0 ? [...disrupted.flat(), ...marks.map(m => places[m.place])] : []},
    {name: say("drawing.map.network"), places},
  ].filter(view => view.places.length > 0);
}

// surroundings is what must be in view to understand an instruction.
function surroundings({trips, places}, mark) {
  const {path: calls, spare} = trips[mark.trip], at = calls.indexOf(mark.place);
  const near = spare ? calls : at < 0 ? [] : calls.slice(Math.max(at - 1, 0), at + 2);
  return [mark.place, ...near].map(p => places[p]);
}

// mapLayers lists what the plan puts on the map. The reader may hide each.
function mapLayers({trips, marks, effects, estimated}) {
  const links = spare => [...new Map(trips.filter(t => !!t.spare === spare).flatMap(t => t.detours ?? []).map(l => [`${l}`, l])).values()];
  const placesOf = kind => [...new Set(marks.filter(m => m.kind === kind).map(m => m.place))];
  const net = effects.map(e => ({...e, net: e.won - e.lost})).filter(e => Math.abs(e.net) >= 1).sort((a, b) => Math.abs(b.net) - Math.abs(a.net));
  const upTo = say(estimated ? "drawing.map.estimated_effects" : "drawing.map.effects", {count: Math.abs(net[0]?.net)});
  return {
    shuttles: {items: links(true), key: legendEntry(say("drawing.map.shuttle"), stroke("shuttle"))},
    diversions: {items: links(false), key: legendEntry(say("drawing.map.diversion"), stroke("diversion"))},
    holds: {items: placesOf("hold"), key: legendEntry(say("drawing.sign.hold"), glyph("hold"))},
    skips: {items: placesOf("skip"), key: legendEntry(say("drawing.sign.skip"), glyph("skip"))},
    effects: {items: net, key: legendEntry(upTo, triangle(1, [-6, 1], 6), triangle(-1, [6, -1], 6))},
  };
}

function mapLegend({incidents, backdrop}, layers, repaint) {
  const toggle = layer => html("label", {}, html("input", {type: "checkbox", checked: true, onchange: event => {
    layer.hidden = !event.target.checked;
    repaint();
  }}), layer.key);
  return html("div", {class: "legend"},
    incidents.some(i => i.section && i.kind !== "slowdown") && legendEntry(say("drawing.map.closed"), stroke("closed")),
    incidents.some(i => i.kind === "slowdown") && legendEntry(say("drawing.map.slowed"), stroke("slowed")),
    incidents.some(i => !i.section && i.places) && legendEntry(say("drawing.map.incidents", {count: 1}), dot("disrupted", [0, 0], 5)),
    Object.values(layers).filter(layer => layer.items.length > 0).map(toggle),
    backdrop && html("small", {class: "credit"}, say("drawing.map.credit")));
}
