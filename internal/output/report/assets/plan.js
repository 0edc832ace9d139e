// The entry point: it draws a report's figures, and links them to the lists of orders and instructions.

function drawPlan(article) {
  const part = selector => article.querySelector(selector);
  const data = {
    places: [], lines: [], incidents: [], effects: [], diagrams: [], trips: [], marks: [], orders: [], orderWays: [], islands: [],
    ...JSON.parse(part(".drawings").textContent),
  };
  // pick chooses an instruction if their list is open, and otherwise its order.
  const pick = index => {
    const order = data.orders.findIndex(marks => marks.includes(index)), list = part(".choices");
    const row = part(part(".instructions").open || order < 0 ? `.vehicles [data-index="${index}"]` : `[data-order="${order}"]`);
    row.closest("details")?.setAttribute("open", "");
    list.scrollTop += row.getBoundingClientRect().top - list.getBoundingClientRect().top - list.clientHeight / 2;
    row.querySelector("[type=radio]").click();
  };
  const figures = [drawMap(part(".map"), data), drawDiagrams(part(".diagram"), data, pick)];
  const choose = row => {
    const marks = row ? marksOf(data, row.dataset) : [];
    for (const show of figures) show(marks, data.orderWays[row?.dataset.order] ?? data.trips[marks[0]?.trip]);
    if (marks.length > 0 && part(".desk").offsetHeight <= innerHeight) part(".desk").scrollIntoView({block: "nearest", behavior: "smooth"});
  };
  if (data.islands.length > 0) {
    drawHistory(part(".history"), {...data, islands: data.islands.map(island => ({...island, name: say("drawing.history.island", {name: island.name})}))});
  }
  if (data.marks.length > 0) {
    listenToChoices(part(".orders"), choose);
  }
}

// marksOf returns the marks of an order or of one instruction. The first, which stands out, is a detour's
// first added stop, or the start of a run over a shuttle's whole line.
function marksOf({marks, orders, trips}, {order, index}) {
  const rank = mark => ({shuttle: trips[mark.trip].path.length, serve: 1})[mark.kind] ?? 0;
  return (orders[order] ?? [index]).map(i => marks[i]).sort((a, b) => rank(b) - rank(a));
}

// listenToChoices calls choose with the chosen row, or with none when Escape or a second click deselects it.
function listenToChoices(card, choose) {
  let chosen;
  const set = radio => {
    if (chosen) chosen.checked = false;
    chosen = radio === chosen ? undefined : radio;
    choose(chosen?.closest("li"));
  };
  card.addEventListener("click", event => event.target.type === "radio" && set(event.target));
  card.addEventListener("keydown", event => event.key === "Escape" && set(undefined));
  card.addEventListener("submit", event => event.preventDefault());
  const button = card.querySelector(".print");
  button.hidden = false;
  button.addEventListener("click", () => print());
}
