// The coordinator's API. Its paths are relative, so that a proxy may serve the console under a prefix.

// Refusal is an answer that is no success. Its status is 0 if there was no answer.
class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }

  // isPassing says that the coordinator may be restarting.
  get isPassing() {
    return this.status === 0 || this.status > 500;
  }
}

// request returns a response that is a success, in the page's language. While the token is refused, it asks for another.
async function request(path, options = {}) {
  const url = `v1/${path}${path.includes("?") ? "&" : "?"}language=${catalogue.tag}`;
  for (;;) {
    const token = sessionStorage.getItem("token"), headers = {...options.headers, ...token && {Authorization: "Bearer " + token}};
    const response = await fetch(url, {...options, headers}).catch(noAnswer);
    if (response.ok) return response;
    if (response.status !== 401) {
      const {error} = await response.json().catch(() => ({}));
      throw new Refusal(response.status, error ?? say("console.answered", {status: response.status}));
    }
    if (token === sessionStorage.getItem("token")) await askForToken(!!token);
  }
}

function noAnswer(error) {
  throw error.name === "AbortError" ? error : new Refusal(0, say("console.no_answer"));
}

const get = async (path, signal) => (await request(path, {signal})).json().catch(noAnswer);
const send = async (method, path, value, options) => (await request(path, {method, body: JSON.stringify(value), ...options})).json().catch(noAnswer);
const upload = async file => (await request("files?" + new URLSearchParams({name: file.name}), {method: "POST", body: file})).json();

const networkPath = name => "desk/networks/" + encodeURIComponent(name);
const incidentPath = id => "desk/incidents/" + encodeURIComponent(id);

// getArticle returns the <article> of one of the coordinator's pages.
async function getArticle(path, signal) {
  return new DOMParser().parseFromString(await (await request(path, {signal})).text(), "text/html").querySelector("article");
}

// events yields the data of a stream of server-sent events. An EventSource could not send the token.
async function* events(path, signal) {
  const reader = (await request(path, {signal})).body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk; !(chunk = await reader.read().catch(noAnswer)).done;) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop();
    for (const line of lines) if (line.startsWith("data:")) yield JSON.parse(line.slice(5));
  }
}

// save hands a file to the browser. A plain link could not send the token either.
async function save(path, name) {
  const href = URL.createObjectURL(await (await request(path)).blob());
  html("a", {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
