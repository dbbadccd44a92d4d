// Each node over the whole run. The fields are those of NodeTotals.cs.

function showNodes(run) {
  const label = (node) => nodeLabel(node.id, node.name);
  const own = (cell) => (node) => (isRelay(node) ? "" : cell(node) ?? "–");
  const known = (value, format) => (value === null ? null : format(value));
  const dropped = ({ id, droppedBits }) =>
    (droppedBits > 0 ? blockLink(run, run.firstDropOf[id], count(droppedBits)) : known(droppedBits, count));
  const unserved = (node) => sum(Object.values(node.unserved));
  showTable("nodes", [
    ["Node", "", label],
    ["Offered", "number", own((node) => known(node.offeredBits, count))],
    ["Delivered", "number", own((node) => count(node.deliveredBits))],
    ["Dropped", "number", own(dropped)],
    ["Not served", "number", (node) => count(unserved(node))],
    ["Worst latency", "number wide-only", own((node) => known(node.worstLatencyS, time))],
  ], run.nodes, (node) => node.droppedBits + unserved(node) / run.blocks, "that fared worst", (node) => [
    node.droppedBits > 0 && `Dropped ${bitsBy(node.drops)}.`,
    unserved(node) > 0 && `${isRelay(node) ? "Left sources out" : "Not served"} in ${blocksBy(node.unserved)}.`,
    isRelay(node) && `Forwarded ${counted(node.forwardedBits, "bit")}.`,
  ].filter(Boolean).join(" "));

  const sets = (node) => run.harvestsSetBy[node.id] ?? 0;
  showTable("supplies", [
    ["Node", "", label],
    ["Harvested", "number", (node) => joules(node.harvestedJ / run.blocks)],
    ["Spent", "number", (node) => joules(node.spentJ / run.blocks)],
    ...(run.keepsEnergy ? [["Least stored", "number", (node) => joules(node.leastStoredJ)]] : []),
    ["Sets harvest", "number", (node) => percent(sets(node), run.blocks)],
  ], run.nodes, sets, "that most often set the harvest", usualRoutes);
}

function usualRoutes(node) {
  const routes = node.slotsTo.map((slots, option) => [option === 0 ? "AP" : `R${option}`, slots]);
  const used = routes.filter(([, slots]) => slots > 0).sort((a, b) => b[1] - a[1]);
  const listed = used.slice(0, 3).map(([to, slots]) => `${to} ${percent(slots, sum(node.slotsTo))}`);
  return used.length === 0 ? "Never sent" : `Sent to ${listed.join(", ")}${used.length > 3 ? ", …" : ""}`;
}
