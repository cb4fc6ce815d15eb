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

function newFile({ name, lon, lat, survey = {} }) {
  const place = lon === undefined ? {} : { lon, lat };
  return {
    format: 1,
    name,
    site: { ...place, ...(survey.soil ? { soil: survey.soil } : {}) },
    confidence_factor: 1.35,
  };
}

function livePanel(page, request, onLine) {
  const panel = element("aside", { class: "live", "aria-live": "polite" });
  const refresh = settled(async () => {
    const found = await api("/previews/file", { body: request() });
    page.setFile(found.text);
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
    panel.replaceChildren(
      ...[
        found.church_index !== null &&
          element(
            "p",
            { class: "index" },
            `${say("Vulnerability index")} `,
            element("output", {}, decimals(found.church_index, 3)),
          ),
        found.errors.length && element("ul", { class: "notice" }, ...found.errors.map(fault)),
        verdict,
        found.drawing && element("img", { src: found.drawing, alt: say("Drawing") }),
        ...details,
      ].filter(Boolean),
    );
  });
  return { panel, refresh, changed: () => page.changed(refresh()) };
}

async function modelTab(page, kind) {
  const { record } = page;
  const found = record.file
    ? await api("/previews/file", { body: { text: record.file } })
    : { data: newFile(record) };
  if (!found.data)
    return notice(say("The building file cannot be read. Mend it in its own tab first."));
  const { data } = found;
  const isLevel2 = kind === "mechanisms";
  let [mechanism, edited] = [0, false];
  const request = () => ({
    focus: isLevel2 ? "lv2" : "lv1",
    mechanism,
    ...(edited ? { data } : { text: record.file }),
  });
  const live = livePanel(page, request);
  const changed = () => live.changed((edited = true));
  const forms = new Forms(setup.schema, changed, () => Object.keys(data.masonry ?? {}));
  const holder = element("div", {});

  function begin() {
    const starter = structuredClone(setup.starters[kind]);
    if (starter.masonry) data.masonry = { ...starter.masonry, ...data.masonry };
    if (isLevel2) data.lv2 = starter.lv2.slice(0, 1);
    else data.lv1 = kind === "church" ? { church: {} } : starter.lv1;
    changed(draw());
    holder.querySelector("summary").focus();
  }

  function draw() {
    const common = forms.fields(setup.schema, data, [
      ...COMMON_KEYS,
      ...(kind === "church" ? [] : ["masonry"]),
      ...(isLevel2 ? ["structure"] : []),
    ]);
    const own = isLevel2
      ? forms.fields(setup.schema, data, ["lv2"])
      : kind === "church"
        ? churchForm(data.lv1.church, changed)
        : forms.fields({ $ref: kind === "tower" ? "Tower" : "Palace" }, data.lv1[kind]);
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
    holder.replaceChildren(
      element("div", { class: "editor" }, element("div", {}, site, own), live.panel),
    );
  }

  if (isLevel2 ? data.lv2?.length : data.lv1?.[kind]) {
    draw();
    live.refresh();
  } else {
    const advice =
      !isLevel2 && data.lv1
        ? say("A building has one LV1 model: this one would replace the other.")
        : kind === "church"
          ? say("Tick the mechanisms that can occur, and score each.")
          : say("The form starts from an example. Replace its sizes with your own.");
    holder.append(
      empty(advice),
      element(
        "div",
        { class: "actions centred" },
        button(say("Start this form"), begin, "primary"),
      ),
    );
  }
  return holder;
}

function fileTab(page) {
  const text = element("textarea", {
    class: "source",
    spellcheck: "false",
    wrap: "off",
    "aria-label": say("Building file"),
    oninput: () => live.changed(),
  });
  text.value = page.record.file ?? "";
  function goTo(line) {
    const lines = text.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((length, other) => length + other.length + 1, 0);
    text.focus();
    text.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    text.scrollTop = ((line - 6) * text.scrollHeight) / lines.length;
  }
  const live = livePanel(page, () => ({ text: text.value, focus: "lv3" }), goTo);
  async function addFrame() {
    const data = text.value.trim()
      ? (await api("/previews/file", { body: { text: text.value } })).data
      : newFile(page.record);
    if (!data || data.lv3) return;
    const { masonry, lv3 } = setup.starters.frame;
    const body = { data: { ...data, masonry: { ...masonry, ...data.masonry }, lv3 }, focus: "lv3" };
    text.value = (await api("/previews/file", { body })).text;
    live.changed();
  }
  const chooser = element("input", {
    type: "file",
    accept: ".yaml,.yml,.json",
    onchange: async () => {
      text.value = (await api("/texts", { body: await upload(chooser.files[0]) })).text;
      live.changed();
    },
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
  return element("div", { class: "editor" }, element("div", {}, actions, text), live.panel);
}

function resultsTab(page) {
  if (!page.record.file)
    return empty(say("Fill in a church, a tower, a palace, mechanisms or a building file first."));
  const working = element("div", { class: "actions" });
  const run = button(
    say("Analyse"),
    async () => {
      if (!(await page.save())) return;
      if (
        await follow(await api(`/buildings/${page.number}/analysis`, { method: "POST" }), working)
      )
        await page.reload();
    },
    "primary",
  );
  const results = !page.isEdited && page.stored.results;
  const endings = results ? ["pdf", "docx", "html", "yaml"] : ["yaml"];
  const downloads = endings.map((ending) =>
    downloadButton(`.${ending}`, `/buildings/${page.number}/report.${ending}`),
  );
  return element(
    "div",
    {},
    element(
      "div",
      { class: "actions" },
      run,
      working,
      element("span", {}, say("Download:")),
      ...downloads,
    ),
    ...(results
      ? reportBlocks(results)
      : [empty(say("The building has not been analysed since its file last changed."))]),
  );
}
