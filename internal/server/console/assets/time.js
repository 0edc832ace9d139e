// Times in the agency's zone, whatever the browser's. A local time is a Date whose UTC fields are the agency's.

const localTime = text => new Date(text.replace(/(Z|[+-]\d\d:\d\d)$/, "") + "Z");
const localText = local => local.toISOString().slice(0, 19);
const dayOf = local => local.toLocaleDateString(catalogue.tag === "en" ? "en-GB" : catalogue.tag, {timeZone: "UTC", day: "numeric", month: "short", year: "numeric"});
const clockOf = local => clock(local / 1000);
const momentOf = local => `${dayOf(local)}, ${clockOf(local)}`;
const dateOf = text => dayOf(localTime(text + "T00:00"));

// secondsOf reads a time of the service day as the API writes it, whose hours may pass 24.
const secondsOf = text => text.split(":").reduce((total, part, i) => total + part * 60 ** (2 - i), 0);

// endOf returns what a field gives as a time. +45 and 45 min stand for that long after some seconds of the day.
function endOf(text, from) {
  const [, minutes] = text.trim().match(/^(?=\+|.*m)\+?\s*(\d{1,4})\s*(m|mn|min)?$/) ?? [];
  if (!minutes) return text.trim();
  const total = Math.floor(from / 60) + +minutes;
  return [Math.floor(total / 60), total % 60].map(n => `${n}`.padStart(2, "0")).join(":");
}

// WallClock is the clock in the bar. It runs on from the last time that the coordinator gave.
class WallClock {
  element = html("time", {id: "clock"});

  constructor() {
    setInterval(() => this.paint(), 1000);
  }

  // set takes a time as the API writes it, or nothing to hide the clock.
  set(text, {isDrill, stands} = {}) {
    Object.assign(this, {local: text && localTime(text), since: Date.now(), isDrill, stands});
    this.paint();
  }

  get now() {
    return new Date(+this.local + (this.stands ? 0 : Date.now() - this.since));
  }

  get secondsOfDay() {
    return Math.floor(this.now / 1000) % 86400;
  }

  paint() {
    replace(this.element, this.local && [this.isDrill && tag("drill", say("console.drill.tag")), html("small", {}, dayOf(this.now)), html("b", {}, clockOf(this.now))]);
  }
}
