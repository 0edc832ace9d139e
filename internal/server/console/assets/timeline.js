// An incident's timeline, the last event first.

function timelineList(timeline) {
  return html("ol", {class: "timeline"}, timeline.toReversed().map(({at, label, text, by, note: remark, kind}) => html("li", {"data-kind": kind},
    html("time", {}, clock(secondsOf(at))),
    html("div", {}, html("b", {}, label), by && html("span", {class: "note"}, " · ", by), text && note(text), remark && html("p", {}, html("q", {}, remark))))));
}
