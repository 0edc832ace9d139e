// The lists of jobs and of workers, kept up to date.

async function showCluster({view, message, signal}) {
  const [jobs, workers, failure] = [html("div", {id: "job-list"}), html("div", {id: "workers"}), errorLine()];
  const showJobs = region(jobs, list => jobList(list, failure)), showWorkers = region(workers, workerTable);
  replace(view, html("div", {class: "column halves"},
    html("section", {class: "card"}, html("h1", {}, say("console.bar.jobs")), failure, jobs),
    html("section", {class: "card"}, html("h2", {}, say("console.cluster.workers")), workers)));
  await repeat(1, message, signal, async () => {
    showWorkers(await get("cluster", signal));
    showJobs((await get("jobs", signal)).jobs);
  });
}

function jobList(jobs, failure) {
  if (jobs.length === 0) return note(say("console.cluster.no_jobs"));
  const started = ({submitted}) => momentOf(new Date(Date.parse(submitted) - new Date(submitted).getTimezoneOffset() * 60_000));
  return html("ol", {class: "rows"}, jobs.map(job => html("li", {},
    html("div", {}, html("a", {href: jobAddress(job)}, jobTitle(job)), " ", stateTag(job),
      note(started(job), " · ", job.error ?? say("console.job.wins", {gain: number(headline(job).gain), measure: headline(job).measure}))),
    isOver(job) && action(say("console.delete"), failure, () => request(jobPath(job.id), {method: "DELETE"}), {name: "delete", "data-key": "delete " + job.id}))));
}

function workerTable({coordinator, standbys = [], workers, redis}) {
  const row = (member, remark) => [[member.name, remark && note(remark)], number(member.islands)];
  const remark = ({idle, limited}) => idle ? say("console.cluster.idle", {why: idle}) : limited && say("console.cluster.limited", {why: limited});
  return [
    table([say("console.cluster.node"), say("console.cluster.islands")], [
      row(coordinator, say("console.cluster.coordinator")), ...standbys.map(s => row(s, say("console.cluster.standby"))), ...workers.map(w => row(w, remark(w))),
    ]),
    redis === "none" && note(say("console.cluster.alone")),
  ];
}
