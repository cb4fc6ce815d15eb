// Collections, the bin, what can be undone, and the backups.
function undoButton(operation, text = say("Undo")) {
  return button(text, async () => {
    const counts = await api(`/operations/${operation}/undo`, { method: "POST" });
    goTo(
      location.hash,
      say(
        "Undone: {restored} restored, {reverted} put back as they were, {binned} moved to the bin.",
        counts,
      ),
      counts.kept && ` ${say("Kept, since they have been worked on: {kept}.", counts)}`,
    );
  });
}

function restoreButton(
  number,
  then = () => goTo(location.hash, say("It is back in the register.")),
) {
  return button(say("Restore"), () =>
    api(`/bin/${number}/restoration`, { method: "POST" }).then(then),
  );
}

async function historyView(view) {
  const [collections, { backups }] = await Promise.all([api("/collections"), api("/register")]);
  const filter = { text: "" };
  const bin = pagedTable(
    "/bin",
    filter,
    [say("Building"), say("Collection"), say("Deleted"), ""],
    binRow,
    say("The bin is empty."),
  );
  const oninput = ({ target }) => bin.draw(0, (filter.text = target.value));
  const log = pagedTable(
    "/operations",
    {},
    [say("Date"), say("What was done"), ""],
    operationRow,
    say("Nothing has been imported, deleted or merged yet."),
  );
  const occasions = {
    migration: say("Before a migration"),
    import: say("Before an import"),
    daily: say("Daily"),
  };
  const backupRows = backups.map(({ time, occasion, file }) => [
    when(time),
    known(occasions, occasion),
    file,
  ]);
  await Promise.all([bin.draw(), log.draw()]);
  const section = (id, title, ...parts) =>
    element("section", { id, class: "narrow" }, element("h2", {}, title), ...parts);
  view.replaceChildren(
    element("h1", {}, say("Bin and history")),
    section("operations", say("Imports, deletions and merges"), log.holder),
    section("collections", say("Collections"), ...collectionList(collections)),
    section(
      "bin",
      say("Bin"),
      labelled(say("Search by name or place"), element("input", { type: "search", oninput })),
      bin.holder,
    ),
    section(
      "backups",
      say("Backups"),
      element(
        "p",
        {},
        say(
          "To go back to one, stop tierod, rename the register, and put a copy of the backup in its place.",
        ),
      ),
      backups.length
        ? table([say("Date"), "", say("File")], backupRows, [0, 1, 2])
        : empty(say("There is no backup yet.")),
    ),
  );
}

function pagedTable(path, filter, headings, rowOf, nothing) {
  const holder = element("div", {});
  let [start, step] = [0, 0];
  const load = settled(async () => {
    const { rows, total } = await api(path, { ...filter, start });
    step = Math.max(step, rows.length);
    const turns = [
      start > 0 && button(say("Previous"), () => draw(start - step)),
      start + rows.length < total && button(say("Next"), () => draw(start + step)),
    ];
    holder.replaceChildren(
      rows.length
        ? table(headings, rows.map(rowOf), [...headings.keys()])
        : empty(filter.text ? say("Nothing matches.") : nothing),
      element("div", { class: "actions" }, ...turns.filter(Boolean)),
    );
  }, 30);
  const draw = (from = 0) => load((start = from));
  return { holder, draw };
}

function binRow(building) {
  const { number, collection, time, merged_into } = building;
  const into =
    merged_into &&
    element(
      "small",
      {},
      element("a", { href: `#/building/${merged_into}` }, say("Merged into another")),
    );
  return [nameAndPlace(building), collection ?? "", [when(time), into], restoreButton(number)];
}

function operationRow(operation) {
  const { number, time, kind, undone, counts, binned } = operation;
  const text = {
    import: () => `${say("Imported into {label}.", operation)} ${importCounts(counts)}`,
    undo_import: () => say("Undid an import into {label}.", operation),
    delete: () => say("Deleted {label}.", operation),
    delete_collection: () => say("Deleted the collection {label}.", operation),
    merge: () => say("Merged {label} into {into}.", operation),
    merge_collections: () => say("Merged the collection {label} into {into}.", operation),
  }[kind]();
  const isOpen = !undone && (binned > 0 || ["import", "merge_collections"].includes(kind));
  const inBin = binned > 1 && element("small", {}, say("In the bin: {binned}.", operation));
  return [
    when(time),
    [text, inBin],
    isOpen ? undoButton(number) : element("small", {}, say("Undone")),
  ];
}

function collectionList(collections) {
  if (!collections.length) return [empty(say("Each import makes or updates a collection."))];
  const shown = element("div", {});
  const row = ({ name, count, edited }) => {
    const remove = async () => {
      const { operation } = await api("/collections", { method: "DELETE", name });
      goTo(location.hash, say("{name} is in the bin.", { name }), undoButton(operation));
    };
    const targets = collections.map((other) => [
      other.name,
      other.name === name ? say("itself, to join its doubles") : other.name,
    ]);
    const choose = (target) =>
      target ? collectionMerge(shown, name, target) : shown.replaceChildren();
    const merge = select([["", say("Merge into…")], ...targets], "", choose, {
      "aria-label": say("Merge into…"),
    });
    return [
      name,
      decimals(count, 0),
      decimals(edited, 0),
      [merge, " ", button(say("Move to the bin"), remove)],
    ];
  };
  return [
    table([say("Collection"), say("Buildings"), say("Worked on"), ""], collections.map(row), [0]),
    shown,
  ];
}

async function collectionMerge(place, source, target) {
  const { total, pairs } = await api("/collections/merge", { source, target });
  const apart = new Set();
  const row = ({ kept, other, metres, clashes, needs_a_person }) => {
    const onchange = ({ target: tick }) =>
      tick.checked ? apart.delete(other.number) : apart.add(other.number);
    return [
      needs_a_person
        ? ""
        : element("input", { type: "checkbox", checked: "", onchange, "aria-label": other.name }),
      nameAndPlace(other),
      nameAndPlace(kept),
      distance(metres),
      needs_a_person
        ? element(
            "a",
            { href: `#/building/${kept.number}/merge` },
            say("Both have a building file: merge them one by one."),
          )
        : fieldNames(clashes),
    ];
  };
  const merge = async () => {
    const { operation } = await api("/collections/merge", {
      body: { source, target, apart: [...apart] },
    });
    goTo(
      location.hash,
      say("Merged the collection {label} into {into}.", { label: source, into: target }),
      undoButton(operation),
    );
  };
  place.replaceChildren(
    element(
      "fieldset",
      { class: "doubt" },
      element("legend", {}, `${source} → ${target}`),
      element(
        "p",
        {},
        say(
          "Buildings found twice: {total}. Each ticked pair becomes one, and all the others end in {target}.",
          { total, target },
        ),
      ),
      total
        ? table(
            ["", say("Goes to the bin"), say("Kept"), say("Distance"), say("They differ in")],
            pairs.map(row),
            [0, 1, 2, 4],
          )
        : null,
      cutShort(pairs.length, total),
      element("div", { class: "actions" }, button(say("Merge"), merge, "primary")),
    ),
  );
}
