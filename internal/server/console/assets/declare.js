// The form that declares an incident. Its menus follow from one another: network, line, first stop, last stop.

class Declaration {
  surveys = []; // the demand files uploaded from this page

  constructor(form) {
    Object.assign(this, {form, fields: form.elements});
  }

  attempt = work => attempt(this.form.querySelector(".error"), work, this.fields.start);

  start() {
    const changes = {
      feed: async () => this.listNetworks(await this.upload(this.fields.feed)),
      survey: () => this.addSurvey(),
      network: () => this.loadNetwork(),
      date: () => this.loadNetwork(this.fields.date.value),
      route: () => this.listFirstStops(),
      from: () => this.listLastStops(),
    };
    this.form.addEventListener("change", async ({target: {name}}) => {
      if (changes[name]) await this.attempt(changes[name]);
      if (name !== "scenario" && name !== "seconds") this.write();
    });
    this.form.addEventListener("submit", event => {
      event.preventDefault();
      this.submit({scenario: this.fields.scenario.value, files: this.files()});
    });
    this.fields.example.addEventListener("click", () => this.submit(this.network.example));
    this.attempt(() => this.listNetworks()).then(() => this.write());
  }

  upload(field) {
    const [file] = field.files;
    return file && post("files?" + new URLSearchParams({name: file.name}), file).finally(() => field.value = "");
  }

  async addSurvey() {
    const survey = await this.upload(this.fields.survey);
    if (!survey) return;
    this.surveys.push(survey);
    fillMenu(this.fields.demand, this.demands(), survey.hash);
  }

  demands() {
    const own = Object.entries(this.network?.example?.files ?? {}).filter(([name]) => name.endsWith(".csv"));
    return [...own.map(([name, hash]) => [hash, name]), ["", "Estimated from the timetable"], ...this.surveys.map(s => [s.hash, s.name])];
  }

  async listNetworks(chosen) {
    const {networks} = await get("networks");
    fillMenu(this.fields.network, networks.map(n => [n.hash, n.example ? `${n.name} (the demo city)` : n.name || n.hash.slice(0, 12)]), chosen?.hash);
    if (networks.length > 0) await this.loadNetwork();
  }

  // loadNetwork keeps the line and the stops, if it is only the day that has changed and they run then.
  async loadNetwork(date) {
    const {network, route, demand, example} = this.fields, line = route.value;
    this.loading?.abort();
    this.loading = new AbortController();
    if (!date) {
      this.network = undefined;
      example.hidden = true;
      for (const name of ["route", "from", "to"]) fillMenu(this.fields[name], []);
    }
    this.network = await get(`networks/${network.value}?${new URLSearchParams(date ? {date} : {})}`, this.loading.signal);
    const modes = ["metro", "tram", "rail", "bus", "other"], {routes} = this.network;
    routes.sort((a, b) => modes.indexOf(a.mode) - modes.indexOf(b.mode) || a.name.localeCompare(b.name, "en", {numeric: true}));
    fillMenu(route, routes.map(r => [r.id, `${r.name} (${r.mode}) ${r.long_name === r.name ? "" : r.long_name ?? ""}`]), line);
    fillMenu(demand, this.demands(), date ? demand.value : undefined);
    this.fields.date.value = this.network.date;
    example.hidden = !this.network.example;
    if (!date && !this.network.example) this.startNow();
    this.listFirstStops();
  }

  // startNow sets the times by the network's own clock, if it runs today.
  startNow() {
    const local = hours => new Date(Date.now() + hours * 3600e3).toLocaleString("sv", {timeZone: this.network.time_zone}); // 2026-03-10 07:45:00
    if (!local(0).startsWith(this.network.date)) return;
    this.fields.now.value = local(0).slice(11, 16);
    this.fields.end.value = local(1).slice(11, 16);
  }

  // roads is the hash of the network's extract, which only the demo city has.
  get roads() {
    return this.network?.example?.files["streets.osm.pbf"];
  }

  get route() {
    return this.network?.routes.find(r => r.id === this.fields.route.value);
  }

  // listFirstStops and listLastStops go by name, which stands for both directions. They propose the middle of the line.
  listFirstStops() {
    const {from, kind} = this.fields, {patterns, mode} = this.route, names = stopNames(patterns), main = patterns[0].stops;
    fillMenu(from, names.map(n => [n, n]), names.includes(from.value) ? from.value : main[Math.floor((main.length - 1) / 3)].name);
    kind.querySelector("[value=road_closure]").disabled = mode !== "bus";
    if (kind.selectedOptions[0].disabled) kind.selectedIndex = 0;
    this.listLastStops();
  }

  listLastStops() {
    const {from, to} = this.fields, all = stopNames(this.route.patterns.filter(p => p.stops.some(s => s.name === from.value)));
    const names = all.filter(n => n !== from.value), proposed = names[Math.min(all.indexOf(from.value) + 2, names.length - 1)];
    fillMenu(to, names.map(n => [n, n]), names.includes(to.value) ? to.value : proposed);
  }

  files() {
    const {network, demand} = this.fields;
    return {"feed.zip": network.value, ...demand.value && {"demand.csv": demand.value}, ...this.roads && {"streets.osm.pbf": this.roads}};
  }

  write() {
    if (this.route) this.fields.scenario.value = scenarioText({...Object.fromEntries(new FormData(this.form)), roads: this.roads}, this.route);
  }

  submit(job) {
    const seconds = this.fields.seconds.value, settings = seconds ? {"search.time_limit": `${+seconds}s`} : {};
    this.attempt(async () => location.hash = jobAddress(await post("jobs", JSON.stringify({...job, settings}))));
  }
}

const stopNames = patterns => [...new Set(patterns.flatMap(p => p.stops.map(s => s.name)))];

// fillMenu fills a menu from pairs of a value and its text.
function fillMenu(menu, options, chosen) {
  replace(menu, options.map(([value, text]) => html("option", {value, selected: value === chosen}, text)));
}
