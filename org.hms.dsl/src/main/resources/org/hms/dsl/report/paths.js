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
    this.ids = new Set(this.jobs.flatMap((job) => job.slices.map((slice) => slice.id)));
  }

  /** A job with its slices, which may lie in later passes of the table. */
  job(task, start, end) {
    const { table } = this;
    const { track } = table.tasks[task];
    const slices = [];
    for (let pass = Math.floor(start / table.horizon) * table.horizon; pass < end; pass += table.horizon) {
      for (let i = track.after(start - pass); i < track.ids.length && table.start[track.ids[i]] < end - pass; i++) {
        const id = track.ids[i];
        slices.push({ id, start: table.start[id] + pass, end: table.end[id] + pass });
      }
    }
    return { start, end, slices };
  }

  /** Draws the path once for each pass that it reaches into, so that it goes on at the table's start. */
  draw(chart) {
    const { pen } = chart;
    pen.strokeStyle = pen.fillStyle = chart.theme.text;
    pen.lineWidth = 1.5;
    for (let pass = 0; pass < this.end; pass += this.table.horizon) {
      const x = (time) => Math.max(-1e6, Math.min(1e6, chart.x(time - pass)));
      this.jobs.forEach((job, i) => {
        for (const { id, start, end } of job.slices) {
          const height = chart.rowHeight - 2;
          pen.strokeRect(x(start), chart.middleOf(id) - height / 2, Math.max(1, x(end) - x(start)), height);
        }
        const before = this.jobs[i - 1];
        if (before) {
          // The first job of a reaction only just misses the event, and passes nothing on.
          pen.setLineDash(this.kind === "reaction" && i === 1 ? [3, 4] : []);
          const from = [x(before.end), chart.middleOf(before.slices.at(-1).id)];
          ChainPath.arrow(pen, from, [x(job.start), chart.middleOf(job.slices[0].id)]);
          pen.setLineDash([]);
        }
      });
    }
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
