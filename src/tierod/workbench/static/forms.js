// Forms drawn from a JSON Schema. They write into `holder[key]`, as text, and then call `changed`.
class Forms {
  // Optional keys that are common enough to show at once.
  static USUAL = new Set(
    `lon lat soil topography ag type knowledge x y load thrust tie span rise piers storeys sectors openings
    masonry regular force diameter damage outcome inspector notes readings`.split(/\s+/),
  );

  constructor(schema, changed, masonries = () => []) {
    Object.assign(this, { definitions: schema.$defs, changed, masonries });
  }

  resolved(schema) {
    return schema.$ref
      ? { ...this.definitions[schema.$ref.split("/").pop()], default: schema.default }
      : schema;
  }

  set(holder, key, value) {
    if (value === "" || value === undefined) delete holder[key];
    else holder[key] = value;
    this.changed();
  }

  fields(schema, value, only) {
    const { properties, required = [] } = this.resolved(schema);
    const keys =
      only ??
      [...new Set([...required, ...Object.keys(properties)])].filter(
        (key) => !properties[key].const,
      );
    const isUsual = (key) => only || required.includes(key) || key in value || Forms.USUAL.has(key);
    const grid = (chosen) => {
      const drawn = chosen.map((key) => this.field(properties[key], value, key));
      const isGroup = (node) => Number(node.matches("fieldset, .wide"));
      return element(
        "div",
        { class: "fields" },
        ...drawn.toSorted((a, b) => isGroup(a) - isGroup(b)),
      );
    };
    const rest = keys.filter((key) => !isUsual(key));
    const more = rest.length
      ? element("details", {}, element("summary", {}, say("More")), grid(rest))
      : null;
    return element("div", {}, grid(keys.filter(isUsual)), more);
  }

  field(declared, holder, key, label = labelOf(key)) {
    const options = (declared.anyOf ?? [declared])
      .map((o) => this.resolved(o))
      .filter((o) => o.type !== "null");
    const value = holder[key];
    const fitting = options.find((o) =>
      typeof value === "object" ? o.type !== "number" : o.type === "number",
    );
    const schema = { default: declared.default, ...(fitting ?? options[0]) };
    const takesScalar = Array.isArray(schema.type) && typeof value !== "object";
    if (schema.type === "array") return this.list(schema, holder, key, label);
    if (schema.properties && !takesScalar) return this.group(schema, holder, key, label);
    if (schema.additionalProperties) return this.named(schema, holder, key, label);
    const unit = schema.unit
      ? ` (${{ degrees: "°", years: say("years") }[schema.unit] ?? schema.unit})`
      : "";
    const field = labelled(label + unit, this.control(schema, holder, key, options.length > 1));
    field.classList.toggle("wide", schema.maxLength > 1000);
    return field;
  }

  control(schema, holder, key, isMixed) {
    const [value, write] = [String(holder[key] ?? ""), (text) => this.set(holder, key, text)];
    const name = key === "outcome" ? (word) => choiceOf(`outcome ${word}`) : choiceOf;
    const blank = (word) => (word === undefined || word === null ? "–" : `(${word})`);
    if (schema.enum && !isMixed)
      return select(
        orBlank(schema.enum, name, blank(schema.default && name(schema.default))),
        value,
        write,
      );
    if (schema.type === "boolean") {
      const [yes, no] = [choiceOf("yes"), choiceOf("no")];
      return select(
        [
          ["", blank(schema.default ? yes : no)],
          ["true", yes],
          ["false", no],
        ],
        value,
        write,
      );
    }
    if (key === "masonry") return select(orBlank(this.masonries(), String), value, write);
    const control = element(schema.maxLength > 1000 ? "textarea" : "input", {
      type: schema.format === "date" ? "date" : undefined,
      placeholder:
        typeof schema.default === "number" ? schema.default.toLocaleString(lang) : undefined,
      oninput: () => write(control.value.trim()),
    });
    control.value = value;
    return control;
  }

