// What an incident costs and its orders win, and the search for a plan while it runs.

function gainTable({since, damage, demand_estimated, sent, planned, current, awaits_street}) {
  const hasStreet = !!planned.street || awaits_street, street = (figures, key) => figures.street ? number(figures.street[key]) : "…";
  const row = (kind, onStreet, forecast) => html("tr", {class: kind},
    html("th", {scope: "row"}, say(`console.gain.${kind}`)), hasStreet && html("td", {}, onStreet), html("td", {}, number(forecast)));
  return html("table", {class: current ? "card gains" : "card gains stale"},
    html("thead", {}, html("tr", {},
      html("td", {}, sentence(say("console.gain.from", {unit: unit(demand_estimated), time: clock(secondsOf(since))}))),
      hasStreet && html("th", {scope: "col"}, say("console.gain.street")), html("th", {scope: "col"}, say("console.gain.forecast")))),
    html("tbody", {},
      row("damage", street(planned, "damage"), damage),
      row("sent", street(sent, "gain"), sent.gain),
      row("planned", street(planned, "gain"), planned.gain)));
}

// gainChange sets like against like: the street's gains if both have one, and else the forecast's.
function gainChange(before, after, estimated) {
  const onStreet = before.street && after.street, [was, is] = [before, after].map(figures => Math.round(onStreet ? figures.street.gain : figures.gain));
  return html("p", {},
    html("b", {class: is < was ? "difference worse" : "difference better"}, (is >= was ? "+" : "") + number(is - was)), " ",
    say("console.gain.change", {unit: unit(estimated), source: gainSource(onStreet), before: number(was), after: number(is)}));
}

const gainSource = onStreet => say(onStreet ? "console.gain.on_street" : "console.gain.by_forecast");

// searchProgress follows a job for as long as the element that it returns is on the page.
function searchProgress(id, signal, message) {
  const path = jobPath(id), used = html("progress", {"aria-label": say("console.job.time_used")}), facts = note(), over = new AbortController();
  const element = html("section", {class: "card searching"},
    html("div", {}, html("b", {}, say("console.plan.searching")), used, facts),
    action(say("console.job.stop"), message, () => send("POST", path + "/stop"), {class: "stop-job", "data-key": "stop"}));
  follow(path + "/events", html("p"), AbortSignal.any([signal, over.signal]), job => {
    if (isOver(job) || !element.isConnected) over.abort();
    Object.assign(used, {max: job.time_limit_seconds, value: job.time_limit_seconds - job.seconds_left});
    facts.textContent = job.state === "queued" ? say("console.job.state.queued") : say("console.plan.so_far", {seconds: number(job.seconds_left), gain: number(job.gain)});
  }).catch(() => {}); // the incident itself says what has become of its search
  return element;
}
