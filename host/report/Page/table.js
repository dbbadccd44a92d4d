// Tables that can be long. They show their most telling rows, and a button that says how many there are.

const FEW_ROWS = 8;
const unfolded = new Set();

/**
 * Puts a table into the element `id`. Folded, it keeps the rows of highest `weight`, which `kind` names, in their
 * order. `detail` may give a row a line of text beneath it.
 */
function showTable(id, columns, rows, weight, kind, detail = () => "") {
  const canFold = rows.length > FEW_ROWS + 2;
  const isFolded = canFold && !unfolded.has(id);
  const kept = new Set(rows.toSorted((a, b) => weight(b) - weight(a)).slice(0, isFolded ? FEW_ROWS : undefined));
  const shown = rows.filter((row) => kept.has(row));

  const table = html("table");
  fillTable(table, columns, shown);
  [...table.tBodies[0].rows].forEach((line, i) => {
    const text = detail(shown[i]);
    if (text) line.after(html("tr", { class: "detail" }, html("td", { colspan: columns.length }, text)));
  });

  const button = html("button", { class: "more", "aria-expanded": !isFolded },
    isFolded ? `These are the ${FEW_ROWS} ${kind}. Show all ${rows.length}` : "Show fewer");
  button.onclick = () => {
    if (!unfolded.delete(id)) unfolded.add(id);
    showTable(id, columns, rows, weight, kind, detail);
    byId(id).querySelector("button").focus({ preventScroll: isFolded });
  };
  byId(id).replaceChildren(rows.length > 0 ? table : "", canFold ? button : "");
}
