// Strings among the children become text nodes, so users' text is never parsed as markup.
function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children.filter((child) => child !== null && child !== undefined));
  return node;
}

function readJson(id) {
  return JSON.parse(document.getElementById(id).textContent);
}

// Text for matching, with no case or accents.
function plain(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ς", "σ");
}

function showNumber(value, { style, digits }) {
  if (value === null) return "–";
  const locale = document.documentElement.lang;
  if (style === "significant") return value.toLocaleString(locale, { maximumSignificantDigits: digits });
  const whole = style === "count" && (value >= 100 || Number.isInteger(value));
  return value.toLocaleString(locale, {
    style: style === "percent" ? "percent" : "decimal",
    minimumFractionDigits: whole ? 0 : digits,
    maximumFractionDigits: whole ? 0 : digits,
  });
}
