/* global firstIndex */
/* exported RowChart, PowerChart, si */

/** A value with a metric prefix. Times go no higher than seconds. */
function si(value, unit, digits = 4) {
  const wanted = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)) / 3 + 1e-9);
  const step = Math.max(-4, Math.min(unit === "s" ? 0 : 3, wanted));
  const number = Number((value / 1000 ** step).toPrecision(digits));
  return `${number} ${["p", "n", "µ", "m", "", "k", "M", "G"][step + 4]}${unit}`;
}

/** The least of 1, 2 and 5 times a power of ten that is at least the value. */
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= value * (1 - 1e-9));
}

/** A canvas under a time axis. `view` holds the span in sight and what is selected, and all charts share it. */
class Chart {
  constructor(id, table, view, height) {
    this.box = document.getElementById(id);
    this.canvas = this.box.querySelector("canvas");
    this.pen = this.canvas.getContext("2d");
    this.table = table;
    this.view = view;
    this.left = 130;
    this.top = 20;
    this.box.firstElementChild.style.height = `${this.top + height}px`;
  }

  x(time) {
    return this.left + ((time - this.view.from) / this.view.span) * this.width;
  }

  time(x) {
    return this.view.from + ((x - this.left) / this.width) * this.view.span;
  }

  draw(theme) {
    const { canvas, pen } = this;
    const ratio = window.devicePixelRatio;
    this.theme = theme;
    this.height = this.box.clientHeight;
    canvas.style.height = `${this.height}px`;
    // Leave room for a scroll bar in every chart, so that their axes line up.
    this.width = Math.max(1, this.box.offsetWidth - this.left - 18);
    const width = Math.round(this.box.clientWidth * ratio);
    const height = Math.round(this.height * ratio);
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
    }
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, this.box.clientWidth, this.height);
    pen.font = "11px system-ui, sans-serif";
    pen.textBaseline = "middle";
    this.clipped(0, () => this.drawLabels());
    this.drawAxis();
    this.clipped(this.left, () => this.drawData());
  }

  clipped(left, draw) {
    this.pen.save();
    this.pen.beginPath();
    this.pen.rect(left, this.top - 5, this.left + this.width - left, this.height);
    this.pen.clip();
    draw();
    this.pen.restore();
  }

  drawAxis() {
    const { tick } = this.table;
    const { from, span } = this.view;
    const digits = Math.min(15, Math.max(4, Math.ceil(Math.log10((from + span) / span)) + 3));
    const step = Math.max(tick, roundStep((span * tick * (40 + 9 * digits)) / this.width));
    const first = Math.ceil((from * tick) / step - 1e-9);
    for (let i = 0; i * step <= span * tick * (1 + 1e-9); i++) {
      const x = Math.round(this.x(((first + i) * step) / tick));
      if (x <= this.left + this.width) {
        const align = x > this.left + this.width - 4 * digits ? "right" : "center";
        this.fill(this.theme.line, x, this.top - 4, 1, this.height);
        this.text(si((first + i) * step, "s", digits), x, 7, align, this.theme.muted);
      }
    }
  }

  fill(colour, x, y, width, height) {
    if (this.pen.fillStyle !== colour) {
      this.pen.fillStyle = colour;
    }
    this.pen.fillRect(x, y, width, height);
  }

  text(text, x, y, align, colour) {
    this.pen.fillStyle = colour;
    this.pen.textAlign = align;
    this.pen.fillText(text, x, y);
  }

  /** The text, shortened to fit a width. */
  fit(text, width) {
    const needed = this.pen.measureText(text).width;
    return needed <= width ? text : `${text.slice(0, Math.max(0, Math.floor((text.length * width) / needed) - 2))}…`;
  }
}

/** A row of slices for each core or each task. Drawing takes time by the pixel, however many slices there are. */
class RowChart extends Chart {
  constructor(id, table, view, rows, rowHeight) {
    super(id, table, view, rows.length * rowHeight);
    this.rows = rows;
    this.rowHeight = rowHeight;
    this.ofTasks = rows === table.tasks;
  }

