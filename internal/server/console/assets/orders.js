// An incident's orders: those to decide on, those in force, and those that are past.

class OrderList {
  constructor(incident) {
    Object.assign(this, {incident, view: incident.view});
  }

  draw() {
    const {orders, returns, ended} = this.view, byTime = (a, b) => a.time.localeCompare(b.time) || a.number - b.number;
    const rows = test => orders.filter(test).sort(byTime).map(order => this.row(order)), isPast = order => order.state === "refused" || order.state === "withdrawn";
    // An order that has been taken back stays in sight for as long as it is the last thing done, since its drivers must be told.
    const last = this.view.timeline.findLast(event => event.order)?.order, mustTell = order => !ended && order.number === last && order.returns.length > 0;
    const past = rows(order => isPast(order) && !mustTell(order) && !(ended && order.was_sent));
    return [
      ended && titled(say("console.end.returns"), returns.map(said => html("li", {}, saidText(said))), {id: "returns", class: "card"}),
      titled(say("console.orders.tell"), rows(mustTell), {id: "taken-back", class: "card"}),
      titled(say("console.orders.proposed"), rows(order => order.state === "proposed"), {id: "proposed", class: "card"}),
      titled(say(ended ? "console.orders.were_sent" : "console.orders.sent"), rows(order => ended ? order.was_sent : order.state === "sent"), {id: "sent", class: "card"}),
      past.length > 0 && html("section", {id: "past", class: "card"}, folded("past", say("console.orders.past", {count: past.length}), past)),
    ];
  }

  row(order) {
    const {incident} = this, line = order.route && incident.network?.findLines(order.route)[0]?.line, choose = () => incident.choose(order.number);
    const stamp = [say(`console.orders.was_${order.state === "withdrawn" && !order.was_sent ? "taken_out" : order.state}`, {time: clock(secondsOf(order.at))}), order.by];
    return html("li", {class: "order", "data-number": order.number, "data-state": order.state, "data-kind": order.kind,
      onpointerenter: choose, onfocusin: choose, onpointerleave: () => incident.choose()},
      html("span", {class: "order-number", title: say("console.orders.number", {number: order.number})}, `${order.number}`),
      html("div", {},
        html("p", {}, badge(line), " ", html("b", {}, order.subject), " ", this.tags(order)),
        html("p", {class: "action"}, sentence(order.action)),
        order.returns.length > 0 && html("ul", {class: "returns"}, order.returns.map(said => html("li", {}, saidText(said)))),
        (order.state !== "proposed" || !order.plan) && note(stamp.filter(Boolean).join(" · "), order.note && [" · ", html("q", {}, order.note)]),
        html("div", {class: "order-foot"}, !this.view.ended && buttons(this.actions(order)),
          order.worth !== undefined && !order.spent && !this.view.ended && html("span", {class: "note", title: say("console.orders.worth_is")},
            say(order.worth_is_forecast ? "console.orders.forecast_worth" : "console.orders.worth", {worth: number(order.worth)})))));
  }

  tags({state, plan, replaces, spent, number}) {
    const isRevised = () => this.view.timeline.some(event => event.order === number && event.kind === "revised");
    return [
      state === "proposed" && plan > 1 && plan === this.view.plan.number && tag("proposed", say(isRevised() ? "console.orders.revised" : "console.orders.new")),
      state === "proposed" && replaces && tag("proposed", say("console.orders.replaces", {number: replaces})),
      spent && tag("spent", say(state === "sent" ? "console.orders.done" : "console.orders.too_late")),
    ];
  }

  actions(order) {
    const {incident} = this, attributes = name => ({name, "data-key": `${name} ${order.number}`});
    const mark = (name, state, more) => action(say(`console.orders.${name}`), incident.failure,
      () => incident.change("POST", `/orders/${order.number}/state`, {state}), {...attributes(name), ...more});
    const edit = action(say("console.orders.edit"), incident.failure, () => editOrder(incident, order), attributes("edit"));
    if (order.state === "proposed") return [!order.spent && mark("send", "sent", {class: "primary"}), edit, mark("take_out", "withdrawn"), mark("refuse", "refused")];
    if (order.state === "sent") return !order.spent && [edit, mark("withdraw", "withdrawn"), mark("was_refused_by_driver", "refused")];
    return mark("propose", "proposed");
  }
}

const saidText = ({subject, action}) => html("p", {}, html("b", {}, say("console.label", {name: subject})), " ", action);
