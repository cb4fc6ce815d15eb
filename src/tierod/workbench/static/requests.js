// Each start of the server has a new token. A page opened with it hands it to those left open.
function shareToken() {
  const token = new URL(location.href).searchParams.get("token");
  try {
    localStorage.setItem("address", JSON.stringify({ register: setup.register, token }));
  } catch {
    // Without storage, pages left open have to be opened again.
  }
}

function takeNewToken({ key, newValue }) {
  const { register, token } = (key === "address" && JSON.parse(newValue)) || {};
  if (register !== setup.register) return;
  const here = new URL(location.href);
  here.searchParams.set("token", token);
  history.replaceState(null, "", here);
  dispatchEvent(new Event("reconnect"));
}

function url(path, parameters = {}) {
  const token = new URL(location.href).searchParams.get("token");
  return `/api${path}?${new URLSearchParams({ ...parameters, lang, token })}`;
}

async function request(path, { method, body, ...parameters } = {}) {
  const isJson = body !== undefined && !(body instanceof File);
  const response = await fetch(url(path, parameters), {
    method: method ?? (body ? "POST" : "GET"),
    body: isJson ? JSON.stringify(body) : body,
    headers: isJson ? { "Content-Type": "application/json" } : {},
  }).catch(() => {
    throw new Error(say("tierod does not answer: start it again. What you have typed is kept."));
  });
  if (response.ok) return response;
  const { error, kind } =
    response.status === 401
      ? {
          error: say(
            "tierod has been started again: open the address that it printed. What you have typed is kept.",
          ),
        }
      : await response.json().catch(() => ({ error: response.statusText }));
  throw Object.assign(new Error(error), { status: response.status, kind });
}

const api = async (path, options) => (await request(path, options)).json();

const discardUpload = ({ upload }) =>
  api(`/uploads/${upload}`, { method: "DELETE" }).catch(() => {});

// Hands the upload to `use`, and then frees its space.
async function withUpload(file, use, path = "/uploads") {
  const uploaded = await api(path, { body: file, name: file.name });
  try {
    return await use(uploaded);
  } finally {
    discardUpload(uploaded);
  }
}

const upload = (file) => api("/uploads", { body: file, name: file.name });

// Fetched first, so that a refusal shows as a message and not as a broken file.
function downloadButton(text, path, parameters, style) {
  return button(
    text,
    async ({ target }) => {
      target.disabled = true;
      try {
        const response = await request(path, parameters);
        const name = response.headers
          .get("Content-Disposition")
          .match(/filename\*?=(?:utf-8''|")([^"]+)/i)[1];
        const href = URL.createObjectURL(await response.blob());
        element("a", { href, download: decodeURIComponent(name) }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
      } finally {
        target.disabled = false;
      }
    },
    style,
  );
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
