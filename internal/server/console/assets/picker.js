// A field in which things are chosen by typing a part of their names.

// plain is a text with no case, accents or punctuation.
const plain = text => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ").trim();

class Picker {
  static count = 0;
  chosen = []; // each has a text, and may have a detail and a line
  matches = [];
  highlighted = 0;

  // options returns all that can be chosen now. With many, more than one can be.
  constructor({name, label, options, many, changed}) {
    Object.assign(this, {options, many, changed});
    const id = `picker-${Picker.count++}`;
    this.input = html("input", {
      id, name, role: "combobox", autocomplete: "off", spellcheck: "false", "aria-controls": id + "-list", "aria-expanded": "false", "aria-autocomplete": "list",
      oninput: () => this.typed(), onclick: () => this.open(), onblur: () => this.close(), onkeydown: event => this.press(event), onfocus: () => this.input.select(),
    });
    this.chips = html("span", {class: "chips"});
    // The list takes no focus, so that the field does not close it before a click arrives.
    this.list = html("ul", {id: id + "-list", role: "listbox", hidden: true, tabindex: -1, onmousedown: event => event.preventDefault()});
    this.element = html("div", {class: "picker"}, html("label", {for: id}, label), html("div", {class: "box"}, this.chips, this.input), this.list);
  }

  get value() {
    return this.chosen[0];
  }

  set(chosen) {
    this.chosen = chosen.filter(Boolean);
    const remove = item => {
      this.set(this.chosen.filter(other => other !== item));
      this.input.focus();
      this.changed();
    };
    replace(this.chips, this.many && this.chosen.map(item =>
      button([badge(item.line) || item.text, " ×"], () => remove(item), {tabindex: -1, "aria-label": say("console.form.remove", {name: item.text})})));
    this.close();
  }

  typed() {
    if (!this.many && this.value) {
      this.chosen = [];
      this.changed();
    }
    this.open();
  }

  // open lists the best matches: a whole name, then the start of a name, then the start of a word, then any part.
  open() {
    const most = 40, wanted = !this.many && this.value ? "" : plain(this.input.value);
    const rank = ({text, detail = ""}) => {
      const name = plain(text), all = ` ${name} ${plain(detail)}`;
      return [name === wanted, name.startsWith(wanted), wanted.split(" ").every(word => all.includes(" " + word)), all.includes(wanted)].indexOf(true);
    };
    this.matches = this.options().filter(item => !this.many || !this.chosen.includes(item))
      .map(item => [rank(item), item]).filter(([rank]) => rank >= 0).sort((a, b) => a[0] - b[0]).slice(0, most).map(([, item]) => item);
    replace(this.list, this.matches.map((item, i) => html("li", {id: `${this.list.id}-${i}`, role: "option", onclick: () => this.choose(item)},
      badge(item.line) || item.text, " ", html("small", {}, item.detail))));
    if (this.matches.length === 0) this.list.append(html("li", {class: "note"}, say("console.form.no_match")));
    this.show(true);
    this.highlight(0);
  }

  close() {
    this.input.value = this.many ? "" : this.value?.text ?? "";
    this.show(false);
  }

  show(isOpen) {
    this.list.hidden = !isOpen;
    this.input.ariaExpanded = `${isOpen}`;
    this.input.removeAttribute("aria-activedescendant");
  }

  highlight(index) {
    if (this.matches.length === 0) return;
    this.highlighted = (index + this.matches.length) % this.matches.length;
    const rows = [...this.list.children], row = rows[this.highlighted];
    for (const other of rows) other.ariaSelected = `${other === row}`;
    this.input.setAttribute("aria-activedescendant", row.id);
    row.scrollIntoView({block: "nearest"});
  }

  choose(item) {
    this.set(this.many ? [...this.chosen, item] : [item]);
    this.changed();
  }

  // press lets Enter and Tab take the highlighted match and go on to the next field. Enter never sends the form from here.
  press(event) {
    const isOpen = !this.list.hidden, match = isOpen && this.matches[this.highlighted];
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      if (isOpen) this.highlight(this.highlighted + (event.key === "ArrowDown" ? 1 : -1));
      else this.open();
    } else if (event.key === "Enter") {
      if (match) this.choose(match);
      if (match || !isOpen) this.focusNext();
    } else if (event.key === "Escape" && isOpen) {
      event.stopPropagation();
      this.close();
    } else {
      if (event.key === "Tab" && match && this.input.value !== (this.value?.text ?? "") && this.input.value) this.choose(match);
      if (event.key === "Backspace" && this.many && !this.input.value) this.chips.lastChild?.click();
      return;
    }
    event.preventDefault();
  }

  focusNext() {
    const fields = [...this.input.form.elements].filter(field => field.tabIndex >= 0 && field.checkVisibility());
    fields[fields.indexOf(this.input) + 1]?.focus();
  }
}
