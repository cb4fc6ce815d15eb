const VIEWS = { import: importView, history: historyView, blank: blankChurchView };
let current = null;

async function route({ type } = {}) {
  const [, name, number, tab] = location.hash.split("/");
  const isSameBuilding = name === "building" && current?.place === `#/building/${number}`;
  if (isSameBuilding && current.record && type !== "redraw" && !pendingMessage.length)
    return current.draw(tab);
  if (current?.typing?.isSafe === false && !confirm(say("Leave without saving?")))
    return history.replaceState(null, "", `${current.place}/${current.tab}`);

  tell(...pendingMessage);
  current?.leave?.();
  [current, pendingMessage] = [null, []];
  // Each view draws into a holder of its own, so that a slow one cannot cover the next.
  const [view, holder] = [
    document.getElementById("view"),
    element("div", {}, element("progress", {})),
  ];
  view.replaceChildren(holder);
  view.focus({ preventScroll: true });
  showRegisterNotices();
  try {
    if (name === "building") {
      if (!/^(new|[1-9]\d{0,14})$/.test(number))
        throw new Error(say("The register has no building {number}.", { number }));
      current = new BuildingPage(holder, Number(number) || 0, tab);
      return await current.open();
    }
    const shown = await (Object.hasOwn(VIEWS, name) ? VIEWS[name] : listView)(holder);
    if (holder.isConnected) current = shown;
  } catch (error) {
    const again = button(say("Try again"), () => goTo(location.hash));
    holder.replaceChildren(
      notice(error.message, " ", error.kind === "binned" ? restoreButton(number) : again),
      current?.offers ?? "",
    );
  }
}

async function showRegisterNotices() {
  const { notices } = await api("/register").catch(() => ({ notices: [] }));
  document
    .getElementById("register-notices")
    .replaceChildren(...notices.map((text) => notice(text)));
}

document.getElementById("language").addEventListener("click", (event) => {
  event.preventDefault();
  const other = new URL(location.href);
  other.searchParams.set("lang", lang === "en" ? "it" : "en");
  location.assign(other);
});
addEventListener("hashchange", route);
addEventListener("redraw", route);
addEventListener("storage", takeNewToken);
addEventListener("reconnect", () => {
  tell();
  if (!current?.record) return goTo(location.hash);
  current.typing.send();
});
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  tell(event.reason.message);
});
addEventListener(
  "beforeunload",
  (event) => current?.typing?.isSafe === false && event.preventDefault(),
);
// Another window may have taken this one's typing up meanwhile.
addEventListener("pagehide", () => current?.keepTyping?.());
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s" || !current?.save) return;
  event.preventDefault();
  current.save();
});
shareToken();
route();
