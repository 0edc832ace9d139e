// The forms that change what an incident is, or end it.

function editEnd(incident) {
  const {view} = incident, ends = view.disturbances.map(d => d.declared.end).filter(Boolean).map(secondsOf);
  const from = Math.max(secondsOf(view.time), ...ends), until = html("input", {name: "until", value: endOf("+30", from), required: true, autocomplete: "off", onfocus: () => until.select()});
  incident.openEditor({
    title: say("console.extend.title"), confirm: say("console.save"),
    parts: [labelled(say("console.extend.until"), until), note(say("console.extend.hint", {time: clock(from)}))],
    request: () => ["PATCH", "", {until: endOf(until.value, from)}],
  });
}

function editDisturbances(incident) {
  const {view, network, map, page: {wallClock}} = incident, message = errorLine(), buses = view.spare_buses ?? network.spare_buses;
  const title = html("input", {name: "title", maxlength: 100, placeholder: view.title, autocomplete: "off"});
  const spares = html("input", {name: "spares", type: "number", min: 0, value: buses, required: true});
  incident.closeEditor(); // which would take the map's clicks from the list
  const list = new DisturbanceList({network, map, wallClock, message, changed: () => map.show({disturbances: list.located()})}, [...view.disturbances]);
  incident.openEditor({
    title: say("console.amend.title"), confirm: say("console.save"), message,
    parts: [list.element, buttons(list.more), html("div", {class: "pair"}, labelled(say("console.amend.name"), title), labelled(say("console.field.spares"), spares))],
    request: () => {
      const disturbances = list.declarations();
      if (!disturbances) throw new Error(say("console.form.incomplete"));
      return ["PATCH", "", {disturbances, title: title.value, ...+spares.value !== buses && {spare_buses: +spares.value}}];
    },
  });
}

function editClock(incident) {
  const minutes = html("input", {name: "minutes", type: "number", min: 1, max: 700, value: 10, required: true, onfocus: () => minutes.select()});
  incident.openEditor({
    title: say("console.drill.forward"), confirm: say("console.save"), parts: labelled(say("console.drill.minutes"), minutes),
    request: () => ["PATCH", "", {drill_time: localText(new Date(+incident.page.wallClock.now + minutes.value * 60_000))}],
  });
}

async function confirmEnd(incident) {
  const {version} = incident.view, {returns} = await get(incident.path + "/returns");
  incident.openEditor({
    title: say("console.end.title"), confirm: say("console.end.confirm"), isDanger: true, version,
    parts: [note(say(returns.length > 0 ? "console.end.hint" : "console.end.nobody")), html("ul", {class: "rows"}, returns.map(said => html("li", {}, saidText(said))))],
    request: () => ["POST", "/end", {}],
  });
}
