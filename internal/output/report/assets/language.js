// Messages, numbers and times in the page's language, as the rest of the page writes them.

let catalogue;

// useLanguage takes a language's tag, and its messages by key. It comes before anything is said.
function useLanguage(tag, messages) {
  catalogue = {tag, messages, plurals: new Intl.PluralRules(tag)};
}

// say returns a message with its {placeholders} filled in. values.count is a number, which chooses the plural form.
function say(key, values = {}) {
  const message = catalogue.messages[key] ?? key;
  const text = typeof message === "string" ? message : message[catalogue.plurals.select(Math.round(values.count))] ?? message.other;
  return text.replace(/\{(\w+)\}/g, (placeholder, name) => name === "count" ? number(values.count) : values[name] ?? placeholder);
}

// decimal writes a number with some digits after the point, or with up to that most.
const decimal = (x, least, most = least) =>
  x.toLocaleString(catalogue.tag, {minimumFractionDigits: least, maximumFractionDigits: most}).replace("-", "−");
const number = x => decimal(Math.round(x) || 0, 0);
const unit = estimated => say(estimated ? "unit.estimated_passenger_minutes" : "unit.passenger_minutes");

function clock(seconds) {
  const [hh, mm] = new Date(seconds * 1000).toISOString().slice(11, 16).split(":");
  return say("language.clock", {hh, h: +hh, mm});
}
