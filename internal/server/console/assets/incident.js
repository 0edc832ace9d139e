// An incident's page. It shows what the coordinator has, as that changes, and keeps no state of its own.

async function showIncident(page, id) {
  const path = incidentPath(id), first = await page.load(path);
  const listed = (await page.load("desk/networks")).networks.find(n => n.name === first.network && n.usable);
  page.speak(listed?.language);
  const incident = new IncidentPage(page, first, listed && await loadNetwork(page, listed));
  incident.show(first);
  incident.map?.frameTrouble();
  if (listed?.realtime && !first.ended) incident.followVehicles();
  await follow(path + "/events", page.message, page.signal, view => incident.show(view));
}

class IncidentPage {
  failure = errorLine();
  chosen; // the number of the order that stands out on the map

  // There is no network, and so no map, if it has been deleted since.
  constructor(page, first, network) {
    Object.assign(this, {page, path: incidentPath(first.id), network, map: network && new LiveMap(network)});
    const heading = html("header", {class: "card"}), notices = html("div", {class: "stack"}), gain = html("div", {id: "gain"}), progress = html("div");
    const orders = html("div", {id: "orders", class: "stack"}), timeline = html("div"), published = html("section", {id: "published", class: "card"});
    const exports = buttons(exportButtons(first, this.failure));
    this.note = html("input", {name: "note", maxlength: 2000, autocomplete: "off", placeholder: say("console.note.hint"), "aria-label": say("console.note.hint")});
    this.notes = html("form", {class: "notes", onsubmit: submitted(this.failure, () => this.change("PATCH", "", {}))}, this.note, html("button", {}, say("console.note.add")));
    this.work = html("div", {class: "stack"}, gain, progress, this.failure, this.notes, orders);
    this.editor = html("div", {id: "editor", onkeydown: event => event.key === "Escape" && this.closeEditor()});
    this.regions = {
      heading: region(heading, () => this.heading()),
      notices: region(notices, texts => texts.filter(Boolean).map(text => notice(text))),
      gain: region(gain, figures => figures && gainTable(figures)),
      progress: region(progress, plan => this.planStatus(plan)),
      orders: region(orders, () => new OrderList(this).draw()),
      timeline: region(timeline, timelineList),
      published: region(published, () => !this.view.ended && this.published()),
    };
    this.orderList = orders;
    replace(page.view, html("div", {class: network ? "workplace incident" : "workplace incident mapless"}, heading,
      html("div", {class: "panel"}, notices, this.work, this.editor),
      this.map?.element,
      html("div", {class: "records"},
        html("section", {id: "timeline", class: "card", tabindex: 0}, html("header", {}, html("h2", {}, say("console.incident.timeline")), exports), timeline),
        published)));
  }

  show(view) {
    const states = v => `${v?.orders.map(order => order.state)}`, haveMoved = this.view && states(view) !== states(this.view);
    const hasNewPlan = view.plan?.state === "done" && this.view?.plan?.state === "searching", {regions} = this;
    this.view = view;
    document.title = `${view.title} · Archipel`;
    this.page.wallClock.set(view.ended ? undefined : view.now, {isDrill: view.drill});
    this.notes.hidden = !!view.ended;
    regions.heading([view.title, view.disturbances, view.seen, view.ended, view.plan?.state]);
    regions.notices([
      view.unsaved && say("console.unsaved", {fault: view.unsaved}), view.fault && say("console.incident.fault", {fault: view.fault}),
      view.clock_warning, view.gain?.error && say("console.gain.fault", {fault: view.gain.error}),
    ]);
    regions.gain(!view.ended && !view.gain?.error && view.gain || false);
    regions.progress(!view.ended && view.plan || false);
    regions.orders([view.orders, view.returns, view.ended, view.plan?.number, view.plan?.state]);
    regions.timeline(view.timeline);
    regions.published([view.ended, view.orders.map(order => order.state === "sent" && !order.spent && order.message)]);
    if (haveMoved) this.holdClicks();
    if (view.ended) this.closeEditor();
    if (!this.isEditing) this.paint();
    if (hasNewPlan && this.map?.camera.framed.length > 0) this.map.frameTrouble();
  }

  // holdClicks ignores the mouse for a moment after rows have moved, so that a click meant for one order does not land on another.
  holdClicks() {
    clearTimeout(this.holding);
    this.orderList.classList.add("settling");
    this.holding = setTimeout(() => this.orderList.classList.remove("settling"), 400);
  }

  // paint shows the incident on the map. A preview of an order takes the place of that order.
  paint(preview, replaced) {
    const {network, view} = this, isLive = order => (order.state === "proposed" || order.state === "sent") && !order.spent;
    const isShown = order => (view.ended ? order.was_sent : isLive(order)) || order.number === this.chosen;
    if (!network) return;
    const orders = [...view.orders.filter(order => isShown(order) && order.number !== replaced && order.number !== preview?.number), ...preview ? [preview] : []];
    this.map.show({
      disturbances: view.disturbances.filter(d => !d.over || view.ended).map(d => network.locate(d.declared)),
      ways: orders.filter(order => order.way?.length > 0).map(order => ({
        ...order, isChosen: preview ? order === preview : order.number === this.chosen,
        points: order.way.map(at => network.point(at)), places: order.stops.map(id => network.byStop.get(id)).filter(Boolean),
      })),
    });
  }

  choose(number) {
    this.chosen = number;
    if (!this.isEditing) this.paint();
  }

