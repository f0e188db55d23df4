/* global firstIndex */
/* exported Waits */

/** The waits for one device, or those of one rule that has none. Times are in ticks. */
class Waits {
  constructor(table, { name, watts, spans }) {
    const { horizon } = table;
    Object.assign(this, { table, name, watts });
    // One that runs past the table's end is also listed one pass earlier.
    this.all = spans
      .flatMap(([task, held, start, end]) => {
        const pass = Math.floor(held / horizon) * horizon;
        return (end - pass > horizon ? [pass, pass + horizon] : [pass]).map((shift) => ({
          task: table.tasks[task],
          held: (watts === null ? start : held) - shift,
          start: start - shift,
          end: end - shift,
        }));
      })
      .sort((a, b) => a.end - b.end);
    this.waitedBefore = [0];
    this.all.forEach(({ start, end }, i) => this.waitedBefore.push(this.waitedBefore[i] + end - Math.max(0, start)));
  }

  after(time) {
    return firstIndex(this.all.length, (i) => this.all[i].end > time);
  }

  /** A device is paler while it is held for a job that has not ended. */
  draw(chart, y) {
    const { all } = this;
    const height = chart.rowHeight - 8;
    for (let i = this.after(chart.from); i < all.length && all[i].held < chart.from + chart.view.span;) {
      const { task, held, start, end } = all[i];
      const [left, right] = chart.between(held, end);
      const [from] = chart.between(start, end);
      chart.pen.globalAlpha = 0.3;
      chart.fill(task.colour, left, y + 4, right - left, height);
      chart.pen.globalAlpha = 1;
      chart.fill(task.colour, from, y + 4, Math.max(0, right - from), height);
      i = Math.max(i + 1, this.after(chart.time(Math.floor(left) + 1)));
    }
  }

  at(time) {
    const wait = this.all[this.after(time)];
    return wait?.held <= time ? wait : undefined;
  }

  /** A device's energy from 0 up to a time, in watt-ticks. It serves one wait at a time. */
  energyUntil(time) {
    const position = this.after(time);
    const begun = Math.max(0, time - Math.max(0, this.all[position]?.start ?? time));
    return this.watts * (this.waitedBefore[position] + begun);
  }
}
