// The fields that declare one disturbance, by typing or by clicking the map.

// fieldsOfKind lists the fields that each kind has.
const fieldsOfKind = {
  closure: ["lines", "from", "to", "end", "start"],
  road_closure: ["lines", "from", "to", "end", "start"],
  slowdown: ["lines", "from", "to", "factor", "end", "start"],
  stop_closure: ["stops", "end", "start"],
  surge: ["stops", "per_hour", "end", "start"],
  delay: ["line", "vehicle", "stop", "minutes"],
  cancellation: ["line", "vehicle"],
};

class DisturbanceFields {
  vehicles = []; // of the chosen line
  linesAreGuessed = false; // from clicks on places

  // changed is called whenever the declaration may be another. The time of a drill is that of the clock.
  constructor({network, map, wallClock, message, changed}) {
    Object.assign(this, {network, map, wallClock, message, changed});
    const pick = (name, options, many, then) => new Picker({name, label: say(`console.field.${name}`), options, many, changed: () => this.update(then)});
    const lines = () => network.lines.filter(({line}) => this.kind.value !== "road_closure" || line.mode === "bus");
    this.pickers = {
      lines: pick("lines", lines, true, () => this.linesChanged()),
      line: pick("line", lines, false, () => this.listVehicles()),
      from: pick("from", () => this.placesOnLines(), false, () => this.guessLine()),
      to: pick("to", () => this.placesOnLines().filter(place => place !== this.pickers.from.value), false, () => this.guessLine()),
      stops: pick("stops", () => network.served, true),
      vehicle: pick("vehicle", () => this.vehicles, false, () => this.pickers.stop.set([this.pickers.vehicle.value?.calls[0]])),
      stop: pick("stop", () => this.pickers.vehicle.value?.calls ?? [], false),
    };
    const input = (name, attributes) => html("input", {name, autocomplete: "off", oninput: () => this.update(), onfocus: event => event.target.select(), ...attributes});
    this.inputs = {
      factor: input("factor", {type: "number", min: 1.1, step: .1, value: 2}),
      per_hour: input("per_hour", {type: "number", min: 1, value: 1000}),
      minutes: input("minutes", {type: "number", min: 1, value: 10}),
      end: input("end", {value: "+60", placeholder: say("console.form.no_end")}),
      start: input("start", {placeholder: say("console.form.now")}),
    };
    this.kind = menu({name: "kind", onchange: () => this.update()}, Object.keys(fieldsOfKind).map(kind => [kind, say(`console.kind.${kind}`)]));
    this.parts = Object.fromEntries([
      ...Object.entries(this.pickers).map(([name, picker]) => [name, picker.element]),
      ...Object.entries(this.inputs).map(([name, input]) => [name, labelled(say(`console.field.${name}`), input)]),
    ]);
    for (const [name, part] of Object.entries(this.parts)) part.dataset.field = name;
    this.hint = note();
    this.element = html("div", {class: "disturbance"}, labelled(say("console.field.kind"), this.kind), Object.values(this.parts), this.hint);
    this.arrange();
  }

  has = field => fieldsOfKind[this.kind.value].includes(field);

  arrange() {
    for (const [name, part] of Object.entries(this.parts)) part.hidden = !this.has(name);
    for (const [name, input] of Object.entries(this.inputs)) input.disabled = !this.has(name);
    this.hint.textContent = say(this.has("from") ? "console.form.click_section" : this.has("stops") ? "console.form.click_stops" : "console.form.click_vehicle");
  }

  update(first) {
    first?.();
    this.arrange();
    this.changed();
  }

  clear() {
    for (const picker of Object.values(this.pickers)) picker.set([]);
    this.update();
  }

  placesOnLines() {
    const {lines, from} = this.pickers, chosen = this.linesAreGuessed ? from.value?.lines ?? [] : lines.chosen;
    return chosen.length === 0 ? this.network.served : [...new Set(chosen.flatMap(choice => [...choice.places]))].map(index => this.network.places[index]);
  }

  // linesChanged drops an end that the chosen lines do not have.
  linesChanged() {
    this.linesAreGuessed = false;
    for (const end of [this.pickers.from, this.pickers.to]) end.set(end.chosen.filter(place => this.placesOnLines().includes(place)));
  }

  // guessLine chooses the foremost line that has the ends, unless the dispatcher has chosen.
  guessLine() {
    const {lines, from, to} = this.pickers, ends = [...from.chosen, ...to.chosen];
    if (lines.chosen.length > 0 && !this.linesAreGuessed) return;
    lines.set([ends.length > 0 && lines.options().find(choice => ends.every(place => choice.places.has(place.index)))]);
    this.linesAreGuessed = true;
  }

