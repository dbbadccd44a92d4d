// One block: its phases to scale, and then its slots, magnified, since the harvest dwarfs them.

const STATUS_WORDS = new Map([
  [null, "No beacon was sent."],
  ["budgetSpent", "The solver stopped at its budget."],
  ["timeLimit", "The solver stopped at its time limit."],
  ["invalidNetwork", "The reports were beyond the solver's range."],
]);

function showTimeline(run, block) {
  const optimum = `${block.optimumS > 0 ? "optimum" : "best found"} ${time(Math.abs(block.optimumS))}`;
  byId("block-facts").textContent = [
    `Cycle ${time(block.cycleS)}`,
    block.totalUs > 0 ? `schedule ${time(block.totalUs / 1e6)}` : "no slots",
    block.optimumS !== 0 && optimum,
    `${counted(block.deliveredBits, "bit")} delivered, ${count(block.queuedBits)} queued`,
    `starts at ${count(Math.floor(block.startMs / 1e3))}.${String(block.startMs % 1e3).padStart(3, "0")}\u00a0s`,
  ].filter(Boolean).join(" · ");
  showCause(run, block);
  showFaults(block);
  showPhases(block);
  showSlots(run, block);
  showEnergies(block);
}

/** Says what the block's time went on, and who asked for it. */
function showCause(run, block) {
  const who = (id) => html("strong", {}, nodeLabel(id, run.nameOf.get(id)));
  const setter = block.nodes[block.setter];
  const harvest = time(block.harvestUs / 1e6);
  const longest = block.slots.toSorted((a, b) => b.durationUs - a.durationUs)[0];
  const isSteady = block.steadyChargeUs !== null;
  const parts = [isSteady ? "A steady block: one pulse, a short beacon and the slots. " : ""];
  if (longest && block.totalUs > 2 * block.harvestUs) {
    parts.push("The slots outlast the harvest, and the longest is that of ", who(longest.from),
      `: ${time(longest.durationUs / 1e6)}. `);
  }
  if (setter) {
    const usualW = run.nodes[block.setter].harvestedJ / run.transmitterOnS;
    parts.push(who(setter.id), ` sets the harvest of ${harvest}: it needs ${joules(setter.needS * block.setterW)} `
      + `and gathers ${withUnit(block.setterW, "W")}`
      + (usualW > 0 ? `, against its mean of ${withUnit(usualW, "W")}. ` : ". "));
  } else if (block.harvestUs > block.steadyChargeUs + 1000 * isSteady) {
    parts.push(`No sender needs these ${harvest} of harvest now: they top up the stores. `);
  } else if (longest && !isSteady) {
    parts.push("There is no harvest: the senders use what they have stored. ");
  }
  if (isSteady) parts.push(`${time(block.steadyChargeUs / 1e6)} of the pulse stands in for the charge. `);
  for (const [us, phase] of [[block.restUs, "the AP's rest"], [block.chargeUs, "the charge for the control frames"]]) {
    if (us / 1e6 > block.cycleS / 2) parts.push(`Most of the cycle, ${longTime(us / 1e6)}, is ${phase}. `);
  }
  if (block.heldUs > 0) parts.push(`The duty limit held this block back for ${longTime(block.heldUs / 1e6)}.`);
  byId("block-cause").replaceChildren(...parts);
}

function showPhases(block) {
  const { restUs, chargeUs, overheadUs, harvestUs, totalUs } = block;
  const phases = phasesOf(...[restUs, chargeUs, overheadUs, harvestUs, totalUs].map((us) => us / 1e6));
  const wholeS = sum(phases.map(([, , seconds]) => seconds));
  const setter = block.nodes[block.setter];
  const label = (name, seconds) => [
    name === "slots" && block.steadyChargeUs !== null && "beacon and",
    name, time(seconds), name === "harvest" && setter && `for ${setter.id}`,
  ].filter(Boolean).join(" ");
  byId("block-phases").replaceChildren(
    html("div", { class: "stack" },
      ...phases.map(([kind, , seconds]) => html("span", { class: kind, style: `flex: ${(100 * seconds) / wholeS}` }))),
    html("ul", { class: "legend" },
      ...phases.map(([kind, name, seconds]) => html("li", { class: kind }, label(name, seconds)))));
}

function showSlots(run, block) {
  const spanUs = block.totalUs - block.harvestUs;
  const setterId = block.nodes[block.setter]?.id;
  showTable("slots", [
    ["From", "", (slot) => markedLabel(slot.from, run.nameOf.get(slot.from), slot.from === setterId)],
    ["To", "", (slot) => slot.to],
    ["After the harvest", "graphic",
      (slot) => track(slot.kind, slot.durationUs / spanUs, (slot.startUs - block.harvestUs) / spanUs)],
    ["Length", "number", (slot) => time(slot.durationUs / 1e6)],
    ["Power", "number", (slot) => withUnit(slot.powerW, "W")],
    ["Bits", "number", (slot) => count(slot.bits)],
    ["Rate", "number wide-only", (slot) => withUnit(slot.rateBps, "bit/s")],
  ], block.slots, (slot) => (slot.from === setterId ? Infinity : slot.durationUs), "longest slots");
}

function showEnergies(block) {
  const energy = (heading, key) =>
    (block[key].length > 0 ? [[heading, "number", (node) => joules(node[key])]] : []);
  showTable("energies", [
    ["Node", "", (node) => markedLabel(node.id, node.name, node.setsHarvest)],
    ["Harvest needed", "graphic", (node) => track("harvest", (1e6 * node.needS) / Math.max(1, block.harvestUs))],
    ...energy("Harvested", "harvestedJ"),
    ...energy("Spent", "spentJ"),
    ...energy("Stored", "leftJ"),
  ], block.nodes, (node) => (node.setsHarvest ? Infinity : node.needS), "neediest nodes");
}

/** The node that sets the harvest has the map's ring. */
function markedLabel(id, name, setsHarvest) {
  const label = nodeLabel(id, name);
  if (setsHarvest) fill(label, { class: "setter", title: `${id} sets the harvest` }, []);
  return label;
}

function showFaults(block) {
  const grouped = (textOf) => [...Map.groupBy(block.nodes.filter(textOf), textOf)]
    .map(([text, nodes]) => `${nodes.map((node) => node.id).join(", ")} ${text}.`);
  const lines = [
    STATUS_WORDS.get(block.status),
    ...grouped((node) => node.drops && `dropped ${bitsBy(node.drops)}`),
    block.drops && !block.dropsOf && `Dropped: ${bitsBy(block.drops)}.`,
    ...grouped((node) => node.unserved && shortage(node)),
    block.faults && `Faults: ${faultsOf(block.faults).join(", ")}.`,
  ];
  byId("block-faults").replaceChildren(...lines.filter(Boolean).map((line) => html("li", {}, line)));
}
