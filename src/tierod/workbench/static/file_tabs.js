// The tabs that edit the building file, each beside its result and its drawing.
const COMMON_KEYS = [
  "rules",
  "nominal_life",
  "use_class",
  "importance",
  "use",
  "confidence_factor",
  "site",
];

// What holds a form's LV1 model: the file, or one of its parts.
const level1Of = (data, kind) =>
  [data, ...[data.parts ?? []].flat()].find((holder) => holder?.lv1?.[kind]);

function newFile({ name, lon, lat, survey = {} }) {
  const place = lon === undefined ? {} : { lon, lat };
  return {
    format: setup.schema.properties.format.default,
    name,
    site: { ...place, ...(survey.soil ? { soil: survey.soil } : {}) },
    confidence_factor: 1.35,
  };
}

// A text for the forms to work on, where the building has none yet.
async function ensureFile(page) {
  await page.settle();
  if (page.record.file?.trim()) return;
  const data = newFile({ ...page.record, name: page.record.name ?? say("New building") });
  page.record.file = (await api("/previews/text", { body: { data } })).text;
}

function livePanel(page, focus, onLine) {
  const panel = element("aside", { class: "live", "aria-live": "polite" });
  const refresh = settled(async () => {
    const { edits } = page;
    const found = await api("/previews/file", { body: { ...page.fileState(), ...focus() } });
    if (edits === page.edits) page.showMarks(found);
    const fault = ({ line, message }) =>
      element(
        "li",
        {},
        ...(line && onLine
          ? [button(say("Line {line}", { line }), () => onLine(line), "quiet"), " "]
          : []),
        message,
      );
    const [verdict, ...details] = reportBlocks(found.blocks ?? []);
    const isDraft = found.forms.some((form) => page.record.drafts?.includes(form));
    if (found.examples.length || isDraft)
      verdict?.prepend(badge(found.examples.length ? MARKS.example : MARKS.draft));
    panel.replaceChildren(
      ...[
        found.church_index !== null &&
          element(
            "p",
            { class: "index" },
            `${say("Church index")} i`,
            element("sub", {}, "v"),
            " ",
            element("output", {}, decimals(found.church_index, 3)),
          ),
        found.errors.length && element("ul", { class: "notice" }, ...found.errors.map(fault)),
        verdict,
        found.drawing && element("img", { src: found.drawing, alt: say("Drawing") }),
        ...details,
      ].filter(Boolean),
    );
  });
  return { panel, refresh, changed: inTurn(() => page.changed(), refresh) };
}

async function modelTab(page, kind) {
  await page.settle();
  const { record } = page;
  const found = record.file?.trim()
    ? await api("/previews/form", { body: page.fileState() })
    : { data: {}, forms: [] };
  if (!found.data)
    return notice(say("The building file cannot be read. Mend it in its own tab first."));
  if (!found.forms.includes(kind)) return formOpening(page, kind);
  const [{ text, data }, isLevel2] = [found, kind === "mechanisms"];
  if (!(isLevel2 ? Array.isArray(data.lv2) : level1Of(data, kind)))
    return notice(say("The building file cannot be read. Mend it in its own tab first."));
  let mechanism = 0;
  const live = livePanel(page, () => ({ focus: isLevel2 ? "lv2" : "lv1", form: kind, mechanism }));
  const followNames = photographLinks(record, "mechanism", isLevel2 ? data.lv2 : []);
  function changed() {
    if (found.doubled_items.length)
      record.doubled_items = [...(record.doubled_items ?? []), ...found.doubled_items.splice(0)];
    page.form = { text, data };
    followNames();
    live.changed();
  }
  const forms = new Forms(setup.schema, changed, () => Object.keys(data.masonry ?? {}));
  const common = forms.fields(setup.schema, data, [
    ...COMMON_KEYS,
    ...(kind === "church" ? [] : ["masonry"]),
    ...(isLevel2 ? ["structure"] : []),
  ]);
  const own = isLevel2
    ? forms.fields(setup.schema, data, ["lv2"])
    : kind === "church"
      ? churchForm(level1Of(data, kind).lv1.church, changed, (key) =>
          photographStrip(page, "mechanism", key),
        )
      : forms.fields(
          { $ref: kind === "tower" ? "Tower" : "Palace" },
          level1Of(data, kind).lv1[kind],
        );
  for (const item of own.querySelectorAll("[data-key=lv2]"))
    item.append(photographStrip(page, "mechanism", data.lv2[item.dataset.index].name ?? "") ?? "");
  own.addEventListener("focusin", ({ target }) => {
    const index = Number(target.closest("[data-key=lv2]")?.dataset.index ?? mechanism);
    if (index !== mechanism) live.refresh((mechanism = index));
  });
  const site = element(
    "details",
    { class: "site", open: data.site?.soil || data.site?.spectrum ? undefined : "" },
    element("summary", {}, say("Site, rules and masonry")),
    common,
  );
  live.refresh();
  return element(
    "div",
    { class: "editor" },
    element(
      "div",
      {},
      finishBar(page, [kind], live.changed),
      site,
      own,
      button(say("Remove this form"), () => removeForm(page, kind, found), "quiet"),
    ),
    live.panel,
  );
}

