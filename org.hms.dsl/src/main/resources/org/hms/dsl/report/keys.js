/* global firstIndex */
/* exported Cursor, oneTabStop */

/** The keyboard's place in a chart of rows: a slice, a sleep or a wait, or a moment in a row that has none. */
class Cursor {
  constructor(chart, row, start, end) {
    Object.assign(this, { chart, row, start, end });
  }

  /** On the first thing in sight, in the selected task's row or else the top one. */
  static enter(chart) {
    const task = chart.table.tasks[chart.view.selected];
    const own = task && chart.rowOf(task.track.ids[0]);
    const row = chart.indices.has(own) ? own : chart.rows[Math.ceil(chart.box.scrollTop / chart.rowHeight)];
    return Cursor.near(chart, row, chart.view.from);
  }

  static near(chart, row, time) {
    const moment = new Cursor(chart, row, time, time);
    const before = moment.next(-1);
    const after = new Cursor(chart, row, time - 1e-3, time).next(1);
    return (before?.end > time ? before : (after ?? before)) ?? moment;
  }

  /** The nearest thing of the row that starts later (1) or earlier (-1), if there is any. */
  next(direction) {
    const { chart, row } = this;
    const { horizon } = chart.table;
    const first = Math.max(0, chart.table.passOf(this.start));
    for (let shift = first; shift >= 0 && shift < chart.view.length; shift += direction * horizon) {
      const time = this.start - shift;
      const [found] = chart
        .spans(row, shift)
        .flatMap(({ length, at }) => {
          const start = (i) => Math.max(0, at(i)[0]);
          const later = firstIndex(length, (i) => at(i)[1] > 0 && (direction > 0 ? start(i) > time : start(i) >= time));
          const i = direction > 0 ? later : later - 1;
          const within = i >= 0 && i < length && at(i)[1] > 0 && start(i) < horizon;
          return within ? [[start(i), Math.min(horizon, at(i)[1])]] : [];
        })
        .sort((a, b) => direction * (a[0] - b[0]));
      if (found) {
        return new Cursor(chart, row, found[0] + shift, found[1] + shift);
      }
    }
    return undefined;
  }

  /** The same time in the row below (1) or above (-1), if there is one. */
  beside(direction) {
    const row = this.chart.rows[this.chart.indices.get(this.row) + direction];
    return row && Cursor.near(this.chart, row, this.start);
  }

  get middle() {
    return (this.start + this.end) / 2;
  }

  /** The tooltip's text and its place in the window. It has no text while it is out of sight. */
  tip() {
    const { chart, row } = this;
    const { from, span } = chart.view;
    const { left, top } = chart.canvas.getBoundingClientRect();
    const text = chart.describeAt(row, this.middle, 0) || `${row.name} has nothing to do`;
    const x = left + Math.max(chart.left, chart.x(this.start));
    return [this.end < from || this.start > from + span ? "" : text, x, top + chart.topOf(row) + chart.rowHeight - 8];
  }

  draw(chart) {
    if (chart === this.chart) {
      const [left, right] = chart.between(this.start, this.end);
      Object.assign(chart.pen, { strokeStyle: chart.theme.accent, lineWidth: 2, globalAlpha: 1 });
      chart.pen.strokeRect(left - 1, chart.topOf(this.row), right - left + 2, chart.rowHeight);
    }
  }
}

/** Makes a group of controls one stop for the Tab key. Up, Down, Home and End move within it. */
function oneTabStop(controls) {
  let stop = controls[0];
  controls.forEach((control, index) => {
    control.tabIndex = control === stop ? 0 : -1;
    control.addEventListener("focus", () => {
      stop.tabIndex = -1;
      stop = control;
      stop.tabIndex = 0;
    });
    control.addEventListener("keydown", (event) => {
      const next = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: controls.length - 1 }[event.key];
      if (next !== undefined) {
        controls[next]?.focus();
        event.preventDefault();
      }
    });
  });
}
