// The parts of the page that cover the whole run.

function showTotals(run) {
  showHeader(run);
  showFigures(run);
  const phases = phasesOf(run.restS, run.chargeS, run.overheadS, run.harvestS, run.scheduleS);
  showBars("time", phases, longTime, "No time passed.");
  showBars("drops", ranked(Object.entries(run.drops)), count, "No bit was dropped.");
  showBars("unserved", ranked(unservedByReason(run)), count, "No beacon left out a source that had bits to send.");
  if (run.blocksWithoutBeacon > 0) {
    const text = `${counted(run.blocksWithoutBeacon, "block")} had no beacon, and so served nobody.`;
    byId("unserved").append(html("p", { class: "note" }, text));
  }
  const faults = faultsOf(run.faults).map((text) => html("p", {}, text));
  byId("faults").replaceChildren(...faults);
  byId("faults").parentNode.hidden = faults.length === 0;
}

function showHeader(run) {
  document.title = `${run.title} · wpccn report`;
  byId("title").textContent = run.title;
  byId("subtitle").textContent = [
    `${counted(run.sources, "source")}, ${counted(run.nodes.length - run.sources, "relay")}`,
    `${run.hasRealRadios ? "hardware" : "paper"} profile`,
    ...run.algorithms,
    `${counted(run.blocks, "block")} in ${longTime(run.seconds)}`,
    ...(run.steadyBlocks > 0 ? [`${count(run.steadyBlocks)} steady`] : []),
  ].join(" · ");
  const notes = [
    run.isCut && "The log's last line was cut short, and is left out.",
    run.inheritedBits > 0 && `These lines are a selection: ${counted(run.inheritedBits, "bit")} offered outside it `
      + "waited at the sources, and count as offered here.",
    !run.isDetailed && "This log is of version 0.1.0, which recorded neither latency nor each node's offers and drops.",
  ].filter(Boolean);
  Object.assign(byId("log-note"), { textContent: notes.join(" "), hidden: notes.length === 0 });
}

function showFigures(run) {
  const lengthsS = run.lengthS.filter((seconds) => seconds > 0);
  const { latencyS } = run;
  const worstCycle = blockLink(run, run.cycleS.indexOf(largest(run.cycleS)), longTime(run.worstCycleS));
  const figures = [
    ["Delivered", percent(run.deliveredBits, run.offeredBits + (run.inheritedBits ?? 0)),
      `${count(run.deliveredBits)} bits, ${percent(run.relayedBits, run.deliveredBits)} through relays; `
      + `${count(run.droppedBits)} dropped, ${count(run.queuedBits)} queued`],
    latencyS
      ? ["Median latency", time(latencyS.median), `99% within ${time(latencyS.p99)}, worst ${time(latencyS.worst)}; `
        + `${THREE_DIGITS.format(run.readingsPerS)} readings a second`]
      : ["Median latency", "–", run.isDetailed ? "no reading arrived" : "not in this log"],
    ["Mean cycle", longTime(run.meanCycleS), "from block to block; longest ", worstCycle],
    lengthsS.length > 0
      ? ["Median schedule", time(median(lengthsS)),
        `harvest and slots; mean ${time(run.scheduleS / run.blocksWithBeacon)}, longest `,
        blockLink(run, run.longestIndex, time(run.worstScheduleS))]
      : ["Median schedule", "–", "no block had a slot"],
    ["Transmitter on", percent(run.transmitterShare), `${longTime(run.transmitterOnS)} of ${longTime(run.seconds)}`,
      run.heldBlocks > 0 ? `; the duty limit held back ${counted(run.heldBlocks, "block")}` : ""],
    comparison(run),
  ];
  fillFigures(figures);
}

function comparison(run) {
  if (!run.hasOptimum || run.comparedBlocks === 0) {
    return ["Overhead", time(run.overheadS / run.blocks), "a block, for the charge and the control frames"];
  }
  const blocks = `in ${counted(run.comparedBlocks, "fully served block")}`;
  return run.excess >= 0
    ? ["Over the optimum", percent(run.excess), blocks]
    : ["Of the optimum's length", percent(1 + run.excess), blocks];
}

const blockLink = (run, index, text) => html("a", { href: `#block=${run.numbers[index]}` }, text);

function unservedByReason(run) {
  const requests = new Map();
  for (const [reason, blocks] of run.nodes.slice(0, run.sources).flatMap((node) => Object.entries(node.unserved))) {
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