  // A fieldset that draws itself anew when its structure changes.
  box(label, draw) {
    const box = element("fieldset", {});
    const fill = () =>
      box.replaceChildren(element("legend", {}, label), ...draw(redraw).filter(Boolean));
    const redraw = () => {
      fill();
      (
        box.querySelector(":scope > .item:last-of-type :is(input, select)") ??
        box.querySelector("input, select, button")
      )?.focus();
      this.changed();
    };
    fill();
    return box;
  }

  group(schema, holder, key, label) {
    return this.box(label, (redraw) =>
      holder[key]
        ? [
            this.fields(schema, holder[key]),
            button(say("Remove"), () => redraw(delete holder[key]), "quiet"),
          ]
        : [button(say("Add"), () => redraw((holder[key] = {})))],
    );
  }

  named(schema, holder, key, label) {
    const name = element("input", { "aria-label": say("Name"), placeholder: say("Name") });
    return this.box(label, (redraw) => [
      ...Object.keys(holder[key] ?? {}).map((own) =>
        this.group(this.resolved(schema.additionalProperties), holder[key], own, own),
      ),
      name,
      button(
        say("Add"),
        () => name.value && redraw((holder[key] = { [name.value]: {}, ...holder[key] })),
      ),
    ]);
  }

  list(schema, holder, key, label) {
    const item = this.resolved(schema.items ?? schema.prefixItems[0]);
    if (key in holder && !Array.isArray(holder[key])) holder[key] = [holder[key]];
    if (item.enum) return this.ticks(item.enum, holder, key, label);
    if (!item.properties && !item.oneOf) return this.numbers(item, holder, key, label);
    const entries = () => (holder[key] ??= []);
    const kinds = item.discriminator?.mapping;
    return this.box(label, (redraw) => [
      ...(holder[key] ?? []).map((entry, i) => {
        if (typeof entry !== "object") holder[key][i] = entry = { force: entry };
        const remove = button(say("Remove"), () => redraw(entries().splice(i, 1)), "quiet");
        const own = kinds ? { $ref: kinds[entry.kind] ?? Object.values(kinds)[0] } : item;
        const title = element("strong", {}, `${i + 1}. ${choiceOf(entry.kind)}`);
        return element(
          "div",
          { class: "item", "data-key": key, "data-index": i },
          title,
          remove,
          this.fields(own, entry),
        );
      }),
      kinds
        ? select(
            orBlank(Object.keys(kinds), choiceOf, say("Add")),
            "",
            (kind) =>
              redraw(
                entries().push({
                  name: `${choiceOf(kind)} ${entries().length + 1}`,
                  kind,
                  masonry: this.masonries()[0],
                }),
              ),
            { "aria-label": say("Add") },
          )
        : button(say("Add"), () => redraw(entries().push({}))),
    ]);
  }

  ticks(words, holder, key, label) {
    const toggle = (word) => {
      const now = holder[key] ?? [];
      this.set(
        holder,
        key,
        now.includes(word) ? now.filter((other) => other !== word) : [...now, word],
      );
    };
    const tick = (word) =>
      element("input", {
        type: "checkbox",
        checked: holder[key]?.includes(word) ? "" : undefined,
        onchange: () => toggle(word),
      });
    return this.box(label, () =>
      words.map((word) => element("label", { class: "tick" }, tick(word), choiceOf(word))),
    );
  }

  // Numbers with spaces between them, points with semicolons, and polygons with bars.
  numbers(item, holder, key, label) {
    const depth = (schema) =>
      schema.type === "array" ? 1 + depth(schema.items ?? schema.prefixItems[0]) : 0;
    const marks = [" ", "; ", " | "];
    const written = (value, level) =>
      level < 0 ? value : value.map((part) => written(part, level - 1)).join(marks[level]);
    const read = (text, level) =>
      level < 0
        ? text
        : text
            .split(level ? marks[level].trim() : /[\s;]+/)
            .map((part) => part.trim())
            .filter(Boolean)
            .map((part) => read(part, level - 1));
    const control = element("input", {
      placeholder: depth(item) ? "0 0; 1 0; 1 4" : "",
      oninput: () =>
        this.set(holder, key, control.value.trim() && read(control.value, depth(item))),
    });
    control.value = depth(item)
      ? written(holder[key] ?? [], depth(item))
      : (holder[key] ?? []).join("; ");
    return labelled(label, control);
  }
}
