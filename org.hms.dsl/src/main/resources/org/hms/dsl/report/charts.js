/* exported Chart, roundStep, si */

/** A value with a metric prefix. Times go no higher than seconds. */
function si(value, unit, digits = 4) {
  const wanted = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)) / 3 + 1e-9);
  const step = Math.max(-4, Math.min(unit === "s" ? 0 : 3, wanted));
  const number = Number((value / 1000 ** step).toPrecision(digits));
  return `${number} ${["p", "n", "µ", "m", "", "k", "M", "G"][step + 4]}${unit}`;
}

/** The least of 1, 2 and 5 times a power of ten that is at least the value. */
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= value * (1 - 1e-9));
}

/** A canvas under a time axis. All charts share one `View`. */
class Chart {
  static FONT = "11px system-ui, sans-serif";

  constructor(id, table, view, height) {
    this.box = document.getElementById(id);
    this.canvas = this.box.querySelector("canvas");
    this.table = table;
    this.view = view;
    this.top = 20;
    // Where the pass that is being drawn starts. Times count from there.
    this.shift = 0;
    this.resize(height);
  }

  resize(height) {
    this.wholeHeight = this.top + height;
    this.box.firstElementChild.style.height = `${this.wholeHeight}px`;
  }

  get from() {
    return this.view.from - this.shift;
  }

  x(time) {
    return this.left + ((time - this.from) / this.view.span) * this.width;
  }

  time(x) {
    return this.from + ((x - this.left) / this.width) * this.view.span;
  }

  draw(theme) {
    const { box, canvas } = this;
    canvas.style.height = `${box.clientHeight}px`;
    const area = { outer: box.offsetWidth, width: box.clientWidth, height: box.clientHeight, scroll: box.scrollTop };
    this.paint(canvas, theme, area, window.devicePixelRatio);
  }

  /** The parts to print, each of which fits a page. */
  pages() {
    return { parts: [{ height: this.wholeHeight, scroll: 0 }], missing: "" };
  }

  paint(canvas, theme, { outer, width, height, scroll }, ratio) {
    const pen = canvas.getContext("2d");
    Object.assign(this, { pen, theme, height, scroll });
    this.left = Math.round(Math.max(130, Math.min(this.view.labelWidth + 20, 0.35 * outer)));
    // Leave room for a scroll bar in every chart, so that their axes line up.
    this.width = Math.max(1, outer - this.left - 18);
    const size = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
    if (canvas.width !== size.width || canvas.height !== size.height) {
      Object.assign(canvas, size);
    }
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.font = Chart.FONT;
    pen.textBaseline = "middle";
    const right = this.left + this.width;
    this.clipped(0, right, () => this.drawLabels());
    this.drawAxis();
    this.clipped(this.left, right, () => this.drawData());
  }

  clipped(left, right, draw) {
    this.pen.save();
    this.pen.beginPath();
    this.pen.rect(left, this.top - 5, right - left, this.height);
    this.pen.clip();
    draw();
    this.pen.restore();
  }

  /** Draws each pass of the table that is in sight, with a line between two. Only a long chain brings several. */
  eachPass(draw) {
    const { horizon } = this.table;
    const { from, span, length } = this.view;
    for (let shift = this.table.passOf(from); shift < Math.min(length, from + span); shift += horizon) {
      this.shift = shift;
      const [left, right] = this.between(0, horizon);
      this.clipped(left, right, draw);
      if (shift > from) {
        this.fill(this.theme.muted, Math.round(left), this.top - 4, 1, this.height);
      }
    }
    this.shift = 0;
  }

  between(start, end) {
    return [Math.max(this.x(start), this.left - 1), Math.min(this.x(end), this.left + this.width + 1)];
  }

  drawAxis() {
    const { tick } = this.table;
    const { from, span } = this.view;
    const digits = Math.min(15, Math.max(4, Math.ceil(Math.log10((from + span) / span)) + 3));
    const step = Math.max(tick, roundStep((span * tick * (40 + 9 * digits)) / this.width));
    const first = Math.ceil((from * tick) / step - 1e-9);
    for (let i = 0; i * step <= span * tick * (1 + 1e-9); i++) {
      const x = Math.round(this.x(((first + i) * step) / tick));
      if (x <= this.left + this.width) {
        const align = x > this.left + this.width - 4 * digits ? "right" : "center";
        this.fill(this.theme.line, x, this.top - 4, 1, this.height);
        this.text(si((first + i) * step, "s", digits), x, 7, align, this.theme.muted);
      }
    }
  }

  fill(colour, x, y, width, height) {
    if (this.pen.fillStyle !== colour) {
      this.pen.fillStyle = colour;
    }
    this.pen.fillRect(x, y, width, height);
  }

  text(text, x, y, align, colour) {
    this.pen.fillStyle = colour;
    this.pen.textAlign = align;
    this.pen.fillText(text, x, y);
  }

  /** The text, shortened in its middle to fit a width, since names often differ only at their ends. */
  fit(text, width) {
    const letters = [...text];
    let fitted = text;
    for (let kept = letters.length; kept > 0;) {
      const needed = this.pen.measureText(fitted).width;
      if (needed <= width) {
        break;
      }
      kept = Math.max(0, Math.min(kept - 1, Math.floor((kept * width) / needed)));
      fitted = [...letters.slice(0, kept >> 1), "…", ...letters.slice(letters.length - kept + (kept >> 1))].join("");
    }
    return fitted;
  }
}
