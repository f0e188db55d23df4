/* global Overheads, Sleeps, Waits */
/* exported Table, firstIndex */

/** The first index below `length` that passes a test which fails up to some index and passes from there on. */
function firstIndex(length, test) {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

/** Slices that never overlap, in order of time: those of one core or of one task. Times are in ticks. */
class Track {
  constructor(table, ids) {
    this.table = table;
    this.ids = ids;
    this.busyBefore = new Float64Array(ids.length + 1);
    ids.forEach((id, i) => {
      this.busyBefore[i + 1] = this.busyBefore[i] + table.end[id] - table.start[id];
    });
  }

  /** The position of the first slice that ends after a time. */
  after(time) {
    return firstIndex(this.ids.length, (i) => this.table.end[this.ids[i]] > time);
  }

  /** The slice at a time, or else one within `reach` of it. */
  at(time, reach) {
    const { start, end } = this.table;
    const position = this.after(time);
    const next = this.ids[position];
    const last = this.ids[position - 1];
    const toNext = next === undefined ? Infinity : start[next] - time;
    const toLast = last === undefined ? Infinity : time - end[last];
    if (Math.min(toNext, toLast) > reach) {
      return undefined;
    }
    return toNext <= toLast ? next : last;
  }
}

/** The schedule in flat arrays, decoded from the form that Timeline.java describes. */
class Table {
  constructor(data) {
    Object.assign(this, data);
    this.start = new Float64Array(data.slices);
    this.end = new Float64Array(data.slices);
    this.task = new Uint32Array(data.slices);
    this.job = new Uint32Array(data.slices);
    this.point = new Uint32Array(data.slices);
    this.core = new Uint32Array(data.slices);
    this.reserve = new Float64Array(data.reserves ? data.slices : 0);
    this.cores = [];
    this.count = 0;
    for (const cluster of data.clusters) {
      cluster.cores = cluster.cores.map((text, number) => this.decode(cluster, number, text));
      cluster.own = { name: `${cluster.name} cluster`, cluster, sleeps: new Sleeps(this, cluster, -1) };
    }
    // The rows of the Gantt chart: the cores, and a cluster's own row if it ever sleeps.
    this.lanes = data.clusters.flatMap(({ cores, own }) => (own.sleeps.all.length > 0 ? [...cores, own] : cores));
    this.lanes.push(...data.waits.map((lane) => ({ name: lane.name, waits: new Waits(this, lane) })));
    const byTask = data.tasks.map(() => []);
    this.task.forEach((task, id) => byTask[task].push(id));
    data.tasks.forEach((task, index) => {
      byTask[index].sort((a, b) => this.start[a] - this.start[b]);
      task.moved = new Set(task.moved);
      task.track = new Track(this, Uint32Array.from(byTask[index]));
    });
    const free = data.dispatch === 0 && data.migration === 0 && data.clusters.every((each) => each.switch === 0);
    this.overheads = free ? undefined : new Overheads(this);
  }

  decode(cluster, number, text) {
    const digits = new Uint8Array(128);
    [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"].forEach((character, digit) => {
      digits[character.charCodeAt(0)] = digit;
    });
    let position = 0;
    const read = () => {
      let value = 0;
      for (let weight = 1; ; weight *= 32) {
        const digit = digits[text.charCodeAt(position++)];
        value += (digit & 31) * weight;
        if (digit < 32) {
          return value;
        }
      }
    };
    const first = this.count;
    const energyBefore = [0];
    for (let time = 0; position < text.length; this.count++) {
      const id = this.count;
      this.start[id] = time += read();
      this.end[id] = time += read();
      this.task[id] = read();
      this.job[id] = read();
      this.point[id] = read();
      if (this.reserves) {
        this.reserve[id] = read();
      }
      this.core[id] = this.cores.length;
      energyBefore.push(energyBefore[id - first] + (time - this.start[id]) * (this.watts(id) - cluster.idle));
    }
    const ids = Uint32Array.from({ length: this.count - first }, (_, i) => first + i);
    const core = { name: `${cluster.name} ${number}`, cluster, track: new Track(this, ids), energyBefore };
    core.sleeps = new Sleeps(this, cluster, number);
    this.cores.push(core);
    return core;
  }

  /** The start of the pass that holds a time. */
  passOf(time) {
    return Math.floor(time / this.horizon) * this.horizon;
  }

  hertz(id) {
    return this.points[this.point[id]][0];
  }

  watts(id) {
    return this.points[this.point[id]][1];
  }

  /** A cluster's energy from 0 up to a time, in watt-ticks. */
  energyUntil(cluster, time) {
    const saved = (sleeps) => sleeps.savedUntil(time) - sleeps.savedUntil(0);
    let energy = (cluster.idle * cluster.cores.length + cluster.base) * time - saved(cluster.own.sleeps);
    for (const { track, energyBefore, sleeps } of cluster.cores) {
      const position = track.after(time);
      const id = track.ids[position];
      energy += energyBefore[position] - saved(sleeps);
      if (id !== undefined && this.start[id] < time) {
        energy += (time - this.start[id]) * (this.watts(id) - cluster.idle);
      }
    }
    return energy;
  }

  /** A job's release and deadline. A sporadic task has slots instead, and so no window. */
  window(task, job) {
    if (task.kind === "SPORADIC") {
      return undefined;
    }
    const [offset, deadline] = task.windows[task.kind === "SINGLE" ? job : 0];
    const release = offset + job * task.period;
    return [release, release + deadline];
  }

  /** The window of a slice's job, moved by whole passes so that it holds the slice. Its middle is clear of any rounding. */
  windowOf(id) {
    const span = this.window(this.tasks[this.task[id]], this.job[id]);
    return span?.map((time) => time + this.passOf((this.start[id] + this.end[id]) / 2 - span[0]));
  }

  /** The windows that reach into a span, with those that wrap round the table's end; none if over `most`. */
  windowsIn(task, from, to, most) {
    if (task.kind === "SPORADIC") {
      return [];
    }
    if (task.kind === "SINGLE") {
      const windows = task.windows.filter(([release, deadline]) => release <= to && release + deadline >= from);
      return windows.length > most ? [] : windows.map(([release, deadline]) => [release, release + deadline]);
    }
    const [offset, deadline] = task.windows[0];
    const first = Math.ceil((from - offset - deadline) / task.period);
    const length = Math.floor((to - offset) / task.period) - first + 1;
    return length > most ? [] : Array.from({ length }, (_, i) => this.window(task, first + i));
  }
}
