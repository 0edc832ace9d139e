// Doing work that takes time or may fail.

const pause = ms => new Promise(resume => setTimeout(resume, ms));

// attempt does some work, and shows in an element why it failed. A button does nothing meanwhile, but keeps the focus.
async function attempt(message, work, button) {
  if (button?.ariaBusy) return;
  message.textContent = "";
  button?.setAttribute("aria-busy", true);
  try {
    await work();
  } catch (error) {
    if (error.name !== "AbortError") message.textContent = sentence(error.message);
  } finally {
    button?.removeAttribute("aria-busy");
  }
}

// sentence gives the API's messages a capital, unless they start with a file's name or a key.
const sentence = text => text.replace(/^\p{Ll}(?=[\p{L}’'-]*[ ,])/u, letter => letter.toUpperCase());

// patiently does some work again until the coordinator is there to answer, and says so meanwhile.
async function patiently(message, signal, work) {
  for (; ; await pause(1000)) {
    signal.throwIfAborted();
    try {
      const result = await work();
      message.textContent = "";
      return result;
    } catch (error) {
      if (!error.isPassing) throw error;
      message.textContent = sentence(error.message);
    }
  }
}

// repeat does some work at intervals while the page can be seen, until the signal.
async function repeat(seconds, message, signal, work) {
  while (!signal.aborted) {
    try {
      if (!document.hidden) await patiently(message, signal, work);
    } catch (error) {
      if (!signal.aborted) message.textContent = sentence(error.message);
    }
    await pause(document.hidden ? 500 : seconds * 1000);
  }
}

// follow calls show with each event of a stream, and opens that again when it breaks. It holds no
// connection for a hidden tab, since a browser has only six for all of its tabs.
async function follow(path, message, signal, show) {
  for (; !signal.aborted; await pause(500)) {
    if (document.hidden) continue;
    const hiding = new AbortController();
    document.addEventListener("visibilitychange", () => hiding.abort(), {signal: hiding.signal});
    try {
      for await (const value of events(path, AbortSignal.any([signal, hiding.signal]))) {
        message.textContent = "";
        show(value);
      }
    } catch (error) {
      if (error.isPassing) message.textContent = say("console.out_of_date");
      else if (error.name !== "AbortError") throw error;
    }
    hiding.abort();
  }
}

// latest returns a function that starts some work after a short wait, in place of any that it started before.
function latest(message, work) {
  let running;
  return () => {
    running?.abort();
    const {signal} = running = new AbortController();
    setTimeout(() => signal.aborted || attempt(message, () => work(signal)), 150);
  };
}
