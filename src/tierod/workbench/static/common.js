const setup = readJson("setup");
const lang = document.documentElement.lang;

function say(template, values = {}) {
  return (setup.catalogue[template] ?? template).replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

const known = (words, key) => (Object.hasOwn(words, key) ? words[key] : key);
const labelOf = (key) => known(setup.keys, key);
const choiceOf = (word) => known(setup.choices, word ?? "");
const decimals = (value, digits = 2) => showNumber(value ?? null, { digits });
const colourOf = (damage) =>
  damage === null
    ? "#ccc"
    : setup.view.colours[setup.view.breaks.filter((limit) => damage >= limit).length];
const swatch = (damage) =>
  element("span", { class: "swatch", style: `background: ${colourOf(damage)}` });
// One handler out of several.
const inTurn =
  (...steps) =>
  () =>
    steps.forEach((step) => step());
const button = (text, onclick, style) =>
  element("button", { type: "button", onclick, class: style }, text);
const notice = (...parts) => element("p", { class: "notice" }, ...parts);
const empty = (...parts) => element("p", { class: "empty" }, ...parts);
const labelled = (text, control) =>
  element("label", { class: "field" }, element("span", {}, text), control);

const when = (time) =>
  new Date(time).toLocaleString(lang, { dateStyle: "medium", timeStyle: "short" });
const fieldNames = (keys) => keys.map(labelOf).join(", ");
const nameAndPlace = ({ name, place }) => [name, place && element("small", {}, place)];
const distance = (metres) =>
  metres === null
    ? "–"
    : metres < 1000
      ? `${decimals(metres, 0)} m`
      : `${decimals(metres / 1000, 1)} km`;

// Values that a browser's storage keeps for this register. It may be full, or turned off.
function shelf(kind) {
  const prefix = `${setup.register} `;
  const attempt = (action, otherwise) => {
    try {
      return action(window[kind]) ?? otherwise;
    } catch {
      return otherwise;
    }
  };
  return {
    get: (key) => attempt((storage) => JSON.parse(storage.getItem(prefix + key)), null),
    set: (key, value) =>
      attempt((storage) => storage.setItem(prefix + key, JSON.stringify(value)) ?? true, false),
    remove: (key) => attempt((storage) => storage.removeItem(prefix + key)),
    keys: (start) =>
      attempt(Object.keys, [])
        .filter((key) => key.startsWith(prefix + start))
        .map((key) => key.slice(prefix.length)),
  };
}
const [inBrowser, inTab] = [shelf("localStorage"), shelf("sessionStorage")];

function tell(...parts) {
  const close = button(say("Close"), () => tell());
  document
    .getElementById("message")
    .replaceChildren(...(parts.length ? [notice(...parts.filter(Boolean), close)] : []));
}

// Tells it on the next view.
let pendingMessage = [];
function goTo(hash, ...message) {
  pendingMessage = message;
  if (location.hash === hash) dispatchEvent(new Event("redraw"));
  else location.hash = hash;
}

// Runs `work` shortly after the last call, one run at a time. The call gives a promise of that run.
function settled(work, delay = 200) {
  let [latest, queue] = [0, Promise.resolve()];
  return () => {
    const turn = ++latest;
    const pause = new Promise((resolve) => setTimeout(resolve, delay));
    return (queue = Promise.allSettled([queue, pause]).then(() => turn === latest && work()));
  };
}

// The same file can be chosen twice running, as after a fault.
function fileChooser(attributes, take) {
  const onchange = ({ target }) => {
    const files = [...target.files];
    target.value = "";
    return files.length && take(files);
  };
  return element("input", { ...attributes, type: "file", onchange });
}

function select(options, value, onchange, attributes = {}) {
  const extra = value && !options.some(([key]) => key === value) ? [[value, value]] : [];
  const choices = [...options, ...extra].map(([key, text]) =>
    element("option", { value: key }, text),
  );
  const control = element(
    "select",
    { ...attributes, onchange: () => onchange(control.value) },
    ...choices,
  );
  control.value = value ?? "";
  return control;
}

const orBlank = (words, name = choiceOf, blank = "–") => [
  ["", blank],
  ...words.map((word) => [word, name(word)]),
];

function table(headings, rows, words = [0]) {
  const cell = (tag) => (content, i) =>
    element(
      tag,
      { class: words.includes(i) ? undefined : "number" },
      ...[content].flat().filter((part) => part !== false),
    );
  const head = element("thead", {}, element("tr", {}, ...headings.map(cell("th"))));
  const body = element(
    "tbody",
    {},
    ...rows.map((row) => element("tr", {}, ...row.map(cell("td")))),
  );
  return element("div", { class: "scroller" }, element("table", {}, head, body));
}

// The paragraphs and tables of a report.
function reportBlocks(blocks) {
  const rich = (spans) => spans.map(([text, place]) => (place ? element(place, {}, text) : text));
  return blocks.map((block) =>
    block.kind === "grid"
      ? table(
          block.headings.map(rich),
          block.rows.map((row) => row.map(rich)),
          block.words,
        )
      : element("p", { class: block.style }, ...rich(block.text)),
  );
}
