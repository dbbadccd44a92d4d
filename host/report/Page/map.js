// The cell from above: one block's links, over those of the whole run.

const MAP_PADDING = 30;
const LETTER_PX = 6.6;
const SCALE_BAR_PX = 12;

/** `chosenId` is the node that the user last picked, and `onChoose` is told of the one nearest to a tap. */
function showMap(run, block, chosenId, onChoose) {
  const { width, height } = byId("map-frame").getBoundingClientRect();
  const isPlaced = run.nodes.every((node) => node.at);
  const stations = isPlaced ? placedStations(run) : schematicStations(run);
  const pxPerM = fitStations(stations, width, height - SCALE_BAR_PX);
  const at = new Map(stations.map((station) => [station.id, station]));
  const isCrowded = run.nodes.length > 24;
  const size = isCrowded ? 4 : 6;
  for (const node of block.nodes) {
    const isTroubled = node.unserved || node.drops;
    const rings = [node.setsHarvest && "harvest", isTroubled && "fault", node.id === chosenId && "ap"];
    Object.assign(at.get(node.id), { hasSlot: Boolean(node.slot), rings: rings.filter(Boolean) });
  }

  byId("map").onclick = (event) => {
    const frame = byId("map-frame").getBoundingClientRect();
    const distance = ({ id }) =>
      Math.hypot(frame.x + at.get(id).x - event.clientX, frame.y + at.get(id).y - event.clientY);
    onChoose(block.nodes.toSorted((a, b) => distance(a) - distance(b))[0]?.id);
  };
  describeNode(block.nodes.find((node) => node.id === chosenId));
  byId("map-note").hidden = isPlaced;
  byId("map").replaceChildren(
    svg("g", { class: "usual" }, ...run.nodes.flatMap((node) => usualLinks(run, node, at))),
    ...block.slots.filter((slot) => at.has(slot.from) && at.has(slot.to)).map((slot) =>
      link(at.get(slot.from), at.get(slot.to), { class: slot.kind, "stroke-width": isCrowded ? 1.25 : 2.25 })),
    ...stations.map((station) => symbol(station, size)),
    ...stations.flatMap(({ x, y, rings = [] }) =>
      rings.map((kind, i) => svg("circle", { class: `ring ${kind}`, cx: x, cy: y, r: size + 3.5 + 3 * i }))),
    ...labels(stations, width, height - SCALE_BAR_PX),
    isPlaced ? scaleBar(pxPerM, width, height) : "");
}

function describeNode(node) {
  if (!node) return byId("map-node").replaceChildren(html("span", { class: "muted" }, "Tap a node to see its block."));
  const facts = [
    node.slot ? `sends ${counted(node.slot.bits, "bit")} to ${node.slot.to}` : "has no slot",
    node.unserved && shortage(node),
    node.drops && `drops ${bitsBy(node.drops)}`,
    node.setsHarvest && "sets the harvest",
    node.harvestedJ !== undefined && `harvests ${joules(node.harvestedJ)}`,
    node.spentJ !== undefined && `spends ${joules(node.spentJ)}`,
    node.leftJ !== undefined && `keeps ${joules(node.leftJ)}`,
  ];
  byId("map-node").replaceChildren(nodeLabel(node.id, node.name), ` ${facts.filter(Boolean).join(" · ")}`);
}

/** An AP that is far from all the nodes is drawn nearer, or they would shrink to one dot. */
function placedStations(run) {
  const stations = run.nodes.map(({ id, name, at }) => ({ id, name, xM: at.xM, yM: at.yM }));
  if (run.powerTransmitter) stations.push({ id: "Power", ...run.powerTransmitter });
  const [xM, yM] = ["xM", "yM"].map((axis) => sum(stations.map((station) => station[axis])) / stations.length);
  const radiusM = largest(stations.map((station) => Math.hypot(station.xM - xM, station.yM - yM)));
  const distanceM = Math.hypot(xM, yM);
  const pull = radiusM > 0 && distanceM > 8 * radiusM ? 1 - (3 * radiusM) / distanceM : 0;
  const name = pull > 0 ? `(${withUnit(distanceM, "m")} away)` : null;
  return [{ id: "AP", name, xM: pull * xM || 0, yM: pull * yM || 0 }, ...stations];
}

function schematicStations(run) {
  const arc = (nodes, radius) => nodes.map(({ id, name }, i) => {
    const angle = 1.8 * (0.5 - (i + 0.5) / nodes.length);
    return { id, name, xM: 1.3 * radius * Math.cos(angle), yM: radius * Math.sin(angle) };
  });
  const [sources, relays] = [run.nodes.slice(0, run.sources), run.nodes.slice(run.sources)];
  return [{ id: "AP", xM: 0, yM: 0 }, ...arc(sources, 2), ...arc(relays, 1.1)];
}

