// Writing the form's values as a scenario. A JSON string is a YAML string too.

function scenarioText({date, now, end, kind, from, to, demand, roads, spares, orders, most}, route) {
  const quote = JSON.stringify, stops = sectionStops(route, from, to).map(stop => quote(stop.id));
  const until = end && `, end: ${quote(end > now ? end : nextDay(end))}`;
  return [
    "feeds: [feed.zip]",
    demand && "demand: demand.csv",
    roads && "roads: streets.osm.pbf",
    `date: ${date}`,
    `now: ${quote(now)}`,
    orders && `max_orders: ${+orders}`,
    most && `max_actions: ${+most}`,
    "incidents:",
    `  - {kind: ${kind}, routes: [${quote(route.id)}], from: ${quote(from)}, to: ${quote(to)}${kind === "slowdown" ? ", factor: 2" : ""}${until}}`,
    spares > 0 && stops.length > 1 && [
      "reserve:",
      `  - {id: spare, count: ${+spares}, stop: ${stops[0]}, available: ${quote(minutesLater(now, 10))}, hold: 10m, reach: 20000,`,
      `     may_serve: [${stops.join(", ")}]}`,
    ],
  ].flat().filter(Boolean).join("\n") + "\n";
}

// minutesLater counts the hours on past 24, as a service day does.
function minutesLater(time, minutes) {
  const [h, m] = time.split(":").map(Number), total = h * 60 + m + minutes;
  return [Math.floor(total / 60), total % 60].map(n => `${n}`.padStart(2, "0")).join(":");
}

const nextDay = time => minutesLater(time, 24 * 60);

// sectionStops lists the stops from one name to another, once each, on the commonest pattern that has both.
function sectionStops({patterns}, from, to) {
  for (const {stops} of patterns) {
    const [a, b] = [from, to].map(name => stops.findIndex(stop => stop.name === name));
    if (a < 0 || b < 0) continue;
    const section = a < b ? stops.slice(a, b + 1) : stops.slice(b, a + 1).reverse();
    return [...new Map(section.map(stop => [stop.id, stop])).values()];
  }
  return [];
}
