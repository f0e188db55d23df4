/* global si */
/* exported ChainPath */

/** The jobs that give a chain its longest reaction or age, drawn over a chart's rows. Times are in ticks. */
class ChainPath {
  constructor(table, chain, kind) {
    this.table = table;
    this.chain = chain;
    this.kind = kind;
    const jobs = table.chains[chain][kind];
    const shift = Math.floor(jobs[0][1] / table.horizon) * table.horizon;
    this.start = jobs[0][1] - shift;
    this.end = jobs.at(-1)[2] - shift;
    this.jobs = jobs.map(([task, start, end]) => this.job(task, start - shift, end - shift));
    this.slices = new Set(this.jobs.flatMap((job) => job.slices.map(({ id, pass }) => `${id} ${pass}`)));
    this.tasks = [...new Set(this.jobs.map((job) => job.task))];
  }

  /** Whether a slice is on the path, in the pass that starts at a time. */
  has(id, pass) {
    return this.slices.has(`${id} ${pass}`);
  }

  summary() {
    const { chains, horizon, tick } = this.table;
    const time = (ticks) => si(ticks * tick, "s", 7);
    const passes = Math.ceil(this.end / horizon);
    return (
      `The longest ${this.kind} of ${chains[this.chain].name}: ${time(this.end - this.start)}, from ${time(this.start)}` +
      (passes > 1 ? `, over ${passes} passes of the table.` : ".")
    );
  }

  /** For each job: its number on the path, task, job, cores, start and end, and the time since the job before ended. */
  listing() {
    const { table } = this;
    const time = (ticks) => si(ticks * table.tick, "s", 9);
    return this.jobs.map(({ task, start, end, slices }, i) => [
      i + 1,
      task.name,
      table.job[slices[0].id],
      [...new Set(slices.map(({ id }) => table.cores[table.core[id]].name))].join(", "),
      time(start),
      time(end),
      i > 0 ? time(start - this.jobs[i - 1].end) : "",
    ]);
  }

  /** A job with its slices, which may lie in later passes of the table. */
  job(task, start, end) {
    const { table } = this;
    const { track } = table.tasks[task];
    const slices = [];
    for (let pass = Math.floor(start / table.horizon) * table.horizon; pass < end; pass += table.horizon) {
      for (let i = track.after(start - pass); i < track.ids.length && table.start[track.ids[i]] < end - pass; i++) {
        const id = track.ids[i];
        slices.push({ id, pass, start: table.start[id] + pass, end: table.end[id] + pass });
      }
    }
    return { task: table.tasks[task], start, end, slices };
  }

  draw(chart) {
    const { pen, rowHeight, theme } = chart;
    const x = (time) => Math.max(-1e6, Math.min(1e6, chart.x(time)));
    const middle = ({ id }) => chart.topOf(chart.rowOf(id)) + rowHeight / 2;
    pen.strokeStyle = pen.fillStyle = theme.text;
    pen.lineWidth = 1.5;
    this.jobs.forEach((job, i) => {
      for (const slice of job.slices) {
        const width = Math.max(2, x(slice.end) - x(slice.start));
        pen.strokeRect(x(slice.start), middle(slice) - rowHeight / 2 + 1, width, rowHeight - 2);
      }
      const before = this.jobs[i - 1];
      if (before) {
        // The first job of a reaction only just misses the event, and passes nothing on.
        pen.setLineDash(this.kind === "reaction" && i === 1 ? [3, 4] : []);
        ChainPath.arrow(pen, [x(before.end), middle(before.slices.at(-1))], [x(job.start), middle(job.slices[0])]);
        pen.setLineDash([]);
      }
    });
    const right = chart.left + chart.width;
    this.jobs.forEach((job, i) => {
      const outside = x(job.end) + 20 > right && x(job.start) < right ? x(job.start) - 11 : x(job.end) + 11;
      // Next to a job the number may lie on another, so it goes into the job's own end where that has room.
      const fits = x(job.end) - x(job.slices.at(-1).start) >= 40 && x(job.end) <= right;
      const beside = fits ? x(job.end) - 11 : outside;
      const y = middle(job.slices.at(-1));
      pen.fillStyle = theme.text;
      pen.beginPath();
      pen.arc(beside, y, 8, 0, 2 * Math.PI);
      pen.fill();
      chart.text(String(i + 1), beside, y + 1, "center", theme.card);
    });
  }

  static arrow(pen, [fromX, fromY], [toX, toY]) {
    const angle = Math.atan2(toY - fromY, toX - fromX);
    pen.beginPath();
    pen.moveTo(fromX, fromY);
    pen.lineTo(toX, toY);
    pen.stroke();
    pen.beginPath();
    pen.moveTo(toX, toY);
    [-0.4, 0.4].forEach((turn) => pen.lineTo(toX - 8 * Math.cos(angle + turn), toY - 8 * Math.sin(angle + turn)));
    pen.fill();
  }
}
