// The disturbances of an incident: those that have been declared, and the fields for one more.

class DisturbanceList {
  // kept has the declaration and the text of each.
  constructor(context, kept = []) {
    Object.assign(this, context, {kept, list: html("ul", {class: "rows kept-list"})});
    this.fields = new DisturbanceFields({...context, changed: () => this.update()});
    this.more = button(say("console.form.another"), () => this.keepDraft(), {name: "another", hidden: true});
    this.element = html("div", {class: "fields"}, this.list, this.fields.element);
    this.map.picked = what => this.fields.take(what);
    this.drawKept();
  }

  keepDraft() {
    const {declared} = this.fields.draft(), {lines, places} = this.fields.located();
    this.kept.push({declared, text: say("console.form.kept", {kind: say(`console.kind.${declared.kind}`), names: [...lines, ...places].map(item => item.text).join(", ")})});
    this.drawKept();
    this.fields.clear();
    this.fields.kind.focus();
  }

  drawKept() {
    const remove = item => {
      this.kept = this.kept.filter(other => other !== item);
      this.drawKept();
      this.update();
      this.fields.kind.focus();
    };
    replace(this.list, this.kept.map(item => html("li", {}, html("span", {}, item.text),
      button("×", () => remove(item), {"aria-label": say("console.form.remove", {name: item.text})}))));
    this.fields.kind.previousSibling.textContent = say(this.kept.length > 0 ? "console.field.next_kind" : "console.field.kind");
  }

  update() {
    this.more.hidden = !this.fields.draft().isWhole;
    this.changed();
  }

  located = () => [...this.kept.map(item => this.network.locate(item.declared)), this.fields.located()];

  // declarations returns them all, or nothing while the fields are half filled.
  declarations() {
    const {declared, isWhole} = this.fields.draft(), kept = this.kept.map(item => item.declared);
    return isWhole ? [...kept, declared] : this.fields.isBlank ? kept : undefined;
  }
}
