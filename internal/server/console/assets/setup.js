// The form that sets a network up, or changes it. What it sends is the network's text, and the files that this names.

async function showSetup({view, load}, name) {
  const old = name && await load(networkPath(name)), taken = (await load("desk/networks")).networks.map(n => n.name);
  if (old && !old.setup) return location.replace("#networks");
  const hashes = {...old && old.setup.files}, message = errorLine(), busy = note();
  const text = html("textarea", {name: "scenario", rows: 14, required: true, spellcheck: "false", "aria-label": say("console.setup.text")}, old && old.setup.scenario);
  let uploads = Promise.resolve();
  // fileField uploads what is chosen at once, and calls keep with each file's name and hash.
  const fileField = (label, attributes, keep) => labelled(label, html("input", {type: "file", ...attributes, onchange: ({target}) => {
    uploads = uploads.then(() => attempt(message, async () => {
      busy.textContent = say("console.setup.uploading");
      try {
        keep(await Promise.all([...target.files].map(upload)));
      } catch (error) {
        target.value = "";
        keep([]);
        throw error;
      } finally {
        busy.textContent = "";
      }
    }));
  }}));
  const fields = (old ? changedNetworkFields : newNetworkFields)({hashes, text, fileField});
  const form = html("form", {class: "card column fields narrow", onsubmit: submitted(message, async () => {
    const own = name || form.elements.network.value;
    if (!name && taken.includes(own)) throw new Error(say("console.setup.taken", {name: own}));
    await uploads;
    busy.textContent = say("console.setup.reading");
    await send("PUT", networkPath(own), {scenario: text.value, files: hashes}).finally(() => busy.textContent = "");
    location.hash = "#networks";
  })},
  html("h1", {}, old ? say("console.setup.change", {name}) : say("console.network.add")), fields, message,
  buttons(html("button", {name: "save", class: "primary"}, say("console.save")), html("a", {class: "button", href: "#networks"}, say("console.cancel")), busy));
  replace(view, form);
}

function changedNetworkFields({hashes, text, fileField}) {
  const original = {...hashes};
  return [
    Object.keys(hashes).map(name => fileField(say("console.setup.replace", {name}), {"data-file": name}, ([file]) => hashes[name] = file?.hash ?? original[name])),
    fileField(say("console.setup.more_files"), {name: "more", multiple: true}, files => files.forEach(file => hashes[file.name] = file.hash)),
    labelled(say("console.setup.text"), text), note(say("console.setup.keeps")),
  ];
}

// newNetworkFields writes the text, until that has been edited by hand.
function newNetworkFields({hashes, text, fileField}) {
  const named = {feeds: [], demand: [], roads: []};
  const values = {
    spares: html("input", {name: "spares", type: "number", min: 0, value: 4}),
    minutes: html("input", {name: "minutes", type: "number", min: 0, value: 10}),
    language: menu({name: "spoken"}, [...document.querySelector("nav [name=language]").options].map(option => [option.value, option.text]), catalogue.tag),
    realtime: html("textarea", {name: "realtime", rows: 2, spellcheck: "false", placeholder: "https://…/trip-updates.pb"}),
  };
  const edited = notice(say("console.setup.edited")), write = () => {
    if (edited.hidden) text.value = networkText({...named, ...Object.fromEntries(Object.entries(values).map(([key, field]) => [key, field.value]))});
  };
  const files = (key, attributes) => fileField(say(`console.setup.${key}`), {name: key, ...attributes}, uploaded => {
    named[key] = uploaded.map(file => file.name);
    for (const file of uploaded) hashes[file.name] = file.hash;
    write();
  });
  edited.hidden = true;
  text.addEventListener("input", () => edited.hidden = false);
  for (const field of Object.values(values)) field.addEventListener("change", write);
  write();
  return [
    labelled(say("console.setup.name"), html("input", {name: "network", required: true, pattern: "[a-z0-9][a-z0-9_\\-]*", maxlength: 64, autocomplete: "off"})),
    files("feeds", {accept: ".zip", multiple: true, required: true}), files("demand", {accept: ".csv,.txt"}), files("roads", {accept: ".pbf"}),
    html("div", {class: "trio"}, ["spares", "minutes", "language"].map(key => labelled(say(`console.setup.${key}`), values[key]))),
    labelled(say("console.setup.realtime"), values.realtime),
    html("details", {}, html("summary", {}, say("console.setup.rules")), text, note(say("console.setup.rules_hint"))), edited,
  ];
}

// A JSON string is a YAML string too.
function networkText({feeds, demand, roads, spares, minutes, language, realtime}) {
  const list = texts => `[${texts.map(text => JSON.stringify(text)).join(", ")}]`, sources = realtime.split(/\s+/).filter(Boolean);
  return [
    `feeds: ${list(feeds)}`,
    demand.length > 0 && `demand: ${JSON.stringify(demand[0])}`,
    roads.length > 0 && `roads: ${JSON.stringify(roads[0])}`,
    sources.length > 0 && `realtime: ${list(sources)}`,
    `language: ${language}`,
    spares > 0 && `reserve:\n  - {id: spare, count: ${+spares}, stop: affected, available: ${+minutes}m, hold: 10m, reach: 20000}`,
  ].filter(Boolean).join("\n") + "\n";
}