  eachRowInSight(draw) {
    const first = Math.floor(this.box.scrollTop / this.rowHeight);
    const count = Math.ceil(this.height / this.rowHeight) + 1;
    this.rows.slice(first, first + count).forEach((row, i) => {
      draw(row, this.top + (first + i) * this.rowHeight - this.box.scrollTop);
    });
  }

  drawLabels() {
    this.eachRowInSight((row, y) => {
      const chosen = row === this.table.tasks[this.view.selected];
      const colour = chosen ? this.theme.accent : this.theme.text;
      this.text(this.fit(row.name, this.left - 18), this.left - 12, y + this.rowHeight / 2, "right", colour);
      this.fill(this.theme.lane, this.left, y + 1, this.width, this.rowHeight - 2);
      if (row.cluster && row.track) {
        // The cores of a shared clock have one unbroken mark.
        const above = row.cluster.shared && row !== row.cluster.cores[0] ? 0 : this.rowHeight / 4;
        const below = row.cluster.shared && row !== row.cluster.cores.at(-1) ? 0 : this.rowHeight / 4;
        this.fill(row.cluster.colour, this.left - 8, y + above, 4, this.rowHeight - above - below);
      }
    });
  }

  drawData() {
    this.eachRowInSight((row, y) => {
      const { from, span } = this.view;
      const windows = this.ofTasks ? this.table.windowsIn(row, from, from + span, this.width / 16) : [];
      this.pen.globalAlpha = 0.14;
      for (const [release, deadline] of windows) {
        const [left, right] = this.between(release, deadline);
        this.fill(row.colour, left, y + 1, right - left, this.rowHeight - 2);
      }
      if (row.sleeps) {
        this.drawSleeps(row.sleeps, y + 1);
      }
      row.waits?.draw(this, y);
      if (row.track) {
        this.drawTrack(row.track, y + this.rowHeight - 1);
      }
      this.pen.globalAlpha = 1;
      for (const [release, deadline] of windows) {
        this.drawMark(this.x(release), y + this.rowHeight - 1, -6);
        this.drawMark(this.x(deadline), y + 1, 6);
      }
    });
    this.view.path?.draw(this);
  }

  /** The height of the middle of the row that holds a slice. */
  middleOf(id) {
    const row = this.ofTasks ? this.table.task[id] : this.rows.indexOf(this.table.cores[this.table.core[id]]);
    return this.top + (row + 0.5) * this.rowHeight - this.box.scrollTop;
  }

  /** A sleep is paler while its state is entered and left. */
  drawSleeps(sleeps, y) {
    const { all } = sleeps;
    const to = this.view.from + this.view.span;
    const height = this.rowHeight - 2;
    for (let i = sleeps.after(this.view.from); i < all.length && all[i].start < to;) {
      const { start, end, state, endless } = all[i];
      const [left, right] = this.between(start, end);
      const [from, until] = endless ? [left, right] : this.between(start + state.entry, end - state.exit);
      this.pen.globalAlpha = 0.45;
      this.fill(this.theme.sleep, left, y, right - left, height);
      this.pen.globalAlpha = 1;
      this.fill(this.theme.sleep, from, y, Math.max(0, until - from), height);
      if (until - from > 30) {
        this.text(this.fit(state.name, until - from - 8), from + 4, y + height / 2, "left", this.theme.muted);
      }
      // Of the sleeps within one column of pixels, the first stands for all.
      i = Math.max(i + 1, sleeps.after(this.time(Math.floor(left) + 1)));
    }
  }

  between(start, end) {
    return [Math.max(this.x(start), this.left - 1), Math.min(this.x(end), this.left + this.width + 1)];
  }

