// The small parts that all pages are made of.

const errorLine = () => html("p", {class: "error", role: "alert"});
const notice = (...children) => html("p", {class: "notice"}, children);
const note = (...children) => html("p", {class: "note"}, children);
const tag = (kind, text) => html("span", {class: "tag " + kind}, text);
const badge = line => line && html("span", {class: "badge", style: `background:${line.colour};color:${line.ink}`}, line.name);
const labelled = (text, ...controls) => html("label", {}, html("span", {}, text), controls);
const button = (text, onclick, attributes) => html("button", {type: "button", onclick, ...attributes}, text);
const buttons = (...children) => html("div", {class: "buttons"}, children);
const address = parameters => "#" + new URLSearchParams(parameters).toString().replace(/=$/, "");

// action is a button that attempts some work.
const action = (text, message, work, attributes) => button(text, event => attempt(message, work, event.currentTarget), attributes);

// menu is a <select> of pairs of a value and its text.
function menu(attributes, options, chosen) {
  return html("select", attributes, options.map(([value, text]) => html("option", {value, selected: value === chosen}, text)));
}

// titled is a section with a heading, or nothing if it has no items.
function titled(title, items, attributes) {
  return items.length > 0 && html("section", attributes, html("h2", {}, title), html("ul", {class: "rows"}, items));
}

// folded is titled for a list that opens on demand.
function folded(key, title, items) {
  return items.length > 0 && html("details", {"data-key": key},
    html("summary", {"data-key": key + " summary"}, html("h2", {}, title)), html("ul", {class: "rows"}, items));
}

function table(headings, rows, attributes) {
  return html("table", {class: "listing", ...attributes},
    html("thead", {}, html("tr", {}, headings.map(text => html("th", {scope: "col"}, text)))),
    html("tbody", {}, rows.map(([first, ...rest]) => html("tr", {}, html("th", {scope: "row"}, first), rest.map(cell => html("td", {}, cell))))));
}

// region returns a function that fills an element from a value, unless it did so last time, and reports whether it did.
// What has a data-key or is a link keeps the focus, and stays open. If that is gone, the element itself takes the focus.
function region(element, render) {
  const keyOf = part => part?.dataset.key ?? part?.href, all = () => [...element.querySelectorAll("[data-key], a")];
  let shown;
  element.tabIndex = -1;
  return value => {
    const text = JSON.stringify(value);
    if (shown === text) return false;
    const focused = element.querySelector(":focus"), opened = all().filter(part => part.open).map(keyOf);
    shown = text;
    replace(element, render(value));
    for (const part of all()) if (opened.includes(keyOf(part))) part.open = true;
    if (focused) (all().find(part => keyOf(part) === keyOf(focused)) ?? element).focus({preventScroll: true});
    return true;
  };
}

// onKey calls a function when a key is pressed outside the fields, until the signal.
function onKey(key, signal, handle) {
  addEventListener("keydown", event => {
    if (event.key !== key || event.ctrlKey || event.metaKey || event.altKey || event.target.closest("input, select, textarea")) return;
    event.preventDefault();
    handle();
  }, {signal});
}

// submitted returns a form's handler, which attempts some work with the button that was pressed.
const submitted = (message, work) => event => {
  event.preventDefault();
  attempt(message, () => work(event.submitter), event.submitter);
};
