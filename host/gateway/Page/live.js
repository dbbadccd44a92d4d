// Asks the gateway for its state once a second, and draws it.

const REFRESH_MS = 1000;
const UNKNOWN = "–";

// One lost report is common; more in a row are worth a look.
const WORRYING_SILENCE = 3;

// From here on the AP says that a node has left, or never came.
const ABSENT = 15;

const known = (value, format) => (value === null ? UNKNOWN : format(value));
const decibels = (value) => `${value.toFixed(1).replace("-", "−")}\u00a0dB`;
const clockTime = (stamp) => new Date(stamp).toLocaleTimeString("en-GB");
const isHeard = (node) => node.silentBlocks !== null && node.silentBlocks < WORRYING_SILENCE;

// By the gateway's clock, which the browser's may not match.
function ago(state, stamp) {
  const seconds = Math.round((Date.parse(state.time) - Date.parse(stamp)) / 1000);
  return seconds < 1 ? "just now" : `${longTime(seconds)} ago`;
}

function showFigures(state) {
  const { ap, mqtt, nodes } = state;
  const figures = [
    ["Readings", count(state.readings), "since the gateway started"],
    ["Nodes heard", `${nodes.filter(isHeard).length} of ${nodes.length}`, `in the last ${WORRYING_SILENCE} blocks`],
    ap && ap.duty !== null
      ? ["Transmitter on", percent(ap.duty), `of the last ${longTime(ap.dutyWindowS)}`, track("harvest", ap.duty)]
      : ["Transmitter on", UNKNOWN, "not known yet"],
    mqtt
      ? ["MQTT", mqtt.connected ? "Connected" : "Away", `${counted(mqtt.backlog, "reading")} to publish`]
      : ["MQTT", "Off", "no --mqtt was given"],
  ];
  fillFigures(figures);
}

function silence(node) {
  if (isHeard(node) && node.silentBlocks === 0) return "no";
  const text = (node.silentBlocks ?? ABSENT) >= ABSENT ? "absent" : counted(node.silentBlocks, "block");
  return html("span", { class: isHeard(node) ? "" : "alarm" }, text);
}

function showNodes(state) {
  const labelled = (heading, kind, cell) =>
    [heading, kind, (node) => html("span", { "data-label": heading }, cell(node))];
  fillTable(byId("live-nodes"), [
    ["Node", "", (node) => nodeLabel(node.id, node.name === node.id ? null : node.name)],
    ["Last reading", "", ({ lastReading: last }) =>
      known(last, () => html("span", { class: "payload", title: `#${last.sequence}: ${last.payload}` }, last.payload))],
    labelled("Came", "", (node) => known(node.lastReading, (last) => ago(state, last.time))),
    labelled("Route", "", (node) => known(node.route, (route) => `→\u00a0${route}`)),
    labelled("Silent", "", silence),
    labelled("Down", "number", (node) => known(node.downlinkDb, decibels)),
    labelled("Up", "number", (node) => known(node.uplinkDb, decibels)),
    labelled("Stored", "number", (node) => known(node.storedJ, joules)),
  ], state.nodes);
}

function showTroubles(troubles) {
  // A screen reader says an alert again each time it is rewritten.
  if (byId("troubles").textContent === troubles.join("")) return;
  byId("troubles").replaceChildren(...troubles.map((trouble) => html("li", {}, trouble)));
}

function show(state) {
  const { ap } = state;
  document.title = `${state.cell} · wpccn gateway`;
  byId("title").textContent = state.cell;
  byId("subtitle").textContent = ap
    ? `AP heard ${ago(state, ap.time)} · boot ${ap.boot} · block ${count(Math.max(ap.block, 0))}`
    : "Waiting for the AP";
  showTroubles(state.troubles);
  showFigures(state);
  showNodes(state);
  byId("events").replaceChildren(...state.events.map((event) =>
    html("li", {}, html("span", { class: "muted" }, clockTime(event.time)), html("bdi", {}, event.text))));
  const counts = Object.entries(state.counts).map(([what, times]) =>
    html("p", {}, html("span", {}, what), html("span", {}, count(times))));
  if (counts.length === 0) counts.push(html("p", { class: "muted" }, "No fault so far."));
  byId("counts").replaceChildren(...counts);
}

async function refresh() {
  const state = await fetch("state", { signal: AbortSignal.timeout(5 * REFRESH_MS) })
    .then((response) => response.json()).catch(() => null);
  if (state === null) showTroubles(["The gateway does not answer. This is the last that it said."]);
  else if (getSelection().isCollapsed) show(state); // Redrawing would undo a selection that is about to be copied.
  document.querySelector("main").removeAttribute("aria-busy");
  setTimeout(refresh, REFRESH_MS);
}

refresh();
