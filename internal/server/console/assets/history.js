// The list of all incidents.

async function showHistory({view, load}) {
  const step = 200, failure = errorLine(), list = html("div"), search = html("input", {type: "search", name: "search", placeholder: say("console.history.search"), "aria-label": say("console.history.search")});
  let {incidents} = await load("desk/incidents"), most = step;
  const remove = async incident => {
    if (!confirm(say("console.history.confirm", {title: incident.title}))) return;
    await request(incidentPath(incident.id), {method: "DELETE"});
    incidents = incidents.filter(other => other !== incident);
    draw();
  };
  const row = incident => {
    const {id, title, network, drill, opened, ended, sent} = incident;
    return [
      [html("a", {href: address({incident: id})}, title), " ", drill && tag("drill", say("console.drill.tag"))], network, momentOf(localTime(opened)),
      ended ? say("unit.minutes", {minutes: number((new Date(ended) - new Date(opened)) / 60_000)}) : tag("proposed", say("console.history.open")), number(sent),
      buttons(exportButtons(incident, failure), action(say("console.delete"), failure, () => remove(incident), {name: "delete", disabled: !ended && !drill})),
    ];
  };
  const draw = () => {
    const words = plain(search.value).split(" ");
    const found = incidents.filter(({title, network, opened}) => words.every(word => plain(`${title} ${network} ${opened} ${dayOf(localTime(opened))}`).includes(word)));
    replace(list,
      found.length === 0 ? note(say("console.history.none")) :
        table([...["incident", "network", "opened", "lasted", "sent"].map(key => say(`console.history.${key}`)), ""], found.slice(0, most).map(row)),
      found.length > most && button(say("console.live.more", {count: found.length - most}), () => {
        most += step;
        draw();
      }));
  };
  search.addEventListener("input", draw);
  replace(view, html("section", {class: "card column"}, html("header", {}, html("h1", {}, say("console.bar.history")), search), failure, list));
  draw();
}

function exportButtons({id, network}, failure) {
  const file = (key, name) => action(say(`console.history.${key}`), failure, () => save(`${incidentPath(id)}/files/${name}`, `${network}-${id}-${name}`), {"data-file": name});
  return [file("timeline", "timeline.csv"), file("scenario", "scenario.zip")];
}
