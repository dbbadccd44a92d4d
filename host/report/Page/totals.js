// The parts of the page that cover the whole run.

function showTotals(run) {
  showHeader(run);
  showFigures(run);
  showNodes(run);
  const phases = phasesOf(run.chargeS, run.overheadS, run.harvestS, sum(run.lengthS));
  showBars("time", phases, longTime, "No time passed.");
  showBars("drops", ranked(Object.entries(run.drops)), count, "No bit was dropped.");
  showBars("unserved", ranked(unservedByReason(run)), count, "Every beacon had a slot for every source that asked.");
}

function showHeader(run) {
  document.title = `${run.title} · wpccn report`;
  byId("title").textContent = run.title;
  byId("subtitle").textContent = [
    `${counted(run.sources, "source")}, ${counted(run.nodes.length - run.sources, "relay")}`,
    `${run.hasRealRadios ? "hardware" : "paper"} profile`,
    ...run.algorithms,
    `${counted(run.blocks, "block")} in ${longTime(run.overheadS + sum(run.lengthS))}`,
  ].join(" · ");
}

function showFigures(run) {
  const lengthsS = run.lengthS.filter((seconds) => seconds > 0);
  const droppedBits = sum(Object.values(run.drops));
  const relayedBits = sum(run.nodes.slice(run.sources).map((relay) => relay.forwardedBits));
  const figures = [
    ["Delivered", percent(run.deliveredBits, run.offeredBits),
      `${count(run.deliveredBits)} bits; ${count(droppedBits)} dropped, ${count(run.queuedBits)} queued`],
    lengthsS.length > 0
      ? ["Median block", time(median(lengthsS)),
        `mean ${time(sum(lengthsS) / lengthsS.length)}, longest ${time(lengthsS.at(-1))}`]
      : ["Median block", "–", "no block had a slot"],
    run.hasOptimum && run.comparedBlocks > 0
      ? ["Over the optimum", percent(run.excess), `in ${counted(run.comparedBlocks, "fully served block")}`]
      : ["Overhead", time(run.overheadS / run.blocks), "a block, before its harvest"],
    ["Through relays", percent(relayedBits, run.deliveredBits), "of the delivered bits"],
  ];
  byId("figures").replaceChildren(...figures.map(([name, value, detail]) => html(
    "div", {}, html("dt", {}, name), html("dd", { class: "value" }, value), html("dd", { class: "muted" }, detail))));
}

function showNodes(run) {
  const isRelay = (node) => node.id.startsWith("R");
  const energy = (joules) => withUnit(joules / run.blocks, "J");
  const mostBits = largest(run.nodes.map((node) => node.deliveredBits));
  const mostJ = largest(run.nodes.flatMap((node) => [node.harvestedJ, node.spentJ]));
  fillTable(byId("nodes"), [
    ["Node", "", (node) => nodeLabel(node.id, node.name)],
    ["Delivered bits", "number", (node) => count(node.deliveredBits)],
    ["", "graphic wide-only", (node) => track(isRelay(node) ? "relayed" : "direct", node.deliveredBits / mostBits)],
    ["Harvested", "number", (node) => energy(node.harvestedJ)],
    ["", "graphic wide-only", (node) => track("harvest", node.harvestedJ / mostJ)],
    ["Spent", "number", (node) => energy(node.spentJ)],
    ["", "graphic wide-only", (node) => track("control", node.spentJ / mostJ)],
    ["Had a slot", "number", (node) => percent(sum(node.slotsTo), run.blocks)],
    ["Sent to", "", usualRoutes],
    ...(unservedByReason(run).length > 0 ? [["Not served", "", unservedBlocks]] : []),
  ], run.nodes);
}

function usualRoutes(node) {
  const routes = node.slotsTo.map((slots, option) => [option === 0 ? "AP" : `R${option}`, slots]);
  const used = routes.filter(([, slots]) => slots > 0).sort((a, b) => b[1] - a[1]);
  const listed = used.slice(0, 3).map(([to, slots]) => `${to} ${percent(slots, sum(node.slotsTo))}`);
  return listed.join(", ") + (used.length > listed.length ? ", …" : "");
}

function unservedBlocks(node) {
  return Object.entries(node.unserved).map(([reason, blocks]) => `${reason} ${count(blocks)}`).join(", ");
}

function unservedByReason(run) {
  const requests = new Map();
  for (const [reason, blocks] of run.nodes.flatMap((node) => Object.entries(node.unserved))) {
    requests.set(reason, (requests.get(reason) ?? 0) + blocks);
  }
  return [...requests];
}

const ranked = (entries) => entries.sort((a, b) => b[1] - a[1]).map(([name, value]) => ["fault", name, value]);

/** Shows rows of class, name and value as shares of their sum. */
function showBars(id, rows, format, whenEmpty) {
  const total = sum(rows.map(([, , value]) => value));
  const bars = rows.map(([kind, name, value]) => html(
    "div", { class: "bar" },
    html("p", {}, html("span", {}, name),
      html("span", { class: "muted" }, `${format(value)} · ${percent(value, total)}`)),
    track(kind, value / total)));
  byId(id).replaceChildren(...(bars.length > 0 ? bars : [html("p", { class: "muted" }, whenEmpty)]));
}
