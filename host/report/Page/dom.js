// The page's building blocks. Text only ever becomes a text node, so nothing in a log can turn into markup.

const byId = (id) => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(byId("map").namespaceURI, tag), attributes, children);

/** A bar that covers a share of its track, in the colour of `kind`. */
function track(kind, share, startShare = 0) {
  const style = `left: min(${100 * startShare}%, 100% - 2px); width: ${100 * share}%`;
  return html("div", { class: "track" }, share > 0 ? html("span", { class: kind, style }) : "");
}

/** Fills a table. A column is its heading, its class, and a function from a row to its cell. */
function fillTable(table, columns, rows) {
  const line = (tag, content) =>
    html("tr", {}, ...columns.map((column) => html(tag, { class: column[1] }, content(column))));
  table.replaceChildren(
    html("thead", {}, line("th", ([heading]) => heading)),
    html("tbody", {}, ...rows.map((row) => line("td", ([, , cell]) => cell(row)))));
}

/** Fills the page's head. A figure is its name, its value, and what stands under them. */
function fillFigures(figures) {
  byId("figures").replaceChildren(...figures.map(([name, value, ...details]) => html(
    "div", {}, html("dt", {}, name), html("dd", { class: "value" }, value),
    html("dd", { class: "muted" }, ...details))));
}

/** A node's number, and the name that its owner gave it. */
function nodeLabel(id, name) {
  return html("span", { title: name ?? id }, id, name ? html("bdi", { class: "muted" }, "\u00a0", name) : "");
}
