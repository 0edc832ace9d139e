// Asking for the token.

let pendingToken;

// askForToken shows the form in place of all else, until it is sent. All who ask meanwhile share the answer.
function askForToken(lastWasWrong) {
  return pendingToken ??= new Promise(entered => {
    const form = document.getElementById("login");
    replace(form,
      html("h1", {}, say("console.login.title")),
      labelled(say("console.login.token"), html("input", {name: "token", type: "password", required: true, pattern: "[ -~]+", autocomplete: "off"})),
      note(say("console.login.hint")),
      fill(errorLine(), {}, [lastWasWrong && say("console.login.refused")]),
      html("button", {class: "primary"}, say("console.login.enter")));
    form.hidden = false;
    form.token.focus();
    form.addEventListener("submit", event => {
      event.preventDefault();
      sessionStorage.setItem("token", form.token.value.trim());
      form.replaceChildren();
      form.hidden = true;
      pendingToken = undefined;
      entered();
    }, {once: true});
  });
}
