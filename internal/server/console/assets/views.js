// The bar, and the page that the address chooses.

// pages has, by the parameter that the address starts with, a page's function and its link in the bar.
// The function is given the page's context and that parameter's value.
const pages = () => ({
  network: [showDesk, "desk"], incident: [showIncident, "desk"], sheets: [showSheets, "desk"], history: [showHistory, "history"],
  networks: [showNetworks, "networks"], setup: [showSetup, "networks"], jobs: [showCluster, "jobs"], job: [showJob, "jobs"],
});

function startConsole(catalogues) {
  const wallClock = new WallClock(), health = html("span", {id: "health", role: "status"});
  let leaving, networksLanguage;
  const navigate = () => {
    leaving?.abort();
    const {signal} = leaving = new AbortController();
    const wanted = [localStorage.getItem("language"), networksLanguage, navigator.language.split("-")[0], "en"].find(tag => Object.hasOwn(catalogues, tag));
    useLanguage(wanted, catalogues[wanted]);
    document.documentElement.lang = wanted;
    const [name, value] = [...new URLSearchParams(location.hash.slice(1))].find(([name]) => Object.hasOwn(pages(), name)) ?? ["network", ""];
    const [show, link] = pages()[name], view = html("div", {id: name}), message = errorLine();
    wallClock.set();
    document.title = "Archipel";
    replace(document.querySelector("main"), message, view);
    drawBar(link, catalogues, navigate, [health, wallClock.element]);
    watchHealth(health, signal);
    // speak starts the page again in a network's language, unless the reader has chosen one.
    const speak = tag => {
      networksLanguage = tag;
      if (tag && tag !== wanted && !localStorage.getItem("language")) navigate();
      signal.throwIfAborted();
    };
    const load = path => patiently(message, signal, () => get(path, signal));
    attempt(message, () => show({view, message, signal, wallClock, speak, load}, value));
  };
  // An Enter that is held down would run through a form, and send it.
  addEventListener("keydown", event => event.key === "Enter" && event.repeat && event.target.tagName !== "TEXTAREA" && event.preventDefault());
  addEventListener("hashchange", navigate);
  navigate();
}

function drawBar(current, catalogues, redraw, gauges) {
  const bar = document.querySelector("nav"), focused = bar.querySelector(":focus")?.name;
  const link = (name, href) => html("a", {href, "aria-current": name === current && "page"}, say(`console.bar.${name}`));
  const remember = ({target: {name, value}}) => localStorage.setItem(name, value);
  const languages = Object.entries(catalogues).map(([tag, messages]) => [tag, messages["language.name"]]);
  replace(bar,
    html("b", {class: "brand"}, "Archipel"),
    link("desk", "#"), link("history", "#history"), link("networks", "#networks"), link("jobs", "#jobs"),
    gauges,
    html("input", {name: "by", value: dispatcher(), maxlength: 100, placeholder: say("console.bar.name"), "aria-label": say("console.bar.name"), oninput: remember}),
    menu({name: "language", "aria-label": say("console.bar.language"), onchange: event => {
      remember(event);
      redraw();
    }}, languages, catalogue.tag));
  if (focused) bar.querySelector(`[name=${focused}]`).focus();
}

// dispatcher is the name that goes in the timeline with what is done in this browser.
const dispatcher = () => localStorage.getItem("by") ?? "";

function watchHealth(element, signal) {
  const fault = html("span"), redis = html("span");
  replace(element, fault, redis);
  repeat(2, fault, signal, async () => {
    const cluster = await get("cluster", signal);
    redis.textContent = cluster.redis === "down" ? say("console.cluster.redis_down") : cluster.redis_full ? say("console.cluster.redis_full") : "";
  });
}
