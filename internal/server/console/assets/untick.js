// A finished job: its report, with a box to untick each order and each instruction, and its files.

// What can be unticked: the noun, the attribute that has a row's index, and the API's parameter.
const untickable = [
  {noun: "order", attribute: "data-order", parameter: "without_orders"},
  {noun: "instruction", attribute: "data-index", parameter: "without"},
];

function showPlan(view, path, job, article) {
  const kept = new URLSearchParams(location.hash.slice(1)); // the address keeps the choice over a reload
  const lists = untickable.map(list => ({...list, unticked: new Set(kept.get(list.parameter)?.match(/\d+/g))}));
  // Orders and instructions overlap, so only one list at a time has anything unticked.
  const altered = () => lists.find(list => list.unticked.size > 0);
  const query = () => altered() ? `?${altered().parameter}=${[...altered().unticked]}` : "";
  const verdict = html("p", {class: "rescored", role: "status"}), message = errorLine();
  const download = name => action(name, message, () => save(`${path}/files/${name}${query()}`, name), {"data-file": name});
  replace(view, article, html("div", {class: "takeaway"},
    html("div", {}, verdict, message), buttons(html("span", {class: "note"}, say("console.untick.download")), job.files.map(download))));
  drawPlan(article);

  let scoring;
  const rescore = () => {
    const list = altered(), first = lists.find(({attribute}) => article.querySelector(`[${attribute}]`));
    scoring?.abort();
    scoring = new AbortController();
    history.replaceState(null, "", jobAddress(job) + query().replace("?", "&"));
    article.classList.toggle("altered", !!list);
    for (const other of lists) {
      for (const box of article.querySelectorAll(`[${other.attribute}] [type=checkbox]`)) box.disabled = !!list && other !== list;
    }
    verdict.textContent = list ? say("console.untick.scoring") : first ? say(`console.untick.${first.noun}`) : "";
    attempt(message, async () => {
      if (!list) return;
      const plan = await get(`${path}/plan${query()}`, scoring.signal).catch(error => {
        if (error.name !== "AbortError") verdict.textContent = say("console.untick.no_gain");
        throw error;
      });
      replace(verdict, comparison(plan, job, say(`overview.${list.noun}s`, {count: list.unticked.size})));
    });
  };
  for (const {attribute, unticked} of lists) {
    addTicks(article, attribute, unticked, (index, kept) => {
      unticked[kept ? "delete" : "add"](index);
      rescore();
    });
  }
  rescore();
}

// comparison sets like against like: the street's gains if both plans have one, and else the forecast's.
function comparison(plan, job, unticked) {
  const onStreet = plan.street && job.street_gain !== undefined;
  const [whole, rest] = onStreet ? [job.street_gain, plan.street.gain] : [job.gain, plan.gain], lost = Math.round(whole) - Math.round(rest);
  return [
    say("console.untick.without", {what: unticked}), " ", html("b", {class: "gain"}, number(rest)), " ",
    say(lost < 0 ? "console.untick.more" : "console.untick.less", {
      unit: unit(plan.demand_estimated), source: gainSource(onStreet), difference: number(Math.abs(lost)), whole: number(whole),
    }),
    html("span", {class: "note"}, say("console.untick.hint")),
  ];
}

// addTicks gives a box to each row that has an attribute, and calls changed with its value and whether the row is
// kept. An instruction on the shortlist has two boxes. Tab reaches only that of the chosen row.
function addTicks(article, attribute, unticked, changed) {
  const box = row => row.querySelector("[type=checkbox]");
  for (const row of article.querySelectorAll(`li[${attribute}]`)) {
    const index = row.getAttribute(attribute), text = row.querySelector(".said, time + span").textContent;
    row.append(html("input", {type: "checkbox", checked: !unticked.has(index), tabindex: -1, "aria-label": say("console.untick.keep", {text}), onchange: ({target: {checked}}) => {
      for (const twin of article.querySelectorAll(`li[${attribute}="${index}"]`)) box(twin).checked = checked;
      changed(index, checked);
    }}));
    row.addEventListener("focusin", () => {
      article.querySelector("li [tabindex='0']")?.setAttribute("tabindex", -1);
      box(row).tabIndex = 0;
    });
  }
}
