// The form that opens an incident. It shows the cost while it is filled in.

class OpeningForm {
  message = errorLine();
  cost = html("div", {class: "cost", role: "status"});
  key = randomKey(); // so that sending the form again opens no second incident
  drillChanged = () => {};

  // changed is called when the time or the disturbances have changed.
  constructor({network, map, wallClock, changed}) {
    Object.assign(this, {network, wallClock});
    const estimate = latest(this.message, signal => this.estimate(signal)), update = () => {
      this.cost.classList.add("stale");
      this.key = randomKey();
      changed();
      estimate();
    };
    this.disturbances = new DisturbanceList({network, map, wallClock, message: this.message, changed: update});
    this.spares = html("input", {name: "spares", type: "number", min: 0, value: network.spare_buses, required: true});
    this.isDrill = html("input", {name: "drill", type: "checkbox", onchange: () => {
      this.drillTime.value ||= network.drill?.at.slice(0, 16) ?? localText(wallClock.now).slice(0, 16);
      this.drillTime.hidden = this.drillTime.disabled = !this.isDrill.checked;
      this.timeChanged(update);
    }});
    this.drillTime = html("input", {
      name: "drill_time", type: "datetime-local", required: true, hidden: true, disabled: true, "aria-label": say("console.drill.time"),
      onchange: () => this.timeChanged(update),
    });
    this.element = html("form", {id: "declare", class: "card fields", onsubmit: submitted(this.message, pressed => this.open(pressed?.name !== "open"))},
      html("h2", {}, say("console.form.title"), " ", html("kbd", {title: say("console.form.shortcut")}, "N")),
      this.disturbances.element,
      html("div", {class: "pair"},
        labelled(say("console.field.spares"), this.spares),
        html("div", {class: "drill-time"}, html("label", {class: "check"}, this.isDrill, say("console.drill.is")), this.drillTime)),
      this.cost, this.message,
      buttons(html("button", {name: "plan", class: "primary"}, say("console.form.open_and_plan")), html("button", {name: "open"}, say("console.form.open")), this.disturbances.more));
  }

  timeChanged(update) {
    update(); // which sets the clock
    this.disturbances.fields.listVehicles();
    this.drillChanged();
  }

  // drill is the local time at which a drill starts, or empty for a real incident.
  get drill() {
    return this.isDrill.checked ? this.drillTime.value : "";
  }

  opening() {
    const disturbances = this.disturbances.declarations();
    return disturbances?.length > 0 && {network: this.network.name, disturbances, drill_time: this.drill};
  }

  async estimate(signal) {
    const opening = this.opening();
    try {
      const cost = opening && await send("POST", "desk/cost", opening, {signal});
      replace(this.cost, cost && [
        cost.situation.slice(0, opening.disturbances.length).map(text => html("p", {}, text)),
        html("p", {}, html("b", {class: "damage"}, number(cost.damage)), " ", say("console.form.cost", {unit: unit(cost.demand_estimated)})),
        cost.gave_up >= .5 && note(say("console.form.gave_up", {count: cost.gave_up})),
      ]);
      this.cost.classList.remove("stale");
    } catch (error) {
      if (!signal.aborted) this.cost.replaceChildren();
      throw error;
    }
  }

  open(plan) {
    const opening = this.opening(), spares = +this.spares.value;
    if (!opening) throw new Error(say("console.form.incomplete"));
    return openIncident({...opening, plan, ...spares !== this.network.spare_buses && {spare_buses: spares}}, this.key);
  }
}

// crypto.randomUUID is missing from a page that is served over plain HTTP.
const randomKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

async function openIncident(opening, key = randomKey()) {
  const {id} = await send("POST", "desk/incidents", {...opening, by: dispatcher()}, {headers: {"Idempotency-Key": key}});
  location.hash = address({incident: id});
}
