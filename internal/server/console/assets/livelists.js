// The lists beside a network's map.

class LiveLists {
  drillTime = () => "";

  constructor(network, map, message) {
    Object.assign(this, {network, map, message});
  }

  incidents(list) {
    return titled(say("console.live.open"), list.map(incident => html("li", {},
      html("div", {}, html("a", {href: address({incident: incident.id})}, incident.title), " ", incident.drill && tag("drill", say("console.drill.tag")),
        note(say("console.live.since", {time: clockOf(localTime(incident.opened))}), " · ", say("console.orders.sent_count", {count: incident.sent}))),
      incident.proposed > 0 && tag("proposed", say("console.live.to_decide", {count: incident.proposed})))), {id: "open", class: "card"});
  }

  findings(all, incidents) {
    const most = 2, rows = all.filter(({key}) => !incidents.some(incident => incident.finding === key)).map(finding => html("li", {}, this.locator(finding),
      action(say("console.form.open"), this.message, () => openIncident({network: this.network.name, finding: finding.key, drill_time: this.drillTime(), plan: true}),
        {"data-key": "open " + finding.key})));
    const section = titled(say("console.live.found"), rows.slice(0, most), {id: "findings", class: "card"});
    return section && fill(section, {}, [folded("more", say("console.live.more", {count: rows.length - most}), rows.slice(most))]);
  }

  drill() {
    const {name, drill} = this.network;
    return drill && html("section", {class: "card practice"}, note(say("console.drill.offer", {time: momentOf(localTime(drill.at))})),
      action(say("console.drill.start"), this.message, () => openIncident({network: name, drill_time: drill.at, disturbances: drill.disturbances, plan: true}),
        {name: "practise", "data-key": "drill"}));
  }

  alerts(list) {
    const rows = list.map(alert => html("li", {}, this.locator({...alert, text: alert.text || alert.effect})));
    return rows.length > 0 && html("section", {id: "alerts", class: "card"}, folded("alerts", say("console.live.alerts", {count: rows.length}), rows));
  }

  late(list) {
    const rows = list.toSorted((a, b) => b.late_seconds - a.late_seconds).map(vehicle => html("li", {},
      this.locator({text: vehicleName(vehicle), routes: [vehicle.route], stops: [], points: [this.network.point(vehicle.position)]}),
      html("b", {}, "+" + say("unit.minutes", {minutes: number(vehicle.late_seconds / 60)}))));
    return rows.length > 0 && html("section", {id: "late", class: "card"}, folded("late", say("console.live.late", {count: rows.length}), rows));
  }

  // locator is a text that shows its lines and its stops on the map when it is pressed.
  locator({text, routes, stops, points = []}) {
    const {network, map} = this, lines = routes.flatMap(id => network.findLines(id));
    return button([lines.slice(0, 3).map(({line}) => [badge(line), " "]), text], () => {
      const places = [...points, ...stops.map(id => network.byStop.get(id)).filter(Boolean)];
      const shown = places.length > 0 ? places : lines.flatMap(choice => [...choice.places]).map(index => network.places[index]);
      map.show({lines});
      if (shown.length > 0) map.camera.frame(shown);
    }, {class: "plain", "data-key": `${routes} ${text}`});
  }
}
