/* global Chart, roundStep, si */
/* exported PowerChart */

/** Power over time: in each column of pixels, the mean over the time that it covers. */
class PowerChart extends Chart {
  constructor(id, table, view) {
    super(id, table, view, 130);
    const devices = table.lanes.filter(({ waits }) => waits?.watts > 0);
    const colours = ["#c9a227", "#c4703f", "#5f9ec4", "#a5607f"];
    // All that draws power, with its energy from 0 up to a time within a pass.
    this.consumers = [
      ...table.clusters.map((cluster) => ({ ...cluster, until: (time) => table.energyUntil(cluster, time) })),
      ...devices.map(({ name, waits }, i) => ({
        name,
        colour: colours[i % colours.length],
        until: (time) => waits.energyUntil(time),
      })),
    ];
    this.average = this.consumers.reduce((sum, { until }) => sum + until(table.horizon), 0) / table.horizon;
  }

  y(watts) {
    return this.height - 6 - (watts / this.ceiling) * (this.height - this.top - 8);
  }

  drawLabels() {
    const { table } = this;
    const ticksPerPixel = this.view.span / this.width;
    let below = new Float64Array(Math.floor(this.width));
    this.layers = this.consumers.map(({ until }) => {
      const whole = until(table.horizon) / table.horizon;
      const energy = (time) => whole * table.passOf(time) + until(time - table.passOf(time));
      let before = energy(this.view.from);
      below = below.map((watts, column) => {
        const after = energy(this.time(this.left + column + 1));
        const mean = (after - before) / ticksPerPixel;
        before = after;
        return watts + mean;
      });
      return below;
    });
    const peak = Math.max(this.average, 1e-9, ...below);
    const step = roundStep(peak / 4);
    const steps = Math.ceil(peak / step - 1e-6);
    this.ceiling = step * steps;
    for (let i = 0; i <= steps; i++) {
      this.text(si(i * step, "W"), this.left - 12, this.y(i * step), "right", this.theme.muted);
      this.fill(this.theme.line, this.left, Math.round(this.y(i * step)), this.width, 1);
    }
  }

  drawData() {
    this.pen.globalAlpha = 0.85;
    this.layers.forEach((layer, index) => {
      layer.forEach((watts, column) => {
        const floor = this.y(this.layers[index - 1]?.[column] ?? 0);
        this.fill(this.consumers[index].colour, this.left + column, this.y(watts), 1, floor - this.y(watts));
      });
    });
    for (let x = 0; x < this.width; x += 9) {
      this.fill(this.theme.text, this.left + x, Math.round(this.y(this.average)), 5, 1);
    }
  }

  sliceAt() {
    return undefined;
  }

  describe(x) {
    const stack = this.layers.map((layer) => layer[Math.floor(x - this.left)]);
    if (stack[0] === undefined) {
      return "";
    }
    const parts = this.consumers.map(({ name }, i) => `${name}: ${si(stack[i] - (stack[i - 1] ?? 0), "W")}`);
    return [`${si(stack.at(-1), "W")} at ${si(this.time(x) * this.table.tick, "s", 6)}`, ...parts].join("\n");
  }
}
