// A sortable, searchable table that keeps only one page of its rows in the document.
// A column is {label, values, numeric, cell(row), smallestFirst}; a row is an index into values.
class DataTable {
  static PAGE = 100;

  constructor(container, { columns, searched, words, onPick, onFilter }) {
    Object.assign(this, { columns, searched, words, onPick, onFilter });
    this.order = this.rows = Array.from(columns[0].values.keys());
    this.start = 0;

    this.search = element("input", {
      type: "search",
      placeholder: words.search,
      "aria-label": words.search,
      oninput: () => this.filter(),
    });
    this.position = element("span", { "aria-live": "polite" });
    this.previous = element("button", { onclick: () => this.turn(-1) }, words.previous);
    this.next = element("button", { onclick: () => this.turn(1) }, words.next);
    this.headings = columns.map((column, i) =>
      element(
        "th",
        { scope: "col", class: column.numeric ? "number" : undefined },
        element("button", { onclick: () => this.sort(i) }, column.label),
      ),
    );
    this.body = element("tbody", {});
    const head = element("thead", {}, element("tr", {}, ...this.headings));
    this.scroller = element("div", { class: "scroller" }, element("table", {}, head, this.body));
    if (this.order.length > 10 || onPick) {
      container.append(
        element("div", { class: "toolbar" }, this.search, this.position, this.previous, this.next),
      );
    }
    container.append(this.scroller);
    this.draw();
  }

  sort(index) {
    const { values, numeric, smallestFirst } = this.columns[index];
    const before = this.headings[index].getAttribute("aria-sort");
    const ascending = before ? before === "descending" : !numeric || smallestFirst;
    for (const heading of this.headings) heading.removeAttribute("aria-sort");
    this.headings[index].setAttribute("aria-sort", ascending ? "ascending" : "descending");

    const compare = numeric ? (a, b) => a - b : new Intl.Collator(undefined, { numeric: true }).compare;
    this.order = this.order.toSorted((a, b) => {
      if (values[a] === null || values[b] === null) return (values[a] === null) - (values[b] === null);
      return (ascending ? 1 : -1) * compare(values[a], values[b]) || a - b;
    });
    this.filter();
  }

  filter() {
    const terms = plain(this.search.value).split(/\s+/).filter(Boolean);
    if (terms.length) {
      this.texts ??= this.searched[0].map((_, row) =>
        plain(this.searched.map((values) => values[row] ?? "").join(" ")),
      );
    }
    this.rows = this.order.filter((row) => terms.every((term) => this.texts[row].includes(term)));
    this.start = 0;
    this.draw();
    this.onFilter?.(terms.length ? this.rows : null);
  }

  turn(pages) {
    this.start += pages * DataTable.PAGE;
    this.draw();
  }

  // Marks a row, and turns to its page if the search lets it through.
  select(row) {
    this.selected = row;
    const place = this.rows.indexOf(row);
    const start = place - (place % DataTable.PAGE);
    if (place >= 0 && start !== this.start) {
      this.start = start;
      this.draw();
    }
    this.mark();
    const line = place < 0 ? null : this.body.children[place - start];
    const { scrollTop, clientHeight } = this.scroller;
    if (line && (line.offsetTop < scrollTop + 50 || line.offsetTop > scrollTop + clientHeight - 30)) {
      this.scroller.scrollTop = line.offsetTop - clientHeight / 2;
    }
  }

  mark() {
    [...this.body.children].forEach((line, i) =>
      line.setAttribute("aria-current", this.rows.length > 0 && this.rows[this.start + i] === this.selected),
    );
  }

  draw() {
    const page = this.rows.slice(this.start, this.start + DataTable.PAGE);
    const end = this.start + page.length;
    const count = (n) => showNumber(n, { style: "count" });
    this.body.replaceChildren(...page.map((row) => this.line(row)));
    if (!page.length) {
      const cell = element("td", { colspan: this.columns.length, class: "empty" }, this.words.nothing);
      this.body.append(element("tr", {}, cell));
    }
    const shown = page.length ? `${count(this.start + 1)}–${count(end)}` : "0";
    this.position.textContent = `${shown} ${this.words.of} ${count(this.rows.length)}`;
    this.previous.disabled = this.start === 0;
    this.next.disabled = end >= this.rows.length;
    this.scroller.scrollTop = 0;
    this.mark();
  }

  line(row) {
    const picking = this.onPick && {
      tabindex: 0,
      onclick: () => this.onPick(row),
      onkeydown: (event) => event.key === "Enter" && this.onPick(row),
    };
    const cells = this.columns.map((column) =>
      element("td", { class: column.numeric ? "number" : undefined }, ...[column.cell(row)].flat()),
    );
    return element("tr", picking || {}, ...cells);
  }
}
