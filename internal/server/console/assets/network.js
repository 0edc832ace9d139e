// A network's map as things to choose and to find: its lines and its places.

const modeOrder = ["metro", "rail", "tram", "bus", "other"];

class Network {
  // view is the network as the API lists it, and data its map.
  constructor(view, data) {
    Object.assign(this, {...view, data});
    this.lines = data.lines
      .toSorted((a, b) => modeOrder.indexOf(a.mode) - modeOrder.indexOf(b.mode) || a.name.localeCompare(b.name, "en", {numeric: true}))
      .map(line => ({line, text: line.name, detail: [say(`console.mode.${line.mode}`), line.long_name].filter(Boolean).join(" · "), places: new Set(line.patterns.flat())}));
    this.places = data.places.map((place, index) => ({...place, index, text: place.name, lines: []}));
    for (const choice of this.lines) for (const index of choice.places) this.places[index].lines.push(choice);
    for (const place of this.places) place.detail = place.lines.slice(0, 8).map(choice => choice.text).join(", ");
    this.byStop = new Map(this.places.flatMap(place => place.stops.map(id => [id, place])));
    this.byName = Map.groupBy(this.places, place => plain(place.name));
    this.served = this.places.filter(place => place.lines.length > 0).sort((a, b) => b.lines.length - a.lines.length);
  }

  // core returns the places of a large network less the furthest tenth, which would leave the rest too small to see.
  core() {
    const {served} = this, median = axis => served.map(place => place[axis]).sort((a, b) => a - b)[served.length >> 1];
    const middle = [median("x"), median("y")], away = place => distance([place.x, place.y], middle);
    return served.length < 200 ? served : served.toSorted((a, b) => away(a) - away(b)).slice(0, served.length * .9);
  }

  // findLines and findPlaces take an id or a name, as a scenario does.
  findLines(text) {
    const byID = this.lines.filter(({line}) => line.id === text);
    return byID.length > 0 ? byID : this.lines.filter(choice => plain(choice.text) === plain(text));
  }

  findPlaces(text) {
    return this.byStop.has(text) ? [this.byStop.get(text)] : this.byName.get(plain(text)) ?? [];
  }

  // namesOf returns what stands for a place in a disturbance: its name, or its stops' ids if some rivals have that name too.
  namesOf(place, isRival = () => true) {
    return this.findPlaces(place.name).every(other => other === place || !isRival(other)) && !this.byStop.has(place.name) ? [place.name] : place.stops;
  }

  // point returns a latitude and a longitude in the map's metres.
  point([lat, lon]) {
    const metresPerDegree = 111195, [lat0, lon0] = this.data.origin;
    return {x: ((lon - lon0 + 540) % 360 - 180) * metresPerDegree * Math.cos(lat0 * Math.PI / 180), y: (lat0 - lat) * metresPerDegree};
  }

  // locate returns where a declared disturbance is: its lines, its places, and the links of its section.
  locate({kind, routes = [], from, to, stops = [], stop}) {
    const lines = routes.flatMap(text => this.findLines(text));
    const ends = [from, to].filter(Boolean).map(text => this.findPlaces(text).filter(place => lines.length === 0 || lines.some(l => l.places.has(place.index))));
    const places = [...ends.flat(), ...[...stops, stop].filter(Boolean).flatMap(text => this.findPlaces(text))];
    const between = pattern => {
      const [a, b] = ends.map(end => pattern.findIndex(index => end.includes(this.places[index])));
      return a < 0 || b < 0 ? [] : pattern.slice(Math.min(a, b), Math.max(a, b) + 1);
    };
    const paths = ends.length === 2 ? lines.flatMap(({line}) => line.patterns.map(between)) : ends.length === 0 ? lines.flatMap(({line}) => line.paths) : [];
    return {kind, lines, places, links: [...new Map(paths.flatMap(linksOf).map(link => [`${link.toSorted()}`, link])).values()]};
  }
}

// loadNetwork keeps the last map that it has fetched, since a large one takes a while.
async function loadNetwork({load}, view) {
  const key = `${view.name} ${view.updated}`;
  if (loadNetwork.last?.key !== key) loadNetwork.last = {key, data: await load(networkPath(view.name) + "/map")};
  return new Network(view, loadNetwork.last.data);
}

// networkNotices says what a dispatcher must know of a network before working on it.
function networkNotices({name, fault, runs_out, days_left, last_day}) {
  return [
    fault && notice(say("console.network.fault", {name, fault})),
    runs_out && notice(days_left < 0 ? say("console.network.ran_out", {date: dateOf(last_day)}) : say("console.network.runs_out", {date: dateOf(last_day), count: days_left + 1})),
  ];
}

// storageNotices says whether what is done here will outlive the coordinator.
const storageNotices = ({storage, unsaved}) => [
  storage === "none" && notice(say("console.not_kept")),
  unsaved && notice(say("console.unsaved", {fault: unsaved})),
];
