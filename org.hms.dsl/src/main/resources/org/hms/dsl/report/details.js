/* global si */
/* exported describeRow */

/** The words for the slice, sleep or wait that a row has at a time, or for a slice within `reach` of it. */
function describeRow(table, row, when, reach) {
  const shift = table.passOf(when);
  const length = (ticks) => si(ticks * table.tick, "s", 12);

  /** A time of this pass as it stands on the axis, which starts at 0. */
  function time(ticks) {
    const passes = -table.passOf(ticks + shift) / table.horizon;
    const earlier = passes === 1 ? "of the pass before" : `of the pass ${passes} before`;
    return passes > 0 ? `${length(ticks + shift + passes * table.horizon)} ${earlier}` : length(ticks + shift);
  }

  function ofSlice(id) {
    const task = table.tasks[table.task[id]];
    const core = table.cores[table.core[id]];
    const ticks = table.end[id] - table.start[id];
    const span = table.windowOf(id);
    const overheads = table.overheads?.parts(id).map(([name, part]) => `${length(part)} ${name}`) ?? [];
    return [
      `${task.name}, ${span ? "job" : "reserved slot"} ${table.job[id]}`,
      `${core.name} at ${si(table.hertz(id), "Hz", 7)}${core.cluster.shared ? " (shared clock)" : ""}`,
      `${time(table.start[id])} to ${time(table.end[id])} (${length(ticks)})`,
      overheads.length > 0 && `starts with ${overheads.join(", ")}`,
      table.reserve[id] > 0 && `${length(table.reserve[id])} of it is reserve, which a typical job leaves unused`,
      `${si(table.watts(id), "W")}, ${si(table.watts(id) * ticks * table.tick, "J")}`,
      span ? `released at ${time(span[0])}, due at ${time(span[1])}` : "sporadic: used only when a job is waiting",
      task.moved.has(table.job[id]) && "this job differs from the earlier table",
    ];
  }

  function ofSleep(sleep) {
    const { state, endless } = sleep;
    return [
      `${row.name} sleeps in ${state.name}`,
      endless ? "all the time" : `${time(sleep.start)} to ${time(sleep.end)} (${length(sleep.length)})`,
      !endless && `with ${length(state.entry)} to enter and ${length(state.exit)} to wake`,
      `${si(state.watts, "W")}, saves ${si((sleep.drop * sleep.length - sleep.cost) * table.tick, "J")}`,
    ];
  }

  function ofWait({ task, held, start, end }) {
    const { name, watts } = row.waits;
    return [
      `a wait of ${length(end - start)} after ${task.name}`,
      watts !== null && `${name} is held for ${length(end - held)}, and draws ${si(watts, "W")} in the wait`,
    ];
  }

  const id = row.track?.at(when - shift, reach);
  const sleep = row.sleeps?.at(when - shift);
  const wait = row.waits?.at(when - shift);
  const lines = id !== undefined ? ofSlice(id) : sleep ? ofSleep(sleep) : wait ? ofWait(wait) : [];
  return lines.filter(Boolean).join("\n");
}
