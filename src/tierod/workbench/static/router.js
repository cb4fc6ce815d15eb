let current = null;
let pendingMessage = null;
let shownHash = location.hash;

async function route() {
  const view = document.getElementById("view");
  const [, name, number, tab] = location.hash.split("/");
  const isSameBuilding = name === "building" && current?.number === number;
  if (!isSameBuilding && current?.isEdited && !confirm(say("Leave without saving?"))) {
    return history.replaceState(null, "", shownHash);
  }
  shownHash = location.hash;
  const other = new URL(location.href);
  other.searchParams.set("lang", lang === "en" ? "it" : "en");
  document.getElementById("language").href = other;
  if (isSameBuilding) return current.draw(tab);

  tell(...[pendingMessage].filter(Boolean));
  current?.leave?.();
  [current, pendingMessage] = [null, null];
  // Each view draws into a holder of its own, so that a slow one cannot cover the next.
  const holder = element("div", {}, element("progress", {}));
  view.replaceChildren(holder);
  view.focus({ preventScroll: true });
  if (name === "building") {
    current = Object.assign(new BuildingPage(holder, number), { tab });
    return current.reload();
  }
  const shown = await ({ import: importView, blank: blankChurchView }[name] ?? listView)(holder);
  if (holder.isConnected) current = shown;
}

addEventListener("hashchange", route);
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  tell(event.reason.message);
});
addEventListener("beforeunload", (event) => current?.isEdited && event.preventDefault());
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s" || !current?.save) return;
  event.preventDefault();
  current.save();
});
route();
