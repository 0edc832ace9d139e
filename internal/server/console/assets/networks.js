// The list of networks.

async function showNetworks({view, load}) {
  const [status, {networks}] = await Promise.all([load("desk"), load("desk/networks")]), failure = errorLine(), demoName = "selmouth";
  const addDemo = async () => {
    await send("PUT", networkPath(demoName), status.example);
    location.hash = address({network: demoName});
  };
  replace(view, html("div", {class: "column stack"},
    html("header", {}, html("h1", {}, say("console.bar.networks")), buttons(
      !networks.some(n => n.name === demoName) && action(say("console.network.add_demo"), failure, addDemo, {name: "demo"}),
      html("a", {class: "button primary", href: "#setup"}, say("console.network.add")))),
    storageNotices(status), failure,
    networks.length === 0 && html("p", {class: "card"}, say("console.network.none")),
    networks.map(network => networkCard(network, failure))));
}

function networkCard(network, failure) {
  const {name, usable, from_settings, warnings} = network;
  const remove = async () => {
    if (!confirm(say("console.network.confirm", {name}))) return;
    await request(networkPath(name), {method: "DELETE"});
    dispatchEvent(new Event("hashchange"));
  };
  const fact = (key, value) => [html("dt", {}, say(`console.network.${key}`)), html("dd", {}, value)];
  const url = path => html("p", {}, html("code", {}, new URL("." + path, location.href).href));
  return html("section", {class: "card stack", "data-network": name},
    html("header", {}, html("h2", {}, usable ? html("a", {href: address({network: name})}, name) : name),
      from_settings ? note(say("console.network.from_settings")) :
        buttons(html("a", {class: "button", href: address({setup: name})}, say("console.orders.edit")), action(say("console.delete"), failure, remove, {name: "delete"}))),
    networkNotices(network),
    usable && html("dl", {},
      fact("last_day", dateOf(network.last_day)), fact("zone", network.time_zone), fact("spare_buses", number(network.spare_buses)),
      fact("realtime", say(network.realtime ? "console.network.followed" : "console.live.none")),
      fact("feeds", [network.feeds.map(url), note(say("console.network.feeds_hint"))])),
    warnings.length > 0 && html("details", {class: "warnings"},
      html("summary", {}, say("console.warnings", {count: warnings.length})), html("ul", {}, warnings.map(text => html("li", {}, text)))));
}
