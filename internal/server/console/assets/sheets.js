// The page to print: an incident's orders in force, and the drivers' sheets.

async function showSheets({view, message, signal}, id) {
  const article = await patiently(message, signal, () => getArticle(incidentPath(id) + "/files/sheets.html", signal));
  replace(view, buttons(html("a", {class: "button", href: address({incident: id})}, say("console.published.back")), button(say("console.published.print"), () => print(), {class: "primary"})), article);
}
