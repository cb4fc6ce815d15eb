const IMPORT_ROLES = [
  "id",
  "name",
  "municipality",
  "typology",
  "lon",
  "lat",
  "maintenance",
  "importance",
  "use",
  "value",
  "occupants",
];

// An import that is being prepared lasts through a reload, and its corrections through a restart.
function importView(view) {
  const [understood, restoring] = [element("div", {}), element("div", { class: "actions" })];
  const chooser = fileChooser({ accept: setup.inventories.join() }, ([file]) => take(file));
  const dropped = (event) => {
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  };
  const zone = element(
    "label",
    { class: "drop", ondragover: (event) => event.preventDefault(), ondrop: dropped },
    say(
      "Drop an inventory here, or choose one: CSV, Excel, GeoJSON, GeoPackage or a zipped shapefile.",
    ),
    chooser,
  );
  const archive = fileChooser({ accept: ".zip" }, async ([file]) => {
    restoring.replaceChildren(element("progress", {}));
    const restore = async (body) => follow(await api("/register", { body }), restoring);
    const ended = await withUpload(file, restore, "/uploads/export").finally(() =>
      restoring.replaceChildren(),
    );
    if (ended) goTo("#/");
  });
  async function take(file) {
    if (!file) return;
    understood.replaceChildren(element("progress", {}));
    const [collection, begun] = [file.name.replace(/\.\w+$/, ""), inBrowser.get("import")];
    try {
      const corrections =
        begun?.name === file.name
          ? begun.reading
          : { ...(await api("/imports/settings", { collection })), collection };
      importForm(understood, file.name, {
        columns: {},
        words: {},
        ...corrections,
        ...(await upload(file)),
      });
    } catch (error) {
      understood.replaceChildren(notice(error.message));
    }
  }
  view.replaceChildren(
    element("h1", {}, say("Import an inventory")),
    zone,
    understood,
    element("h2", {}, say("The whole register")),
    element(
      "p",
      {},
      say(
        "The export holds everything: buildings, versions, photographs, results, settings and the bin. It restores into an empty register.",
      ),
    ),
    element(
      "div",
      { class: "actions" },
      downloadButton(say("Export"), "/register.zip"),
      labelled(say("Restore"), archive),
    ),
    restoring,
  );
  const begun = inBrowser.get("import");
  if (begun) importForm(understood, begun.name, begun.reading);
}

function importForm(place, name, reading) {
  const [findings, planned, working] = ["", "plan", "actions"].map((style) =>
    element("div", { class: style }),
  );
  // A word stays in the form once it has been given a meaning, so that this can be changed.
  const unknownWords = new Map();
  let [decisions, asked] = [null, 0];
  const look = settled(async () => {
    const turn = asked;
    const found = await api("/imports/preview", { body: reading }).catch(({ message, kind }) => ({
      error:
        kind === "upload_gone"
          ? say("Choose {name} again. Your corrections are kept.", { name })
          : message,
    }));
    if (turn !== asked) return;
    const focused = document.activeElement.id;
    findings.replaceChildren(
      ...importFindings(found, reading, unknownWords, refresh).filter(Boolean),
    );
    document.getElementById(focused)?.focus();
    decisions =
      found.plan && new ImportDecisions(found.plan, (isDecided) => (start.disabled = !isDecided));
    planned.replaceChildren(...(decisions?.draw() ?? []));
  });
  function refresh() {
    inBrowser.set("import", { name, reading });
    start.disabled = true;
    asked++;
    return look();
  }
  const set = (key) => (value) => refresh((reading[key] = value || undefined));
  const text = (key, placeholder) =>
    element("input", {
      value: reading[key],
      placeholder,
      oninput: ({ target }) => set(key)(target.value),
    });
  async function run() {
    start.disabled = true;
    const ended = await api("/imports", { body: { ...reading, ...decisions.order() } })
      .then((started) => follow(started, working))
      .catch((error) => tell(error.message));
    if (!ended) return refresh();
    forget();
    const { rows } = await api("/operations");
    const own = rows.find(
      ({ kind, label }) => kind === "import" && label === (reading.collection ?? label),
    );
    goTo("#/", importCounts(ended.result), undoButton(own.number));
  }
  const start = button(say("Import"), run, "primary");
  function forget() {
    inBrowser.remove("import");
    place.replaceChildren();
    discardUpload(reading);
  }
  const collection = text("collection");
  collection.addEventListener("change", async () => {
    const earlier = await api("/imports/settings", { collection: collection.value });
    const [columns, words] = ["columns", "words"].map((key) => ({
      ...earlier[key],
      ...reading[key],
    }));
    const corrected = { ...earlier, ...reading, columns, words };
    const size = (value) => JSON.stringify(value).length;
    if (size(corrected) !== size(reading)) importForm(place, name, corrected);
  });
  const options = [
    labelled(say("Collection"), collection),
    labelled(
      say("Type of rows with none"),
      select(orBlank(setup.typologies), reading.typology, set("typology")),
    ),
    labelled(say("Coordinate system"), text("crs", "EPSG:25832")),
    labelled(
      say("Swap the axes"),
      select(
        [
          ["", choiceOf("no")],
          ["true", choiceOf("yes")],
        ],
        reading.swap_axes && "true",
        set("swap_axes"),
      ),
    ),
    labelled(say("Sheet or layer"), text("layer")),
    labelled(say("Encoding"), text("encoding", "cp1252")),
  ];
  const advice = element(
    "p",
    { class: "small" },
    say(
      "Importing under the same collection updates its buildings, and keeps what you have edited.",
    ),
  );
  place.replaceChildren(
    element("p", { class: "kicker" }, name),
    findings,
    element("div", { class: "fields" }, ...options),
    advice,
    planned,
    element(
      "div",
      { class: "actions" },
      start,
      button(say("Give up this import"), forget),
      working,
    ),
  );
  refresh();
}

