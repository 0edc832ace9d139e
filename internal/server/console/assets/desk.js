// The desk's first page: a network as it is now, its open incidents, and the form for another.

async function showDesk(page, name) {
  const {view, message, signal, wallClock, load} = page, {networks} = await load("desk/networks"), named = wanted => networks.find(n => n.name === wanted);
  const chosen = name ? named(name) ?? await load(networkPath(name)) : named(localStorage.getItem("network")) ?? networks[0];
  if (!chosen) return location.replace("#networks");
  localStorage.setItem("network", chosen.name);
  page.speak(chosen.language);
  document.title = `${chosen.name} · Archipel`;
  const heading = html("header", {}, html("h1", {}, networks.length === 1 ? chosen.name : menu(
    {name: "network", "aria-label": say("console.network.one"), onchange: event => location.hash = address({network: event.target.value})},
    networks.map(n => [n.name, n.name]), chosen.name)));
  if (!chosen.usable) return replace(view, html("div", {class: "column"}, heading, networkNotices(chosen)));

  const path = networkPath(chosen.name), network = await loadNetwork(page, chosen), map = new LiveMap(network);
  let live = await load(path + "/live"), polled = Date.now();
  const paint = () => {
    if (form.drill) wallClock.set(form.drill, {isDrill: true, stands: true});
    else wallClock.set(localText(new Date(+localTime(live.now) + Date.now() - polled)));
    const alerted = live.alerts.flatMap(alert => alert.stops).map(id => network.byStop.get(id)).filter(Boolean);
    map.show({disturbances: form.disturbances.located(), vehicles: live.late, alerted: [...new Set(alerted)]});
  };
  const form = new OpeningForm({network, map, wallClock, changed: paint});
  const [notices, urgent, background, realtime] = [html("div", {class: "stack"}), html("div", {class: "stack"}), html("div", {class: "stack"}), html("span", {class: "note"})];
  const failure = errorLine(), lists = new LiveLists(network, map, failure);
  const showNotices = region(notices, ([status, view, warnings]) => [storageNotices(status), networkNotices(view), warnings.map(text => notice(text))]);
  const showUrgent = region(urgent, ([incidents, findings]) => [lists.incidents(incidents), lists.findings(findings, incidents), incidents.length === 0 && lists.drill()]);
  const showBackground = region(background, ([alerts, late]) => [lists.alerts(alerts), lists.late(late)]);
  heading.append(realtime);
  replace(view, html("div", {class: "workplace"}, html("div", {class: "panel"}, heading, notices, failure, urgent, form.element, background), map.element));
  paint();
  onKey("n", signal, () => form.disturbances.fields.kind.focus());

  const poll = async () => {
    const {drill} = form, paths = ["desk", path, `desk/incidents?network=${chosen.name}&state=open`, path + "/live" + (drill && "?at=" + drill)];
    const [status, current, {incidents}, seen] = await Promise.all(paths.map(one => get(one, signal)));
    if (drill !== form.drill) return;
    if (form.drill) live = {...seen, now: live.now};
    else [live, polled] = [seen, Date.now()];
    if (current.updated !== chosen.updated && form.disturbances.declarations()?.length === 0) return dispatchEvent(new Event("hashchange"));
    realtime.textContent = !current.realtime ? say("console.live.none") : !live.data_time ? say("console.live.no_data") :
      live.current ? say("console.live.as_of", {time: clockOf(localTime(live.data_time))}) : say("console.live.old", {time: momentOf(localTime(live.data_time))});
    showNotices([status, current, live.warnings]);
    showUrgent([incidents, live.findings]);
    showBackground([live.alerts, live.late]);
    paint();
  };
  form.drillChanged = () => attempt(failure, poll);
  lists.drillTime = () => form.drill;
  await repeat(3, message, signal, poll);
}
