// Schedules and cycles over the run, on a logarithmic axis. Where room is short, a point stands for several blocks.

const MARGIN = { left: 54, right: 8, top: 8, bottom: 32 };
const DROP_PX = 10;
const POINT_PX = 5;
const FEWEST_BLOCKS = 10;

class Chart {
  constructor(run, onChoose) {
    Object.assign(this, { run, onChoose, canvas: byId("chart"), chosen: 0, first: 0, span: run.blocks, drag: null });
    byId("zoom-in").onclick = () => this.zoom(this.showsChosen ? this.chosen : this.middle, this.span / 4);
    byId("zoom-out").onclick = () => this.zoom(this.middle, this.span * 4);
    byId("zoom-all").onclick = () => this.zoom(0, run.blocks);
    this.followPointer();
    new ResizeObserver(() => this.layOut()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.draw();
    this.layOut();
  }

  get middle() {
    return this.first + this.span / 2;
  }

  get showsChosen() {
    return this.chosen >= this.first && this.chosen < this.first + this.span;
  }

  /** Marks a block, and brings it into view. */
  choose(index) {
    this.chosen = index;
    if (this.showsChosen) this.draw();
    else this.zoom(index, this.span);
  }

  zoom(middle, span) {
    this.span = Math.min(this.run.blocks, Math.max(FEWEST_BLOCKS, Math.round(span)));
    this.first = clamp(Math.round(middle - this.span / 2), 0, this.run.blocks - this.span);
    this.layOut();
  }

  /** A click chooses a block, and a drag zooms. */
  followPointer() {
    const { canvas } = this;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.drag = [event.offsetX, event.offsetX];
    };
    canvas.onpointermove = (event) => {
      if (!this.drag) return;
      this.drag[1] = event.offsetX;
      this.draw();
    };
    canvas.onpointerup = (event) => {
      if (!this.drag) return;
      const isClick = Math.abs(this.drag[1] - this.drag[0]) < 2 * POINT_PX;
      const [from, to] = this.drag.map((x) => this.indexAt(x));
      this.drag = null;
      if (isClick) this.onChoose(this.blockAt(event.offsetX, event.offsetY));
      else this.zoom((from + to) / 2, Math.abs(to - from) + 1);
    };
    canvas.onpointercancel = () => {
      this.drag = null;
      this.draw();
    };
  }

  /** Under the axis, the first drop of the nearest mark within a finger's reach. Else a point's longest block. */
  blockAt(x, y) {
    const point = this.points[Math.floor((this.indexAt(x) - this.first) / this.perPoint)];
    if (y < this.bottom - 4) return point.longestIndex;
    const marks = this.points.filter((mark) => mark.dropIndex >= 0 && (mark === point || Math.abs(mark.x - x) < 20));
    return marks.sort((a, b) => Math.abs(a.x - x) - Math.abs(b.x - x))[0]?.dropIndex ?? point.longestIndex;
  }

  layOut() {
    this.right = Math.max(this.canvas.clientWidth - MARGIN.right, MARGIN.left + POINT_PX);
    this.bottom = this.canvas.clientHeight - MARGIN.bottom;
    this.perPoint = Math.ceil((this.span * POINT_PX) / (this.right - MARGIN.left));
    this.points = [];
    for (let from = this.first, end = from + this.span; from < end; from += this.perPoint) {
      this.points.push(this.summarise(from, Math.min(end, from + this.perPoint)));
    }
    const logs = this.points.flatMap((p) => [p.leastS, p.mostS, p.optimumS, p.cycleS])
      .filter((s) => s > 0).map(Math.log10);
    [this.lowLog, this.highLog] = logs.length > 0 ? [Math.min(...logs) - 0.1, Math.max(...logs) + 0.1] : [-3, 0];

    byId("zoom-in").disabled = this.span <= FEWEST_BLOCKS;
    byId("zoom-out").disabled = byId("zoom-all").disabled = this.span === this.run.blocks;
    this.explain();
    this.draw();
  }

