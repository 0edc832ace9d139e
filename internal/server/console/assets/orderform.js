// Changing an order's stops, times or number of buses, with the new gain shown at each step.

async function editOrder(incident, order) {
  const path = `/orders/${order.number}`, {version} = incident.view, choices = await get(`${incident.path}${path}/choices`);
  const message = errorLine(), result = html("div", {class: "cost", role: "status"});
  const input = (name, value, attributes) => html("input", {name, value, autocomplete: "off", required: true, oninput: () => changed(), ...attributes});
  const inputs = {
    from: input("from", choices.from.slice(0, 5)),
    until: input("until", choices.until.slice(0, 5)),
    ...order.kind === "hold" && {minutes: input("minutes", choices.minutes, {type: "number", max: choices.most_minutes})},
    ...order.kind === "shuttle" && {buses: input("buses", choices.buses, {type: "number", min: 1, max: choices.most_buses})},
  };
  const stops = new StopSequence(order.kind, choices, () => changed());
  const edit = () => Object.fromEntries([
    ...Object.entries(inputs).filter(([, field]) => field.value !== field.defaultValue).map(([name, field]) => [name, field.type === "number" ? +field.value : field.value]),
    ...`${stops.ids}` === `${choices.stops}` ? [] : [["stops", stops.ids]],
  ]);
  const showPreview = shown => {
    replace(result, saidText(shown.order ?? order), shown.order && gainChange(shown.before, shown.after, incident.view.gain?.demand_estimated));
    result.classList.remove("stale");
    incident.paint(shown.order ?? order, order.number);
  };
  // The forecast's gain shows at once, and gives way to the street's if that can be had.
  const preview = latest(message, async signal => {
    const change = edit();
    if (Object.keys(change).length === 0) return result.isConnected && showPreview({});
    for (const street of [false, true]) {
      const shown = await send("POST", `${incident.path}${path}/preview?street=${street}`, {version, ...change}, {signal});
      if (!result.isConnected) return;
      if (!street || shown.after.street) showPreview(shown);
    }
  });
  const changed = () => {
    result.classList.add("stale");
    preview();
  };
  incident.openEditor({
    title: say("console.edit.title", {number: order.number}), confirm: say(order.state === "sent" ? "console.edit.propose" : "console.save"),
    request: () => ["PATCH", path, edit()], version, message,
    parts: [
      stops.element,
      html("div", {class: "trio"}, Object.entries(inputs).map(([name, field]) => labelled(say(`console.edit.${name}`), field))),
      result, order.state === "sent" && note(say("console.edit.stays", {number: order.number})),
    ],
  });
  preview();
}

// StopSequence is a menu for each of an order's stops. A hold has one. A detour's first and last are the line's own.
class StopSequence {
  element = html("ol", {class: "sequence"});

  constructor(kind, choices, changed) {
    Object.assign(this, {kind, choices, changed, ids: [...choices.stops]});
    this.draw();
  }

  isEnd = i => this.kind === "detour" && (i === 0 || i === this.ids.length - 1);

  optionsAt(i) {
    const {line, may_serve} = this.choices, own = this.kind === "hold" ? line.slice(0, -1) : line;
    return [...new Map((this.kind === "hold" || this.isEnd(i) ? own : [...may_serve, ...own]).map(stop => [stop.id, stop.name]))];
  }

  roleAt(i) {
    if (this.kind === "hold") return "wait_at";
    return !this.isEnd(i) ? "call_at" : i === 0 ? "after" : "rejoin";
  }

  splice(i, removed, ...added) {
    this.ids.splice(i, removed, ...added);
    this.draw();
    this.element.querySelectorAll("select")[Math.min(i, this.ids.length - 1)].focus();
    this.changed();
  }

  draw() {
    const {ids, kind} = this;
    replace(this.element, ids.map((id, i) => {
      const unused = [...this.choices.may_serve, ...this.choices.line].find(stop => !ids.includes(stop.id));
      const canAdd = unused && (kind === "shuttle" || kind === "detour" && i < ids.length - 1), canRemove = kind !== "hold" && !this.isEnd(i) && ids.length > 2;
      return html("li", {},
        labelled(say(`console.edit.${this.roleAt(i)}`), menu({onchange: event => this.splice(i, 1, event.target.value)}, this.optionsAt(i), id)),
        button("+", () => this.splice(i + 1, 0, unused.id), {name: "add", disabled: !canAdd, "aria-label": say("console.edit.add"), title: say("console.edit.add")}),
        button("×", () => this.splice(i, 1), {name: "remove", disabled: !canRemove, "aria-label": say("console.edit.remove"), title: say("console.edit.remove")}));
    }));
  }
}