/** Gives each station its x and y in pixels, north up, and returns the scale. */
function fitStations(stations, width, height) {
  const [[west, east], [south, north]] = ["xM", "yM"].map((axis) =>
    [-largest(stations.map((station) => -station[axis])), largest(stations.map((station) => station[axis]))]);
  const [roomX, roomY] = [Math.max(1, width - 3 * MAP_PADDING), Math.max(1, height - 1.5 * MAP_PADDING)];
  const pxPerM = Math.min(roomX / (east - west), roomY / (north - south), 1e4);
  for (const station of stations) {
    station.x = width / 2 + (station.xM - (west + east) / 2) * pxPerM;
    station.y = height / 2 - (station.yM - (south + north) / 2) * pxPerM;
  }
  return pxPerM;
}

const link = (from, to, attributes) => svg("line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y, ...attributes });

/** The more often a link was chosen, the stronger it is drawn. */
function usualLinks(run, node, at) {
  return node.slotsTo.flatMap((slots, option) => slots === 0 ? [] : link(
    at.get(node.id), at.get(option === 0 ? "AP" : `R${option}`),
    { opacity: Math.min(0.8, (1.5 * slots) / run.blocks) }));
}

/** The AP is a triangle, a relay a square and a source a disc. A node with no slot is hollow. */
function symbol({ id, name, x, y, hasSlot }, size) {
  const title = svg("title", {}, name ? `${id} ${name}` : id);
  if (id === "AP" || id === "Power") {
    return svg("path", { class: `node ${id === "AP" ? "ap" : "harvest"}`, d: `M${x},${y - 10} l9,16 h-18 z` }, title);
  }
  return svg("rect", {
    class: `node ${isRelay({ id }) ? "relayed" : "direct"} ${hasSlot ? "" : "silent"}`,
    x: x - size, y: y - size, width: 2 * size, height: 2 * size, rx: isRelay({ id }) ? 2 : size,
  }, title);
}

/**
 * Puts each label on the first side where it covers nothing. One that has no room loses its name, and then goes,
 * unless its node is chosen, sets the harvest, or is one of a few in trouble.
 */
function labels(stations, width, height) {
  const taken = stations.map(({ x, y }) => ({ x: x - 5, y: y - 5, width: 10, height: 10 }));
  const isFree = (box) => box.x >= 0 && box.x + box.width <= width && box.y >= 0 && box.y + box.height <= height
    && taken.every((other) => box.x >= other.x + other.width || other.x >= box.x + box.width
      || box.y >= other.y + other.height || other.y >= box.y + box.height);

  const rank = ({ id, rings }) => (!rings ? 0 : rings.some((kind) => kind !== "fault") ? 1
    : rings.length > 0 ? 2 : isRelay({ id }) ? 3 : 4);
  const insisting = stations.filter((station) => rank(station) === 2).length <= 6 ? 2 : 1;
  return stations.toSorted((a, b) => rank(a) - rank(b)).flatMap((station) => {
    const { id, name, x, y } = station;
    const gap = 8 + 3 * (station.rings?.length ?? 0);
    const texts = name ? [`${id} ${[...name].length > 16 ? `${[...name].slice(0, 15).join("")}…` : name}`, id] : [id];
    const boxes = texts.flatMap((text) => {
      const size = LETTER_PX * text.length;
      const centred = clamp(x - size / 2, 0, width - size);
      const [above, below] = [[centred, y - gap - 13], [centred, y + gap]];
      const [left, right] = [[x - gap - size, y - 6], [x + gap, y - 6]];
      const sides = { S: [right, below, above, left], R: [above, left, below, right] }[id[0]]
        ?? [below, above, left, right];
      return sides.map((corner) => ({ text, x: corner[0], y: corner[1], width: size, height: 12 }));
    });
    const box = boxes.find(isFree) ?? (rank(station) <= insisting && boxes.at(-4));
    if (!box) return [];
    taken.push(box);
    // A box's width is only a guess, so a label at the map's edge grows away from it.
    const [anchor, textX] = box.x > x || box.x < 1 ? ["start", box.x]
      : box.x + box.width < x || box.x + box.width > width - 1 ? ["end", box.x + box.width]
      : ["middle", box.x + box.width / 2];
    return svg("text", { x: textX, y: box.y + 10, "text-anchor": anchor, class: `rank-${rank(station)}` }, box.text);
  });
}

function scaleBar(pxPerM, width, height) {
  const metres = roundStep(40 / pxPerM);
  const [x, y] = [width - 1 - metres * pxPerM, height - 5];
  return svg("g", { class: "usual" },
    link({ x, y }, { x: width - 1, y }, { "stroke-width": 2 }),
    svg("text", { x: x - 6, y: y + 4, "text-anchor": "end" }, `${THREE_DIGITS.format(metres)} m`));
}
