/* global Chart */
/* exported View */

/** What all charts share: the span in sight, in ticks, and the task, chain or slice that is selected. */
class View {
  constructor(table, changed) {
    Object.assign(this, { table, changed, from: 0, span: table.horizon, selected: -1 });
    this.path = undefined;
    this.cursor = undefined;
    const pen = document.createElement("canvas").getContext("2d");
    pen.font = Chart.FONT;
    this.labelWidth = [...table.lanes, ...table.tasks].reduce(
      (most, { name }) => Math.max(most, pen.measureText(name).width),
      0,
    );
  }

  /** The length of the time axis: one pass of the table, or all that the selected chain takes. */
  get length() {
    return Math.ceil((this.path?.end ?? 1) / this.table.horizon) * this.table.horizon;
  }

  show(from, span = this.span) {
    this.span = Math.min(this.length, Math.max(10, this.length * 1e-12, span));
    this.from = Math.max(0, Math.min(this.length - this.span, from));
    this.changed();
  }

  zoom(factor, anchor = this.from + this.span / 2) {
    const share = (anchor - this.from) / this.span;
    this.show(this.from, this.span / factor);
    this.show(anchor - share * this.span);
  }
}