  drawMark(x, y, height) {
    this.pen.fillStyle = this.theme.text;
    this.pen.beginPath();
    this.pen.moveTo(x - 3, y);
    this.pen.lineTo(x + 3, y);
    this.pen.lineTo(x, y + height);
    this.pen.fill();
  }

  drawTrack(track, base) {
    const { start, end } = this.table;
    const { ids, busyBefore } = track;
    const to = this.view.from + this.view.span;
    const ticksPerPixel = this.view.span / this.width;
    for (let i = track.after(this.view.from); i < ids.length && start[ids[i]] < to;) {
      const [left, right] = this.between(start[ids[i]], end[ids[i]]);
      if (right - left >= 1) {
        this.drawSlice(ids[i++], left, right - left, base, 1);
        continue;
      }
      // Slices under a pixel share a column. It shows the one that is running halfway through its busy time.
      const column = Math.floor(left);
      const next = Math.max(i + 1, track.after(this.time(column + 1)));
      const busy = busyBefore[next] - busyBefore[i];
      const half = busyBefore[i] + busy / 2;
      const shown = i + firstIndex(next - i - 1, (k) => busyBefore[i + k + 1] >= half);
      this.drawSlice(ids[shown], column, 1, base, Math.min(1, 0.35 + busy / ticksPerPixel));
      i = next;
    }
  }

  drawSlice(id, x, width, base, opacity) {
    const { table, view } = this;
    const task = table.tasks[table.task[id]];
    const share = table.hertz(id) / table.cores[table.core[id]].cluster.top;
    const height = Math.max(3, share * (this.rowHeight - 4));
    const faded = view.path ? !view.path.ids.has(id) : view.selected >= 0 && view.selected !== table.task[id];
    this.pen.globalAlpha = faded ? opacity / 4 : opacity;
    const whole = width > 4 ? width - 0.7 : width;
    const reserve = table.reserve[id] > 0 ? Math.min(whole, x + width - this.x(table.end[id] - table.reserve[id])) : 0;
    this.fill(task.colour, x, base - height, whole - Math.max(0, reserve), height);
    if (reserve > 0) {
      this.pen.globalAlpha *= 0.4;
      this.fill(task.colour, x + whole - reserve, base - height, reserve, height);
      this.pen.globalAlpha /= 0.4;
    }
    const lost = width > 1 ? (table.overheads?.total(id) ?? 0) : 0;
    const shaded = lost > 0 ? Math.max(0, Math.min(width, this.x(table.start[id] + lost) - x)) : 0;
    if (shaded > 0) {
      this.fill(this.theme.overhead, x, base - height, shaded, height);
    }
    const room = width - shaded - 7;
    if (room > 29 && height >= 11 && !faded) {
      const label = this.ofTasks ? table.cores[table.core[id]].name : task.name;
      const both = `${label} · ${si(table.hertz(id), "Hz")}`;
      const text = this.pen.measureText(both).width < room ? both : this.fit(label, room);
      this.text(text, x + shaded + 4, base - height / 2 + 1, "left", "#10151a");
    }
  }

  rowAt(x, y) {
    const index = Math.floor((y - this.top + this.box.scrollTop) / this.rowHeight);
    return x < this.left || y < this.top ? undefined : this.rows[index];
  }

  sliceAt(x, y) {
    return this.rowAt(x, y)?.track?.at(this.time(x), (2 * this.view.span) / this.width);
  }

  describeSleep(row, { state, start, end, length, endless, drop, cost }) {
    const time = (ticks) => si(ticks * this.table.tick, "s", 12);
    return [
      `${row.name} sleeps in ${state.name}`,
      endless ? "all the time" : `${time(start)} to ${time(end)} (${time(length)})`,
      ...(endless ? [] : [`with ${time(state.entry)} to enter and ${time(state.exit)} to wake`]),
      `${si(state.watts, "W")}, saves ${si((drop * length - cost) * this.table.tick, "J")}`,
    ].join("\n");
  }