  /** Both medians are of the blocks that had slots, so that they compare like with like. */
  summarise(from, to) {
    const { run } = this;
    const all = run.lengthS.subarray(from, to);
    const lengthsS = all.filter((seconds) => seconds > 0);
    const optimaS = run.bestS.subarray(from, to).filter((seconds, i) => run.hasOptimum && seconds > 0 && all[i] > 0);
    const dropped = run.dropped.slice(from, to);
    return {
      x: this.xOf((from + to - 1) / 2),
      medianS: median(lengthsS),
      leastS: lengthsS[0],
      mostS: lengthsS.at(-1),
      optimumS: median(optimaS),
      cycleS: median(run.cycleS.slice(from, to)),
      longestIndex: from + all.indexOf(lengthsS.at(-1) ?? 0),
      emptyShare: 1 - lengthsS.length / all.length,
      dropIndex: dropped.includes(1) ? from + dropped.indexOf(1) : -1,
    };
  }

  explain() {
    const { run, perPoint, points } = this;
    const legend = [
      [true, "line direct", perPoint > 1 ? `schedule, median of ${count(perPoint)}` : "schedule"],
      [perPoint > 1, "range", "shortest to longest"],
      [true, "line charge", "whole cycle"],
      [run.hasOptimum, "line optimum", "optimum"],
      [points.some((point) => point.emptyShare > 0), "control", "no slots"],
      [points.some((point) => point.dropIndex >= 0), "fault", "bits dropped"],
    ];
    byId("chart-legend").replaceChildren(
      ...legend.filter(([shown]) => shown).map(([, kind, text]) => html("li", { class: kind }, text)));

    const unproven = run.optimumS.filter((seconds) => seconds < 0).length;
    byId("chart-note").textContent = [
      "Click for a block, drag to zoom. A schedule is the harvest and the slots;",
      "the cycle adds the rest, the charge and the control frames.",
      run.hasOptimum && "The optimum is the shortest schedule for the true channel and all the bits asked for.",
      run.hasOptimum && run.keepsEnergy && "Unlike these nodes, it keeps no energy between blocks.",
      run.hasOptimum && unproven > 0 && `In ${counted(unproven, "block")} it is the best found within the time limit.`,
      run.hasRealRadios && "No optimum is shown: the paper's assumes an ideal radio, and this cell has real ones.",
      run.blocksWithoutBeacon > 0 && `${counted(run.blocksWithoutBeacon, "block")} had no beacon.`,
    ].filter(Boolean).join(" ");
  }

  xOf(index) {
    return MARGIN.left + ((index + 0.5 - this.first) / this.span) * (this.right - MARGIN.left);
  }

  yOf(seconds) {
    const share = (Math.log10(seconds) - this.lowLog) / (this.highLog - this.lowLog);
    return this.bottom - share * (this.bottom - MARGIN.top);
  }

  indexAt(x) {
    const share = (x - MARGIN.left) / (this.right - MARGIN.left);
    return this.first + clamp(Math.floor(share * this.span), 0, this.span - 1);
  }

  draw() {
    const { canvas } = this;
    const style = getComputedStyle(canvas);
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    this.pen = Object.assign(canvas.getContext("2d"), { font: `11px ${style.fontFamily}`, lineJoin: "round" });
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.ink = (name, alpha = 1) => {
      this.pen.fillStyle = this.pen.strokeStyle = style.getPropertyValue(`--${name}`);
      this.pen.globalAlpha = alpha;
    };
    this.drawAxes();
    this.drawRanges();

    // The schedule mostly lies on the optimum, which is therefore drawn wider, and beneath it.
    this.drawLine("optimum", 4.5, (point) => point.optimumS);
    this.drawLine("charge", 1, (point) => point.cycleS);
    this.drawLine("direct", 1.5, (point) => point.medianS);
    this.drawChoice();
  }

