/* global RowChart, firstIndex, si */
/* exported runCharts */

const OVERRUN_COLOUR = "#e00000";

/** What each core really ran in one pass of the table, on the plan's time axis. RunSection.java gives the data's form. */
class RunChart extends RowChart {
  constructor(table, view, data, pass) {
    super("run", table, view, table.cores, 22);
    this.pass = pass;
    this.end = data.end;
    this.sleeps = data.sleeps;
    this.waits = data.waits;
    this.stretches = new Map(table.cores.map((core) => [core, []]));
    for (const [core, start, end, task, job, overran] of data.stretches) {
      this.stretches.get(table.cores[core]).push({ start, end, task, job, overran });
    }
    this.stretches.forEach((list) => list.sort((a, b) => a.start - b.start));
  }

  get origin() {
    return (Math.max(1, Math.floor(Number(this.pass.value))) - 1) * this.table.horizon;
  }

  span(colour, start, end, y, height) {
    const left = Math.max(this.x(start - this.origin), 0);
    const right = Math.min(this.x(end - this.origin), this.left + this.width);
    if (right >= left) {
      this.fill(colour, left, y, Math.max(1, right - left), height);
    }
  }

  drawData() {
    const from = this.origin + this.view.from;
    this.eachRowInSight((core, y) => {
      const number = this.table.cores.indexOf(core);
      for (const [first, cores, start, end] of this.sleeps) {
        if (number >= first && number < first + cores) {
          this.span(this.theme.sleep, start, end, y + 1, this.rowHeight - 2);
        }
      }
      for (const [waiting, start, end] of this.waits) {
        if (waiting === number) {
          this.span(OVERRUN_COLOUR, start, end, y + 1, 3);
        }
      }
      const list = this.stretches.get(core);
      let i = firstIndex(list.length, (at) => list[at].end >= from);
      for (; i < list.length && list[i].start <= from + this.view.span; i++) {
        const { start, end, task, overran } = list[i];
        this.pen.globalAlpha = this.view.selected < 0 || this.view.selected === task ? 1 : 0.2;
        this.span(this.table.tasks[task].colour, start, end, y + 5, this.rowHeight - 7);
        if (overran) {
          this.span(OVERRUN_COLOUR, start, end, y + 1, 3);
        }
      }
      this.pen.globalAlpha = 0.7;
      this.span(this.theme.line, this.end, Infinity, y + 1, this.rowHeight - 2);
      this.pen.globalAlpha = 1;
    });
    this.view.cursor?.draw(this);
  }

  sliceAt() {
    return undefined;
  }

  spans(row, shift) {
    const list = this.stretches.get(row);
    const origin = this.origin + shift;
    return [{ length: list.length, at: (i) => [list[i].start - origin, list[i].end - origin] }];
  }

  describeAt(row, when, reach) {
    const list = this.stretches.get(row);
    const time = this.origin + when;
    const found = list[firstIndex(list.length, (i) => list[i].end >= time - reach)];
    if (!found || found.start > time + reach) {
      return "";
    }
    const seconds = (ticks) => si(ticks * this.table.tick, "s", 6);
    const early = found.start < this.origin;
    const start = early ? `${seconds(this.origin - found.start)} before this pass` : seconds(found.start - this.origin);
    return [
      `${this.table.tasks[found.task].name}, job ${found.job}${found.overran ? ", which overran" : ""}`,
      `ran from ${start} for ${seconds(found.end - found.start)}`,
    ].join("\n");
  }
}

/** The chart of a recorded run, put beneath that of the cores, if the page has one. It opens on the first fault. */
function runCharts(table, view, redraw) {
  const source = document.getElementById("run-data");
  if (!source) {
    return [];
  }
  const data = JSON.parse(source.textContent);
  const passes = Math.max(1, Math.ceil(data.end / table.horizon - 1e-9));
  document.getElementById("cores").insertAdjacentHTML(
    "afterend",
    `<h2 style="margin-top: 10px">As it ran <small><label>pass <input id="run-pass" type="number" min="1" max="${passes}"> of ${passes}</label>
    · a red edge is an overrun</small></h2>
    <div class="chart" id="run"><div><canvas tabindex="0" role="img" aria-label="Gantt chart of the recorded run"></canvas></div></div>`,
  );
  const pass = document.getElementById("run-pass");
  pass.value = Math.min(passes, Math.floor(data.fault / table.horizon) + 1);
  pass.addEventListener("input", redraw);
  return [new RunChart(table, view, data, pass)];
}