function importFindings(found, reading, unknownWords, refresh) {
  const mapped = (kind, key) => (value) => refresh((reading[kind][key] = value));
  const roles = [...new Set([...IMPORT_ROLES, ...Object.keys(found.error ? {} : found.columns)])];
  const column = (role) =>
    labelled(
      labelOf(role),
      select(
        orBlank(found.headings, String),
        reading.columns[role] ?? found.columns[role]?.[0],
        mapped("columns", role),
        { id: `role-${role}` },
      ),
    );
  const meanings = {
    ...setup.answers,
    typology: [...setup.typologies, "not_a_building"],
    ...CATEGORIES,
  };
  for (const [role, words] of Object.entries(found.unknown ?? {})) {
    for (const [word, rows] of meanings[role] ? words : []) unknownWords.set(word, [role, rows]);
  }
  const word = ([text, [role, rows]], i) =>
    labelled(
      `${text} (${rows})`,
      select(
        orBlank(meanings[role]),
        reading.words[text],
        (value) => refresh(value ? (reading.words[text] = value) : delete reading.words[text]),
        { id: `word-${i}` },
      ),
    );
  const words = [...unknownWords];
  const types = found.types
    ?.map(([type, rows]) => `${choiceOf(type)} ${decimals(rows, 0)}`)
    .join(", ");
  return [
    element("h2", {}, say("How the inventory was read")),
    found.error
      ? notice(found.error)
      : element(
          "p",
          {},
          say("{rows} rows, {unplaced} with no position. Types: {types}.", { ...found, types }),
        ),
    ...(found.warnings ?? []).map((warning) => notice(warning)),
    found.sample &&
      table(
        ["name", "place", "typology", "lon", "lat"].map(labelOf),
        found.sample.map((row) => [
          row.name,
          row.place ?? "",
          choiceOf(row.typology),
          decimals(row.lon, 4),
          decimals(row.lat, 4),
        ]),
        [0, 1, 2],
      ),
    found.headings &&
      element(
        "fieldset",
        {},
        element("legend", {}, say("Columns")),
        element("div", { class: "fields" }, ...roles.map(column)),
      ),
    words.length &&
      element(
        "fieldset",
        {},
        element("legend", {}, say("Words that were not understood")),
        element("div", { class: "fields" }, ...words.map(word)),
      ),
  ];
}

const CATEGORIES = {
  importance: ["limited", "average", "elevated"],
  use: ["infrequent", "frequent", "very_frequent"],
};
