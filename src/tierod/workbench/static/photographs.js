// A building's photographs. Each may belong to a mechanism or a gauge.
const thumbnail = ({ digest, caption }) =>
  element("img", {
    src: url(`/photographs/${digest}`),
    alt: caption ?? "",
    title: caption,
    loading: "lazy",
  });

// A broken file is named, and the others are added all the same.
async function addPhotographs(page, files, added) {
  const faults = [];
  for (const file of files) {
    try {
      if (page.record.photographs?.length >= setup.most_photographs)
        throw new Error(
          say("A building takes {most} photographs at most.", { most: setup.most_photographs }),
        );
      const entry = await withUpload(file, (body) => api("/photographs", { body }));
      const photographs = (page.record.photographs ??= []);
      if (photographs.some(({ original }) => original === entry.original))
        throw new Error(say("{name} is among the photographs already.", { name: file.name }));
      photographs.push(entry);
      page.changed();
      added();
    } catch ({ message }) {
      faults.push(message.includes(file.name) ? message : `${file.name}: ${message}`);
    }
  }
  if (faults.length) tell(faults.join("\n"));
}

function photographsBox(page, forms) {
  const { record } = page;
  const choices = {
    mechanism: [
      ["", "–"],
      ...page.found.mechanisms.map((name) => [name, name]),
      ...Object.entries(setup.church).map(([number, { key, name }]) => [key, `${number}. ${name}`]),
    ],
    gauge: orBlank((record.gauges ?? []).map(({ name }) => name).filter(Boolean), String),
  };
  const gallery = element("div", { class: "gallery" });
  const figure = (photograph) => {
    const link = (key, label) =>
      labelled(
        label,
        select(choices[key], photograph[key], (value) => forms.set(photograph, key, value)),
      );
    const remove = () => {
      record.photographs.splice(record.photographs.indexOf(photograph), 1);
      shown.remove();
      page.changed();
    };
    const shown = element(
      "figure",
      {},
      thumbnail(photograph),
      forms.field({ type: "string" }, photograph, "caption", say("Caption")),
      forms.field({ type: "string", format: "date" }, photograph, "date"),
      link("mechanism", say("Mechanism")),
      link("gauge", say("Crack gauge")),
      photograph.original
        ? downloadButton(
            say("Original"),
            `/originals/${photograph.original}`,
            { name: photograph.name ?? record.name },
            "quiet",
          )
        : element("small", {}, say("Only a small copy was kept.")),
      button(say("Remove"), remove, "quiet"),
    );
    return shown;
  };
  // Those already shown are left alone, since a caption may be being typed.
  const drawNew = () =>
    gallery.append(...(record.photographs ?? []).slice(gallery.children.length).map(figure));
  drawNew();
  return element(
    "fieldset",
    {},
    element("legend", {}, say("Photographs")),
    gallery,
    labelled(
      say("Add photographs"),
      fileChooser({ accept: ".jpg,.jpeg,.png", multiple: "" }, (files) =>
        addPhotographs(page, files, drawNew),
      ),
    ),
    element(
      "small",
      {},
      say("Each is kept as it came. The page and the report show a small copy."),
    ),
  );
}

// Those of one mechanism or gauge.
function photographStrip(page, key, name) {
  const own = (page.record.photographs ?? []).filter((photograph) => photograph[key] === name);
  return own.length ? element("div", { class: "strip" }, ...own.map(thumbnail)) : null;
}

// Gives a function that makes the photographs follow these gauges or mechanisms as they are renamed.
function photographLinks(record, key, items) {
  const linked = (item) =>
    (record.photographs ?? []).filter((one) => item.name && one[key] === item.name);
  const owners = items.map((item) => [item, linked(item)]);
  return () => {
    for (const [{ name }, photographs] of owners)
      for (const photograph of name ? photographs : []) photograph[key] = name;
  };
}
