// Merging a building with its double, and deleting it. Both can be undone.
function mergeTab(page) {
  if (!page.number) return empty(say("It enters the register when you save it."));
  const [found, shown] = [element("div", {}), element("div", {})];
  const text = element("input", {
    type: "search",
    value: page.stored.record.name,
    oninput: () => search(),
  });
  const search = settled(async () => {
    const { rows } = await api("/buildings", { text: text.value, sort: "name" });
    const others = rows.filter(({ number }) => number !== page.number).slice(0, 10);
    const row = ({ number, name, municipality, typology }) => [
      nameAndPlace({ name, place: municipality }),
      choiceOf(typology),
      button(say("Compare"), () => compare(number)),
    ];
    found.replaceChildren(
      others.length
        ? table([say("Building"), say("Type"), ""], others.map(row), [0, 1, 2])
        : empty(say("Nothing matches.")),
    );
  });
  async function compare(other) {
    if (!(await page.save())) return;
    const pair = await api(`/buildings/${page.number}/merge`, { other });
    const merge = (kept, gone) => async () => {
      const { operation } = await api(`/buildings/${kept}/merge`, { body: { other: gone } });
      goTo(
        `#/building/${kept}`,
        say("The two are now one building. The other is in the bin."),
        undoButton(operation),
      );
    };
    shown.replaceChildren(
      pairTable(pair),
      pair.clashes.length
        ? notice(
            say(
              "They differ in: {fields}. There the one that you keep stands; the other's stays with it in the bin.",
              { fields: fieldNames(pair.clashes) },
            ),
          )
        : "",
      element(
        "div",
        { class: "actions" },
        button(say("Merge, keeping this one"), merge(page.number, other), "primary"),
        button(say("Merge, keeping the other"), merge(other, page.number)),
      ),
    );
  }
  async function remove() {
    if (!(await page.save())) return;
    const { operation } = await api(`/buildings/${page.number}`, { method: "DELETE" });
    goTo("#/", say("{name} is in the bin.", page.stored.record), undoButton(operation));
  }
  search();
  return element(
    "div",
    { class: "narrow" },
    element("h2", {}, say("Merge with another building")),
    element(
      "p",
      {},
      say(
        "The one that you keep gains the other's photographs, inspections, gauges and history, and whatever it lacks.",
      ),
    ),
    labelled(say("Search by name or place"), text),
    found,
    shown,
    element("h2", {}, say("Delete")),
    element(
      "p",
      {},
      say("It goes to the bin with all that it holds, and can be restored from there."),
    ),
    button(say("Move to the bin"), remove),
  );
}

function pairTable({ kept, other, metres }) {
  const both = (show) => [kept, other].map(show);
  const counts = ["photographs", "inspections", "gauges", "works_of_art"];
  return table(
    ["", say("This one"), say("The other")],
    [
      [say("Name"), ...both(nameAndPlace)],
      [say("Distance"), "", distance(metres)],
      [say("Building file"), ...both(({ has_file }) => choiceOf(has_file ? "yes" : "no"))],
      ...counts.map((key) => [labelOf(key), ...both((one) => String(one[key]))]),
    ],
    [0, 1, 2],
  );
}
