/* global Chart, describeRow, firstIndex, si */
/* exported RowChart */

/** A row of slices for each core or each task. Drawing takes time by the pixel, however many slices there are. */
class RowChart extends Chart {
  static ROWS_ON_A_PAGE = 20;
  static MOST_PAGES = 20;

  constructor(id, table, view, rows, rowHeight) {
    super(id, table, view, 0);
    this.rowHeight = rowHeight;
    this.ofTasks = rows === table.tasks;
    this.show(rows);
  }

  show(rows) {
    this.rows = rows;
    this.indices = new Map(rows.map((row, index) => [row, index]));
    this.resize(rows.length * this.rowHeight);
  }

  /** Scrolls a row into sight. */
  reveal(row) {
    const { box, rowHeight } = this;
    const y = (this.indices.get(row) ?? 0) * rowHeight;
    box.scrollTop = Math.min(y, Math.max(box.scrollTop, y + rowHeight + this.top - box.clientHeight));
  }

  /** If there are too many rows, they start with the first one in sight. */
  pages() {
    const { rows, rowHeight } = this;
    const most = RowChart.ROWS_ON_A_PAGE * RowChart.MOST_PAGES;
    const first = Math.max(0, Math.min(rows.length - most, Math.floor(this.box.scrollTop / rowHeight)));
    const end = Math.min(rows.length, first + most);
    const parts = [];
    for (let row = first; row < end; row += RowChart.ROWS_ON_A_PAGE) {
      parts.push({
        scroll: row * rowHeight,
        height: this.top + Math.min(RowChart.ROWS_ON_A_PAGE, end - row) * rowHeight,
      });
    }
    const missing = `These are rows ${first + 1} to ${end} of ${rows.length}. Scroll the chart to print others.`;
    return { parts, missing: rows.length > most ? missing : "" };
  }

  topOf(row) {
    return this.top + this.indices.get(row) * this.rowHeight - this.scroll;
  }

  /** The row that holds a slice. */
  rowOf(id) {
    return this.ofTasks ? this.table.tasks[this.table.task[id]] : this.table.cores[this.table.core[id]];
  }

  eachRowInSight(draw) {
    const first = Math.floor(this.scroll / this.rowHeight);
    const count = Math.ceil(this.height / this.rowHeight) + 1;
    this.rows.slice(first, first + count).forEach((row) => draw(row, this.topOf(row)));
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
    this.eachPass(() => {
      this.drawRows();
      this.drawSelected();
    });
    this.view.path?.draw(this);
    this.view.cursor?.draw(this);
  }

  drawRows() {
    this.eachRowInSight((row, y) => {
      const { from, view } = this;
      const windows = this.ofTasks ? this.table.windowsIn(row, from, from + view.span, this.width / 16) : [];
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
  }

  /** The selected task's short slices are widened, and drawn over those with which they share a pixel. */
  drawSelected() {
    const { start, end, tasks } = this.table;
    const { track } = tasks[this.view.selected] ?? {};
    for (let i = track?.after(this.from); i < track?.ids.length && start[track.ids[i]] < this.from + this.view.span;) {
      const id = track.ids[i];
      const [left, right] = this.between(start[id], end[id]);
      if (right - left < 3) {
        this.drawSlice(id, Math.floor(left), 3, this.topOf(this.rowOf(id)) + this.rowHeight - 1, 1);
      }
      i = Math.max(i + 1, track.after(this.time(Math.floor(left) + 1)));
    }
  }

  /** A sleep is paler while its state is entered and left. */
  drawSleeps(sleeps, y) {
    const { all } = sleeps;
    const to = this.from + this.view.span;
    const height = this.rowHeight - 2;
    for (let i = sleeps.after(this.from); i < all.length && all[i].start < to;) {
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
    const to = this.from + this.view.span;
    const ticksPerPixel = this.view.span / this.width;
    for (let i = track.after(this.from); i < ids.length && start[ids[i]] < to;) {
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
    const faded = view.path ? !view.path.has(id, this.shift) : view.selected >= 0 && view.selected !== table.task[id];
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
    if (task.moved.has(table.job[id])) {
      this.fill(this.theme.moved, x, base - this.rowHeight + 2, whole, 3);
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
    const index = Math.floor((y - this.top + this.scroll) / this.rowHeight);
    return x < this.left || y < this.top ? undefined : this.rows[index];
  }

  sliceAt(x, y) {
    return this.rowAt(x, y)?.track?.at(this.time(x) % this.table.horizon, (2 * this.view.span) / this.width);
  }

  describe(x, y) {
    const row = this.rowAt(x, y);
    return row ? this.describeAt(row, this.time(x), (2 * this.view.span) / this.width) : "";
  }

  describeAt(row, time, reach) {
    return describeRow(this.table, row, time, reach);
  }

  /** What a row holds within a pass, as lists in order of time that give each item's start and end. */
  spans(row) {
    const { start, end } = this.table;
    const [ids, sleeps, waits] = [row.track?.ids ?? [], row.sleeps?.all ?? [], row.waits?.all ?? []];
    return [
      { length: ids.length, at: (i) => [start[ids[i]], end[ids[i]]] },
      { length: sleeps.length, at: (i) => [sleeps[i].start, sleeps[i].end] },
      { length: waits.length, at: (i) => [waits[i].held, waits[i].end] },
    ];
  }
}
