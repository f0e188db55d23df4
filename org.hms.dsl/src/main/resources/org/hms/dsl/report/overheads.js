/* global firstIndex */
/* exported Overheads */

/** The time at the start of each slice in which no work is done, by the rules of a valid table. Times are in ticks. */
class Overheads {
  constructor(table) {
    this.table = table;
    this.settling = new Float64Array(table.slices);
    // The slice that each one goes on from, or -1 if it starts its job.
    this.previous = new Int32Array(table.slices);
    for (const cluster of table.clusters.filter((each) => each.switch > 0)) {
      const cores = cluster.cores.map((core) => Array.from(core.track.ids));
      (cluster.shared ? [cores.flat()] : cores).forEach((ids) => this.followClock(ids, cluster.switch));
    }
    table.tasks.forEach((task) => this.followTask(task));
  }

  followClock(ids, switchTime) {
    const { table } = this;
    ids.sort((a, b) => table.start[a] - table.start[b]);
    let settled = 0;
    ids.forEach((id, i) => {
      if (table.hertz(id) !== table.hertz(ids.at(i - 1))) {
        settled = table.start[id] + switchTime;
      }
      this.settling[id] = Math.max(0, settled - table.start[id]);
    });
  }

  followTask(task) {
    const { job, start, horizon } = this.table;
    const { ids } = task.track;
    const slots = task.kind === "SPORADIC";
    ids.forEach((id, i) => {
      this.previous[id] = slots || job[id] === job[ids.at(i - 1)] ? ids.at(i - 1) : -1;
    });
    if (!slots && ids.length > 0 && ids.every((id) => this.previous[id] >= 0)) {
      // A task's only job follows itself round the table, so its release tells where it starts.
      const release = Math.ceil(this.table.window(task, job[ids[0]])[0]) % horizon;
      this.previous[ids[firstIndex(ids.length, (i) => start[ids[i]] >= release) % ids.length]] = -1;
    }
  }

  /** The overheads of a slice that are not zero, as pairs of name and time. */
  parts(id) {
    const { table } = this;
    const before = this.previous[id];
    const moved = before >= 0 && table.core[before] !== table.core[id];
    const wraps = table.tasks[table.task[id]].kind !== "SPORADIC" && table.end[before] === table.horizon;
    const unbroken = before >= 0 && !moved && (wraps ? 0 : table.end[before]) === table.start[id];
    return [
      ["switch", this.settling[id]],
      ["dispatch", unbroken ? 0 : table.dispatch],
      ["migration", moved ? table.migration : 0],
    ].filter(([, ticks]) => ticks > 0);
  }

  total(id) {
    return this.parts(id).reduce((sum, [, ticks]) => sum + ticks, 0);
  }
}
