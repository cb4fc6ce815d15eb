const setup = readJson("setup");
const address = new URL(location.href);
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

function url(path, parameters = {}) {
  return `/api${path}?${new URLSearchParams({ ...parameters, lang, token: address.searchParams.get("token") })}`;
}

async function api(path, { method, body, ...parameters } = {}) {
  const isJson = body !== undefined && !(body instanceof File);
  const response = await fetch(url(path, parameters), {
    method: method ?? (body ? "POST" : "GET"),
    body: isJson ? JSON.stringify(body) : body,
    headers: isJson ? { "Content-Type": "application/json" } : {},
  }).catch(() => {
    throw new Error(say("The workbench does not answer. Is tierod still running?"));
  });
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw Object.assign(new Error(answer.error), { status: response.status });
  return answer;
}

const upload = (file) => api("/uploads", { body: file, name: file.name });

// Fetched first, so that a refusal shows as a message and not as a broken file.
function downloadButton(text, path) {
  return button(text, async ({ target }) => {
    target.disabled = true;
    try {
      const response = await fetch(url(path));
      if (!response.ok) throw new Error((await response.json()).error);
      const name = response.headers
        .get("Content-Disposition")
        .match(/filename\*?=(?:utf-8''|")([^"]+)/i)[1];
      const href = URL.createObjectURL(await response.blob());
      element("a", { href, download: decodeURIComponent(name) }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } finally {
      target.disabled = false;
    }
  });
}

function tell(...parts) {
  const close = button(say("Close"), () => tell());
  document
    .getElementById("message")
    .replaceChildren(...(parts.length ? [notice(...parts, close)] : []));
}

// Shows a task's progress in `place`. Gives its end, or null if it was cancelled.
async function follow({ task }, place) {
  const [bar, stage] = [element("progress", { max: 1 }), element("span", {})];
  place.replaceChildren(
    bar,
    stage,
    button(say("Cancel"), () => api(`/tasks/${task}`, { method: "DELETE" })),
  );
  try {
    for (;;) {
      const now = await api(`/tasks/${task}`);
      if (now.state === "failed") throw new Error(now.error);
      if (now.state !== "running") return now.state === "done" ? now : null;
      [bar.value, stage.textContent] = [now.done, now.stage];
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
  } finally {
    place.replaceChildren();
  }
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
    element(tag, { class: words.includes(i) ? undefined : "number" }, ...[content].flat());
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
