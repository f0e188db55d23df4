/* global firstIndex */
/* exported Sleeps */

/** The sleeps of one core, or a cluster's own, in order of time. Times are in ticks and energies in watt-ticks. */
class Sleeps {
  /** `core` is -1 for the cluster's own. */
  constructor(table, cluster, core) {
    const { horizon } = table;
    const awake = core < 0 ? cluster.base : cluster.idle;
    // A sleep that runs past the table's end is also listed one pass earlier.
    this.all = cluster.sleeps
      .filter((sleep) => sleep[0] === core)
      .flatMap(([, start, end, index]) => {
        const state = cluster.states[index];
        const endless = end - start >= horizon;
        const drop = awake - state.watts;
        const sleep = { state, length: end - start, endless, drop, cost: endless ? 0 : drop * state.residency };
        return (end > horizon ? [0, horizon] : [0]).map((shift) => ({
          ...sleep,
          start: start - shift,
          end: end - shift,
        }));
      })
      .sort((a, b) => a.start - b.start);
    this.savedBefore = [0];
    this.all.forEach((sleep, i) => this.savedBefore.push(this.savedBefore[i] + Sleeps.saved(sleep, sleep.end)));
  }

  /** What a sleep has saved by a time. The cost of waking is spread over its entry and exit, or else over all of it. */
  static saved(sleep, time) {
    const { entry, exit } = sleep.state;
    const slept = Math.max(0, time - sleep.start);
    const changing = Math.min(slept, entry) + Math.max(0, slept - (sleep.length - exit));
    return sleep.drop * slept - sleep.cost * (entry + exit > 0 ? changing / (entry + exit) : slept / sleep.length);
  }

  /** The position of the first sleep that ends after a time. */
  after(time) {
    return firstIndex(this.all.length, (i) => this.all[i].end > time);
  }

  at(time) {
    const sleep = this.all[this.after(time)];
    return sleep?.start <= time ? sleep : undefined;
  }

  /** The energy saved up to a time, from some time no later than 0. */
  savedUntil(time) {
    const position = this.after(time);
    return this.savedBefore[position] + (position < this.all.length ? Sleeps.saved(this.all[position], time) : 0);
  }
}