  describe(x, y) {
    const { table } = this;
    const id = this.sliceAt(x, y);
    if (id === undefined) {
      const row = this.rowAt(x, y);
      const sleep = row?.sleeps?.at(this.time(x));
      return sleep ? this.describeSleep(row, sleep) : (row?.waits?.describe(this.time(x)) ?? "");
    }
    const task = table.tasks[table.task[id]];
    const core = table.cores[table.core[id]];
    const time = (ticks) => si(ticks * table.tick, "s", 12);
    const length = table.end[id] - table.start[id];
    const span = table.window(task, table.job[id]);
    const overheads = table.overheads?.parts(id).map(([name, ticks]) => `${time(ticks)} ${name}`) ?? [];
    return [
      `${task.name}, ${span ? "job" : "reserved slot"} ${table.job[id]}`,
      `${core.name} at ${si(table.hertz(id), "Hz", 7)}${core.cluster.shared ? " (shared clock)" : ""}`,
      `${time(table.start[id])} to ${time(table.end[id])} (${time(length)})`,
      ...(overheads.length > 0 ? [`starts with ${overheads.join(", ")}`] : []),
      ...(table.reserve[id] > 0
        ? [`${time(table.reserve[id])} of it is reserve, which a typical job leaves unused`]
        : []),
      `${si(table.watts(id), "W")}, ${si(table.watts(id) * length * table.tick, "J")}`,
      span ? `released at ${time(span[0])}, due at ${time(span[1])}` : "sporadic: used only when a job is waiting",
    ].join("\n");
  }
}

/** Power over time: in each column of pixels, the mean over the time that it covers. */
class PowerChart extends Chart {
  constructor(id, table, view) {
    super(id, table, view, 130);
    const energy = table.clusters.reduce((sum, cluster) => sum + table.energyUntil(cluster, table.horizon), 0);
    this.average = energy / table.horizon;
  }

  y(watts) {
    return this.height - 6 - (watts / this.ceiling) * (this.height - this.top - 8);
  }

  drawLabels() {
    const { table } = this;
    const ticksPerPixel = this.view.span / this.width;
    let below = new Float64Array(Math.floor(this.width));
    this.layers = table.clusters.map((cluster) => {
      let before = table.energyUntil(cluster, this.view.from);
      below = below.map((watts, column) => {
        const after = table.energyUntil(cluster, this.time(this.left + column + 1));
        const mean = (after - before) / ticksPerPixel;
        before = after;
        return watts + mean;
      });
      return below;
    });
    const peak = Math.max(this.average, 1e-9, ...below);
    const step = roundStep(peak / 4);
    const steps = Math.ceil(peak / step - 1e-6);
    this.ceiling = step * steps;
    for (let i = 0; i <= steps; i++) {
      this.text(si(i * step, "W"), this.left - 12, this.y(i * step), "right", this.theme.muted);
      this.fill(this.theme.line, this.left, Math.round(this.y(i * step)), this.width, 1);
    }
  }

  drawData() {
    this.pen.globalAlpha = 0.85;
    this.layers.forEach((layer, index) => {
      layer.forEach((watts, column) => {
        const floor = this.y(this.layers[index - 1]?.[column] ?? 0);
        this.fill(this.table.clusters[index].colour, this.left + column, this.y(watts), 1, floor - this.y(watts));
      });
    });
    for (let x = 0; x < this.width; x += 9) {
      this.fill(this.theme.text, this.left + x, Math.round(this.y(this.average)), 5, 1);
    }
  }

  sliceAt() {
    return undefined;
  }

  describe(x) {
    const stack = this.layers.map((layer) => layer[Math.floor(x - this.left)]);
    if (stack[0] === undefined) {
      return "";
    }
    const parts = this.table.clusters.map(({ name }, i) => `${name}: ${si(stack[i] - (stack[i - 1] ?? 0), "W")}`);
    return [`${si(stack.at(-1), "W")} at ${si(this.time(x) * this.table.tick, "s", 6)}`, ...parts].join("\n");
  }
}
