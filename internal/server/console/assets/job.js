// One job: its progress while it runs, and then its plan or its failure.

const jobPath = id => "jobs/" + encodeURIComponent(id);
const jobAddress = job => address({job: job.id});
const jobTitle = ({incidents = [], name}) => [incidents[0] ?? name, incidents.length > 1 && say("console.live.more", {count: incidents.length - 1})].filter(Boolean).join(" · ");
const isOver = job => job.state === "done" || job.state === "failed";
const stateTag = ({state}) => tag(state, say(`console.job.state.${state}`));
// headline is a job's street gain, or the forecast's until it has one, and the words that follow the figure.
const headline = job => ({gain: job.street_gain ?? job.gain, measure: `${unit(job.demand_estimated)} ${gainSource(job.street_gain !== undefined)}`});

async function showJob({view, message, signal, load}, id) {
  const path = jobPath(id), over = new AbortController();
  let job = await load(path);
  if (!isOver(job)) {
    const show = showProgress(view, path, job);
    await follow(path + "/events", message, AbortSignal.any([signal, over.signal]), status => {
      job = status;
      if (isOver(job)) over.abort();
      else show(job);
    });
    signal.throwIfAborted();
  }
  if (job.state === "failed") {
    return replace(view, html("section", {class: "card progress"}, html("p", {}, stateTag(job)), html("h1", {}, jobTitle(job)), fill(errorLine(), {}, [job.error])));
  }
  showPlan(view, path, job, await getArticle(path + "/files/report.html", signal));
}

// showProgress returns a function to call with each new status.
function showProgress(view, path, first) {
  const [state, gain, measure, facts, message] = [html("p"), html("b", {class: "gain"}), html("span"), note(), errorLine()];
  const elapsed = html("progress", {max: first.time_limit_seconds, "aria-label": say("console.job.time_used")}), chart = html("figure", {class: "history"});
  const stop = action(say("console.job.stop"), message, () => send("POST", path + "/stop"), {class: "primary stop-job"});
  replace(view, html("section", {class: "card progress"},
    state, html("h1", {}, jobTitle(first)),
    html("div", {class: "score"}, html("p", {}, gain, " ", measure), stop),
    elapsed, facts, message, chart));
  const samples = [], repaint = drawHistory(chart, {
    islands: [{name: say("console.job.best"), samples}], seconds: first.time_limit_seconds, estimated: first.demand_estimated,
  });
  const show = job => {
    elapsed.value = job.time_limit_seconds - job.seconds_left;
    samples.push({seconds: elapsed.value, gain: job.gain});
    replace(state, stateTag(job));
    gain.textContent = number(headline(job).gain);
    measure.textContent = say("console.job.so_far", {measure: headline(job).measure});
    facts.textContent = say("console.job.facts", {
      seconds: number(job.seconds_left), scored: say("overview.scored", {count: job.evaluations}), islands: say("overview.islands", {count: job.islands}),
    });
    repaint();
  };
  show(first);
  return show;
}
