// Loads the run, and keeps the chart, the timeline, the map and the address on the same block.

async function start() {
  const run = await loadRun();
  const field = byId("block-number");
  const chart = new Chart(run, choose);
  let block, chosenId;

  function drawMap(id = chosenId) {
    chosenId = id;
    if (block) showMap(run, block, chosenId, drawMap);
  }

  async function choose(wanted, { keepAddress = false } = {}) {
    const index = clamp(wanted, 0, run.blocks - 1);
    chart.choose(index);
    const loaded = await loadBlock(run, index);
    if (index !== chart.chosen) return;
    block = loaded;
    field.value = run.numbers[index];
    complain("");
    byId("previous").disabled = index === 0;
    byId("next").disabled = index === run.blocks - 1;
    showTimeline(run, block);
    drawMap();
    byId("block").dataset.shown = run.numbers[index];
    if (!keepAddress) history.replaceState(null, "", `#block=${run.numbers[index]}`);
  }

  function complain(text) {
    field.setAttribute("aria-invalid", text !== "");
    Object.assign(byId("block-error"), { textContent: text, hidden: text === "" });
  }

  function explainMissing(number) {
    const [first, last] = [-largest(run.numbers.map((n) => -n)), largest(run.numbers)];
    const held = last - first + 1 === run.blocks ? "blocks" : `${count(run.blocks)} of the blocks`;
    complain(`${number ? `There is no block ${number}` : "Enter a block's number"}: `
      + `this log has ${held} ${first} to ${last}.`);
  }

  /** The block that the address names, or else the first that had slots. */
  async function followAddress() {
    const number = /^#block=(.+)$/.exec(location.hash)?.[1];
    const index = run.numbers.indexOf(Number(number));
    await choose(index >= 0 ? index : run.lengthS.findIndex((seconds) => seconds > 0), { keepAddress: true });
    if (number && index < 0) explainMissing(number);
  }

  /** After the last drop comes the first again. */
  function nextDrop() {
    const later = run.dropped.indexOf(1, chart.chosen + 1);
    choose(later >= 0 ? later : run.dropped.indexOf(1));
  }

  field.onchange = () => {
    const index = run.numbers.indexOf(field.valueAsNumber);
    if (index >= 0) choose(index);
    else explainMissing(field.value);
  };
  byId("previous").onclick = () => choose(chart.chosen - 1);
  byId("next").onclick = () => choose(chart.chosen + 1);
  byId("longest").onclick = () => choose(run.longestIndex);
  Object.assign(byId("next-drop"), { onclick: nextDrop, hidden: !run.dropped.includes(1) });
  addEventListener("keydown", ({ key, target, altKey, ctrlKey, metaKey }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (step && target !== field && !(altKey || ctrlKey || metaKey)) choose(chart.chosen + step);
  });
  addEventListener("hashchange", followAddress);
  addEventListener("click", ({ target }) => target.closest("a") && byId("block").scrollIntoView());

  showTotals(run);
  showNodes(run);
  await followAddress();
  new ResizeObserver(() => drawMap()).observe(byId("map-frame"));
  document.querySelector("main").removeAttribute("aria-busy");
}

start().catch((error) => {
  Object.assign(byId("failure"), { hidden: false, textContent: `This browser cannot show the report: ${error}` });
  throw error;
});
