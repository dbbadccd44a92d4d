// The log, as PageWriter stored it: an overview, and the blocks in chunks that are unpacked when they are shown.

async function unpack(id) {
  const text = atob(byId(id).textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
}

/** The fields are those of Overview.cs and LogTotals.cs. A block's index is its line, which may not be its number. */
async function loadRun() {
  const overview = await unpack("overview");
  const run = { ...overview, ...overview.totals };
  run.lengthS = Float64Array.from(run.totalUs, (us) => us / 1e6);
  run.cycleS = Float64Array.from(run.cycleUs, (us) => us / 1e6);
  run.bestS = Float64Array.from(run.optimumS, Math.abs);
  run.hasOptimum = !run.hasRealRadios && run.bestS.some((seconds) => seconds > 0);
  run.keepsEnergy = run.nodes.some((node) => node.leastStoredJ !== null);
  run.longestIndex = run.lengthS.indexOf(largest(run.lengthS));
  run.nameOf = new Map(run.nodes.map((node) => [node.id, node.name]));
  return run;
}

let openChunk = {};

/** The fields are those of BlockDetail.cs. */
async function loadBlock(run, index) {
  const id = `blocks-${Math.floor(index / run.blocksPerChunk)}`;
  if (openChunk.id !== id) openChunk = { id, blocks: unpack(id) };
  const block = (await openChunk.blocks)[index % run.blocksPerChunk];
  const slots = block.slots.map(([from, to, startUs, durationUs, centiDbm, bits, rateBps]) => ({
    from, to, startUs, durationUs, bits,
    powerW: 10 ** (centiDbm / 1000 - 3),
    rateBps: rateBps || (1e6 * bits) / Math.max(1, durationUs),
    kind: to === "AP" ? "direct" : "relayed",
  }));
  const nodes = run.nodes.map(({ id, name }, n) => ({
    id, name,
    needS: block.needS[n], harvestedJ: block.harvestedJ[n], spentJ: block.spentJ[n], leftJ: block.leftJ[n],
    setsHarvest: n === block.setter,
    slot: slots.find((slot) => slot.from === id),
    unserved: block.unserved[id],
    drops: block.dropsOf?.[id],
  }));
  return {
    ...block, slots, nodes,
    totalUs: run.totalUs[index], cycleS: run.cycleS[index], optimumS: run.hasOptimum ? run.optimumS[index] : 0,
  };
}

/** A span's phases, each as its class, its name and its length. */
function phasesOf(restS, chargeS, overheadS, harvestS, totalS) {
  return [
    ["rest", "rest", restS],
    ["charge", "charge", chargeS],
    ["control", "control", overheadS - chargeS],
    ["harvest", "harvest", harvestS],
    ["direct", "slots", totalS - harvestS],
  ].filter(([, , seconds]) => seconds > 0);
}

/** Counts by reason, as "150 bits (queue full), 50 bits (node off)". */
const byReason = (noun) => (counts) =>
  Object.entries(counts).map(([reason, value]) => `${counted(value, noun)} (${reason})`).join(", ");
const [bitsBy, blocksBy] = [byReason("bit"), byReason("block")];

const faultsOf = (counts) => Object.entries(counts).map(([name, value]) => `${name}: ${count(value)}`);
const isRelay = (node) => node.id.startsWith("R");
const shortage = (node) => `${isRelay(node) ? "left sources out" : "not served"}: ${node.unserved}`;