  drawAxes() {
    const { pen } = this;
    Object.assign(pen, { textAlign: "right", textBaseline: "middle" });
    for (const seconds of logTicks(this.lowLog, this.highLog)) {
      this.ink("rule");
      pen.fillRect(MARGIN.left, Math.round(this.yOf(seconds)), this.right - MARGIN.left, 1);
      this.ink("muted");
      pen.fillText(time(seconds), MARGIN.left - 8, this.yOf(seconds));
    }
    pen.textAlign = "center";
    this.ink("muted");
    const step = roundStep(Math.max(1, (this.span * 60) / (this.right - MARGIN.left)));
    for (let index = Math.ceil(this.first / step) * step; index < this.first + this.span; index += step) {
      const label = count(this.run.numbers[index]);
      const x = Math.min(this.xOf(index), this.right - pen.measureText(label).width / 2);
      pen.fillText(label, x, this.bottom + DROP_PX + 13);
    }
  }

  drawRanges() {
    const width = ((this.right - MARGIN.left) * this.perPoint) / this.span;
    const column = (x, top, height) => this.pen.fillRect(x - width / 2 + 0.5, top, width - 1, height);
    for (const { x, leastS, mostS, emptyShare, dropIndex } of this.points) {
      this.ink("direct", 0.16);
      if (mostS > leastS) column(x, this.yOf(mostS), this.yOf(leastS) - this.yOf(mostS));
      this.ink("control", 0.3 + 0.7 * emptyShare);
      if (emptyShare > 0) column(x, this.bottom - 2, 3);
      this.ink("fault");
      if (dropIndex >= 0) column(x, this.bottom + 3, DROP_PX);
    }
  }

  /** The line breaks where a point has no value, so each point gets a dot too. */
  drawLine(colour, width, secondsOf) {
    const [line, dots] = [new Path2D(), new Path2D()];
    const radius = width / 2 + (this.perPoint === 1 && this.span <= 60 ? 2 : 0.25);
    let joined = false;
    for (const point of this.points) {
      const y = this.yOf(secondsOf(point));
      if (Number.isFinite(y)) {
        line[joined ? "lineTo" : "moveTo"](point.x, y);
        dots.moveTo(point.x, y);
        dots.arc(point.x, y, radius, 0, 2 * Math.PI);
      }
      joined = Number.isFinite(y);
    }
    this.ink(colour);
    this.pen.lineWidth = width;
    this.pen.stroke(line);
    this.pen.fill(dots);
  }

  drawChoice() {
    const { pen, drag } = this;
    const [x, height] = [this.xOf(this.chosen), this.bottom - MARGIN.top];
    this.ink("text", 0.12);
    if (drag) pen.fillRect(drag[0], MARGIN.top, drag[1] - drag[0], height);
    if (x < MARGIN.left || x > this.right) return;
    this.ink("text", 0.5);
    pen.fillRect(x - 0.5, MARGIN.top, 1, height);
    this.ink("text");
    pen.beginPath();
    pen.arc(x, this.yOf(this.run.lengthS[this.chosen]), 3.5, 0, 2 * Math.PI);
    pen.fill();
  }
}

/** The first of 1, 2, 5, 10, 20 and so on that is at least `least`. */
function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 5, 10].find((factor) => factor * decade >= least);
}

function logTicks(lowLog, highLog) {
  const decades = highLog - lowLog;
  const factors = decades > 2.4 ? [1] : decades > 0.9 ? [1, 2, 5] : [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
  const ticks = [];
  for (let decade = Math.floor(lowLog); decade <= highLog; decade += Math.ceil(decades / 8)) {
    ticks.push(...factors.map((factor) => factor * 10 ** decade));
  }
  return ticks.filter((tick) => Math.log10(tick) >= lowLog && Math.log10(tick) <= highLog);
}
