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

function importView(view) {
  const [understood, restoring] = [element("div", {}), element("div", { class: "actions" })];
  const chooser = element("input", {
    type: "file",
    accept: setup.inventories.join(),
    onchange: () => take(chooser.files[0]),
  });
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
  const archive = element("input", {
    type: "file",
    accept: ".zip",
    onchange: async () => {
      if (await follow(await api("/register", { body: await upload(archive.files[0]) }), restoring))
        location.hash = "#/";
    },
  });
  async function take(file) {
    if (!file) return;
    understood.replaceChildren(element("progress", {}));
    const collection = file.name.replace(/\.\w+$/, "");
    const earlier = await api("/imports/settings", { collection });
    importForm(understood, {
      ...(await upload(file)),
      columns: {},
      words: {},
      ...earlier,
      collection,
    });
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
        "The export holds a GeoPackage, the building files and the photographs. It restores into an empty register.",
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
}

function importForm(place, reading) {
  const [findings, working] = [element("div", {}), element("div", { class: "actions" })];
  // A word stays in the form once it has been given a meaning, so that this can be changed.
  const unknownWords = new Map();
  const refresh = settled(async () => {
    const found = await api("/imports/preview", { body: reading }).catch((error) => ({
      error: error.message,
    }));
    const focused = document.activeElement.id;
    findings.replaceChildren(
      ...importFindings(found, reading, unknownWords, refresh).filter(Boolean),
    );
    document.getElementById(focused)?.focus();
    start.disabled = Boolean(found.error);
  });
  const set = (key) => (value) => refresh((reading[key] = value || undefined));
  const text = (key, placeholder) =>
    element("input", {
      value: reading[key],
      placeholder,
      onchange: ({ target }) => set(key)(target.value),
    });
  const start = button(
    say("Import"),
    async () => {
      const ended = await follow(await api("/imports", { body: reading }), working);
      if (!ended) return;
      pendingMessage = say(
        "Added {added}, updated {updated}, unchanged {unchanged}.",
        ended.result,
      );
      location.hash = "#/";
    },
    "primary",
  );
  start.disabled = true;
  const collection = text("collection");
  collection.addEventListener("change", async () => {
    const earlier = await api("/imports/settings", { collection: collection.value });
    if (Object.keys(earlier).length) importForm(place, { ...reading, ...earlier });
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
    findings,
    element("div", { class: "fields" }, ...options),
    advice,
    element("div", { class: "actions" }, start, working),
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