  // listVehicles fetches those of the chosen line, and chooses one of them if it is given.
  listVehicles(wanted) {
    const {line, vehicle, stop} = this.pickers, chosen = line.value;
    this.vehicles = [];
    vehicle.set([]);
    stop.set([]);
    if (!chosen) return;
    attempt(this.message, async () => {
      const query = new URLSearchParams({route: chosen.line.id, ...this.wallClock.isDrill && {at: localText(this.wallClock.now)}});
      const {vehicles} = await get(`${networkPath(this.network.name)}/vehicles?${query}`);
      if (line.value !== chosen) return;
      this.vehicles = vehicles.map(vehicleChoice);
      if (wanted) this.update(() => {
        vehicle.set([this.vehicles.find(v => v.trip === wanted.trip && v.start_time === wanted.start_time)]);
        stop.set([vehicle.value?.calls[0]]);
      });
      if (!vehicle.list.hidden) vehicle.open();
    });
  }

  // take is given what has been clicked on the map.
  take({vehicle, place, line}) {
    const {pickers} = this;
    if (this.has("vehicle")) {
      const choice = vehicle ? this.network.findLines(vehicle.route)[0] : line;
      if (!choice) return;
      pickers.line.set([choice]);
      this.listVehicles(vehicle);
    } else if (this.has("stops")) {
      const {chosen} = pickers.stops;
      pickers.stops.set(chosen.includes(place) ? chosen.filter(other => other !== place) : [...chosen, place]);
    } else if (place) {
      this.takeEnd(place);
    } else if (pickers.lines.options().includes(line)) {
      pickers.lines.set([line]);
      this.linesChanged();
    }
    this.update();
  }

  // takeEnd makes a place the second end of the section, if it can be that, and otherwise the first.
  takeEnd(place) {
    const {lines, from, to} = this.pickers, isOnLines = this.placesOnLines().includes(place);
    if (from.value && !to.value && place !== from.value && isOnLines) {
      to.set([place]);
    } else {
      if (!isOnLines) lines.set([]);
      from.set([place]);
      to.set([]);
    }
    this.guessLine();
  }

  // draft returns the declaration so far, and whether it is whole.
  draft() {
    const {network, pickers: {lines, from, to, stops, vehicle, stop}, inputs} = this, kind = this.kind.value, now = this.wallClock.secondsOfDay;
    const start = endOf(inputs.start.value, now), times = {start: start || undefined, end: endOf(inputs.end.value, now) || undefined};
    if (this.has("vehicle")) {
      const {trip, start_time} = vehicle.value ?? {}, held = this.has("stop") && {stop: stop.value?.stop, by: `${inputs.minutes.value}m`};
      return {declared: {kind, trip, start_time, ...held}, isWhole: !!trip && (!held || !!stop.value && inputs.minutes.value > 0)};
    }
    if (this.has("stops")) {
      const crowd = this.has("per_hour") && {per_hour: +inputs.per_hour.value};
      return {declared: {kind, stops: stops.chosen.flatMap(place => network.namesOf(place)), ...crowd, ...times}, isWhole: stops.chosen.length > 0};
    }
    const nameOf = ({value}) => value && network.namesOf(value, other => lines.chosen.some(choice => choice.places.has(other.index)))[0];
    const declared = {kind, routes: lines.chosen.map(({line}) => line.id), from: nameOf(from), to: nameOf(to), ...this.has("factor") && {factor: +inputs.factor.value}, ...times};
    return {declared, isWhole: lines.chosen.length > 0 && !from.value === !to.value && (kind !== "road_closure" || !!from.value)};
  }

  // isBlank says that nothing has been chosen in the fields that show.
  get isBlank() {
    return Object.entries(this.pickers).every(([name, picker]) => !this.has(name) || !picker.value);
  }

  // located returns the draft as the map shows it.
  located() {
    const own = this.network.locate(this.draft().declared);
    return this.has("line") ? {...own, lines: this.pickers.line.chosen} : own;
  }
}

const vehicleName = ({start_time, terminus}) => say("console.vehicle.name", {time: clock(secondsOf(start_time)), terminus});

function vehicleChoice(vehicle) {
  const calls = vehicle.calls.slice(0, -1).map(call => ({...call, text: call.name, detail: clock(secondsOf(call.departure))}));
  return {...vehicle, calls, text: vehicleName(vehicle), detail: say("console.vehicle.next", {stop: calls[0].name, time: calls[0].detail})};
}
