// Gain against time, with a line for each island.

const islandStyles = [["#1456c4", ""], ["#b85200", "7 3"], ["#087a5b", "2 2"], ["#7b2fbe", "9 3 2 3"], ["#17212b", "4 4"], ["#b0306e", "12 4"]];

// drawHistory returns a function to call when the samples have changed. The
// history has islands, and may have the final gain and the least seconds to show.
function drawHistory(figure, history) {
  const {islands} = history, named = islands.length <= islandStyles.length;
  const style = i => ({stroke: islandStyles[named ? i : 0][0], "stroke-dasharray": named && islandStyles[i][1], opacity: !named && .4});
  const {drawing, repaint} = canvas(figure, {"aria-label": say("drawing.history.label")}, (width, height) => {
    const {x, y, axes} = historyAxes(history, width, height);
    replace(drawing, axes, history.gain !== undefined && path("final", `M${x(0)},${y(history.gain)}H${width - 16}`), islands.map(({samples}, i) => [
      samples.length > 0 && path("island", "M" + samples.map((s, k) => k > 0 ? `H${x(s.seconds)}V${y(s.gain)}` : pair([x(s.seconds), y(s.gain)])).join(""), style(i)),
      samples.filter(s => s.migrated).map(s => dot("migrant", [x(s.seconds), y(s.gain)], named ? 3 : 1.5, {stroke: style(i).stroke})),
    ]));
  });
  figure.append(html("div", {class: "legend"},
    named ? islands.map((island, i) => legendEntry(island.name, stroke("island", style(i))))
      : legendEntry(say("drawing.history.islands", {count: islands.length}), stroke("island", style(0))),
    islands.some(island => island.samples.some(s => s.migrated)) && legendEntry(say("drawing.history.migrant"), dot("migrant", [0, 0], 3, {stroke: "#17212b"})),
    history.gain !== undefined && legendEntry(say("drawing.history.final"), stroke("final"))));
  return repaint;
}

function historyAxes({islands, gain = 0, seconds = 0, estimated}, width, height) {
  const samples = islands.flatMap(island => island.samples), most = (field, least) => samples.reduce((m, s) => Math.max(m, s[field]), least);
  const low = samples.reduce((m, s) => Math.min(m, s.gain), Math.min(gain, 0)), best = most("gain", Math.max(gain, 4));
  const step = roundStep((best - low) / 5), high = Math.ceil(best / step) * step, end = most("seconds", Math.max(seconds, .01));
  const left = textWidth(number(high)) + 14, x = scale(0, end, left, width - 16), y = scale(low, high, height - 22, 28);
  return {x, y, axes: [
    svg("text", {x: 0, y: 12}, say("drawing.history.axis", {unit: unit(estimated)})),
    multiples(step, low, high).map(g => [
      path("grid", `M${left},${y(g)}H${width - 16}`),
      svg("text", {x: left - 8, y: y(g) + 4, "text-anchor": "end"}, number(g)),
    ]),
    multiples(roundStep(end * 70 / width), 0, end).map(s => svg("text", {x: x(s), y: height - 4, "text-anchor": "middle"}, say("unit.seconds", {seconds: decimal(s, 0, 3)}))),
  ]};
}