// A form that the file does not hold yet. It joins those that the file does hold.
function formOpening(page, kind) {
  async function begin({ target }) {
    target.disabled = true;
    await startForm(page, kind, kind).finally(() => (target.disabled = false));
    await page.draw();
    page.body.querySelector("summary")?.focus();
  }
  const advice =
    kind === "church"
      ? say("Tick the mechanisms that can occur, and score each.")
      : say("The form starts from an example. Replace its sizes with your own.");
  return element(
    "div",
    {},
    empty(advice),
    element("div", { class: "actions centred" }, button(say("Start this form"), begin, "primary")),
  );
}

async function startForm(page, form, example) {
  await ensureFile(page);
  const { text, data } = await api("/previews/form", { body: page.fileState() });
  if (!data)
    throw new Error(say("The building file cannot be read. Mend it in its own tab first."));
  const { masonry, lv1, lv2, levels, walls, floors } = structuredClone(
    setup.examples[example] ?? { lv1: { church: {} } },
  );
  if (masonry) data.masonry = { ...masonry, ...data.masonry };
  if (lv1) data.lv1 = { ...data.lv1, ...lv1 };
  if (lv2) data.lv2 = lv2;
  if (walls) {
    // Format 1 has the walls under lv3.
    const drawn = { levels, walls, floors };
    Object.assign(data, Number(data.format) > 1 ? drawn : { lv3: drawn });
  }
  markAsDraft(page.record, form);
  page.form = { text, data };
  page.changed();
  await page.settle();
}

// It is saved first, so that Versions has it.
async function removeForm(page, kind, { text, data }) {
  if (!(await page.save())) return;
  const holder = kind === "mechanisms" ? null : level1Of(data, kind);
  if (holder) delete holder.lv1[kind];
  else delete data.lv2;
  if (holder && !Object.keys(holder.lv1).length) delete holder.lv1;
  page.record.drafts = page.record.drafts?.filter((form) => form !== kind);
  page.form = { text, data };
  page.changed();
  await page.draw();
  tell(say("The form is removed. Versions still has it."));
}

async function fileTab(page) {
  await page.settle();
  const { record } = page;
  const write = (value) => live.changed((record.file = value));
  const text = element("textarea", {
    class: "source",
    spellcheck: "false",
    wrap: "off",
    "aria-label": say("Building file"),
    oninput: () => write(text.value),
  });
  text.value = record.file ?? "";
  function selectLine(line) {
    const lines = text.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((length, other) => length + other.length + 1, 0);
    text.focus();
    text.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    text.scrollTop = ((line - 6) * text.scrollHeight) / lines.length;
  }
  const live = livePanel(page, () => ({ focus: "lv3" }), selectLine);
  async function addFrame() {
    text.readOnly = true;
    try {
      await ensureFile(page);
      const { forms } = await api("/previews/text", { body: page.fileState() });
      if (forms.includes("walls")) return tell(say("The file has walls already."));
      await startForm(page, "walls", "frame");
      write((text.value = record.file));
    } finally {
      text.readOnly = false;
    }
  }
  // What the file replaces is saved first, so that Versions has it.
  const chooser = fileChooser({ accept: ".yaml,.yml,.json" }, async ([file]) => {
    const opened = await withUpload(file, (body) => api("/texts", { body }));
    if (record.file?.trim() && !(await page.save())) return;
    write((text.value = opened.text));
  });
  if (text.value) live.refresh();
  else
    live.panel.append(
      empty(
        say("Type a building file, open one, or start from example walls. Its plan appears here."),
      ),
    );
  const actions = element(
    "div",
    { class: "actions" },
    button(say("Add example walls"), addFrame),
    labelled(say("Open a building file"), chooser),
  );
  return element(
    "div",
    { class: "editor" },
    element("div", {}, finishBar(page, ["file", "walls"], live.changed), actions, text),
    live.panel,
  );
}

async function resultsTab(page) {
  await page.settle();
  if (!page.record.file)
    return empty(say("Fill in a church, a tower, a palace, mechanisms or a building file first."));
  // The other tabs stay open for typing meanwhile, so its end changes nothing but this one.
  async function analyse() {
    if (!(await page.save())) return;
    await follow(await api(`/buildings/${page.number}/analysis`, { method: "POST" }), page.working);
    await page.refresh();
    if (page.tab === "results") await page.draw();
  }
  const { record, cautions } = page.stored;
  const results = page.record.file === record.file && page.stored.results;
  const endings = page.isEdited ? [] : results ? ["pdf", "docx", "html", "yaml"] : ["yaml"];
  const downloads = endings.map((ending) =>
    downloadButton(`.${ending}`, `/buildings/${page.number}/report.${ending}`),
  );
  return element(
    "div",
    {},
    element(
      "div",
      { class: "actions" },
      button(say("Analyse"), analyse, "primary"),
      element("span", {}, page.isEdited ? say("Analyse saves first.") : say("Download:")),
      ...downloads,
    ),
    ...(results
      ? [
          ...[
            ...cautions,
            ...(page.stored.results_are_old
              ? [say("An earlier release of tierod found these results. Analyse again.")]
              : []),
          ].map((text) => notice(text)),
          ...reportBlocks(results),
        ]
      : [empty(say("The building has not been analysed since its file last changed."))]),
  );
}