  followVehicles() {
    const {signal, wallClock} = this.page;
    repeat(10, html("p"), signal, async () => {
      const {late} = await get(`${networkPath(this.network.name)}/live${this.view.drill && !this.view.ended ? "?at=" + localText(wallClock.now) : ""}`, signal);
      this.map.show({vehicles: this.view.ended ? [] : late});
    });
  }

  // change asks for one, with the note. Its version is the one that the dispatcher was looking at.
  async change(method, path, body, version = this.view.version) {
    const view = await send(method, this.path + path, {version, by: dispatcher(), note: this.note.value, ...body});
    this.note.value = "";
    if (view.version > this.view.version) this.show(view); // unless the stream has brought it, or something later
  }

  heading() {
    const {view} = this, open = (name, editor) => action(say(`console.incident.${name}`), this.failure, () => editor(this), {name, "data-key": name});
    const texts = [...view.disturbances.map(d => d.text), ...view.seen].filter(text => text !== view.title), most = 3;
    const period = view.ended ? say("console.incident.lasted", {start: momentOf(localTime(view.opened)), end: clockOf(localTime(view.ended))}) :
      say("console.live.since", {time: clockOf(localTime(view.opened))});
    return [
      html("div", {},
        note(html("a", {href: address({network: view.network})}, view.network), " · ", period, " ",
          view.drill && tag("drill", say("console.drill.tag")), " ", view.ended && tag("ended", say("console.incident.ended"))),
        html("h1", {}, view.title),
        texts.length > 0 && html("p", {class: "also", title: texts.join("\n")}, texts.slice(0, most).join(" · "), texts.length > most && " · " + say("console.live.more", {count: texts.length - most}))),
      !view.ended && buttons(
        action(say(view.plan ? "console.incident.plan_again" : "console.incident.plan"), this.failure, () => this.change("POST", "/plans", {}),
          {name: "plan", "data-key": "plan", class: "primary", disabled: view.plan?.state === "searching"}),
        view.disturbances.some(({declared}) => fieldsOfKind[declared.kind].includes("end")) && open("extend", editEnd),
        this.network && open("amend", editDisturbances), view.drill && open("forward", editClock), open("end", confirmEnd)),
    ];
  }

  planStatus(plan) {
    if (!plan) return;
    if (plan.state === "searching") return searchProgress(plan.job, this.page.signal, this.failure);
    const counts = ["new", "changed", "dropped"].filter(key => plan[key] > 0).map(key => say(`console.plan.${key}`, {count: plan[key]}));
    const time = clock(secondsOf(plan.at)), nothing = say(this.view.sent > 0 || plan.number > 1 ? "console.plan.no_change" : "console.plan.no_order");
    return html("div", {id: "plan", class: "stack"},
      plan.state === "failed" ? fill(errorLine(), {}, [say("console.plan.failed", {fault: plan.error})]) :
        note(say("console.plan.of", {time, changes: counts.join(", ") || nothing}), " ", html("a", {href: jobAddress({id: plan.job})}, say("console.plan.report"))),
      plan.outdated && notice(say("console.plan.outdated")),
      plan.warnings.length > 0 && html("details", {class: "warnings", "data-key": "warnings"},
        html("summary", {}, say("console.warnings", {count: plan.warnings.length})), html("ul", {}, plan.warnings.map(text => html("li", {}, text)))));
  }

  published() {
    const {view, failure} = this, told = view.orders.filter(order => order.state === "sent" && !order.spent && order.message);
    const copy = ({message}) => navigator.clipboard &&
      action(say("console.published.copy"), failure, () => navigator.clipboard.writeText(`${message.header}\n${message.description}`));
    return [
      html("header", {}, html("h2", {}, say("console.published.title")), html("a", {class: "button", href: address({sheets: view.id})}, say("console.published.sheets"))),
      told.length === 0 ? note(say("console.published.none")) :
        html("ul", {class: "messages"}, told.map(order => html("li", {}, copy(order), html("b", {}, order.message.header), html("p", {}, order.message.description)))),
    ];
  }

  get isEditing() {
    return this.editor.hasChildNodes();
  }

  // openEditor shows a form in place of the orders. Its change counts as made on the incident as it is now.
  openEditor({title, parts, confirm, request, isDanger, message = errorLine(), version = this.view.version}) {
    const remark = html("input", {name: "remark", maxlength: 2000, autocomplete: "off", value: this.note.value});
    this.closeEditor();
    this.opener = document.activeElement.dataset.key;
    replace(this.editor, html("form", {class: "card fields", onsubmit: submitted(message, async () => {
      const [method, path, body] = request();
      await this.change(method, path, {...body, note: remark.value}, version);
      if (remark.isConnected) this.closeEditor(); // unless another editor has taken its place meanwhile
    })},
    html("h2", {}, title), parts, labelled(say("console.note.label"), remark), message,
    buttons(html("button", {name: "confirm", class: isDanger ? "danger" : "primary"}, confirm), button(say("console.cancel"), () => this.closeEditor(), {name: "cancel"}))));
    this.work.hidden = true;
    this.editor.querySelector("select, input").focus({preventScroll: true});
    this.editor.parentNode.scrollTop = 0;
  }

  closeEditor() {
    if (!this.isEditing) return;
    this.editor.replaceChildren();
    this.work.hidden = false;
    if (this.map) this.map.picked = undefined;
    this.paint();
    ([...this.page.view.querySelectorAll("[data-key]")].find(part => part.dataset.key === this.opener) ?? this.orderList).focus({preventScroll: true});
    this.editor.parentNode.scrollTop = 0;
  }
}
