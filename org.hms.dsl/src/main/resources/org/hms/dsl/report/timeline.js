/* global Table, RowChart, PowerChart, ChainPath, runCharts, si */

// Zooming, panning, tooltips and selection. A host such as Eclipse may define hmsSelectTask(name) to hear of a selection.
(() => {
  const element = (id) => document.getElementById(id);
  const table = new Table(JSON.parse(element("table").textContent));
  const view = { from: 0, span: table.horizon, selected: -1, path: undefined };
  const charts = [
    new RowChart("cores", table, view, table.lanes, window.innerHeight <= 520 ? 24 : 34),
    new PowerChart("power", table, view),
    new RowChart("tasks", table, view, table.tasks, 22),
    ...runCharts(table, view, redraw),
  ];
  const tooltip = element("tooltip");
  let frame = 0;

  function draw() {
    frame = 0;
    const style = getComputedStyle(document.documentElement);
    const names = ["text", "muted", "line", "lane", "accent", "overhead", "sleep"];
    const theme = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
    charts.forEach((chart) => chart.draw(theme));
    const thumb = element("overview").firstElementChild.style;
    thumb.left = `${(100 * view.from) / table.horizon}%`;
    thumb.width = `${(100 * view.span) / table.horizon}%`;
    const digits = Math.min(15, 4 + Math.floor(Math.log10(table.horizon / view.span)));
    const time = (ticks) => si(ticks * table.tick, "s", digits);
    element("window").textContent = `${time(view.from)} to ${time(view.from + view.span)}`;
  }

  function redraw() {
    frame ||= requestAnimationFrame(draw);
  }

  function pan(from) {
    view.from = Math.max(0, Math.min(table.horizon - view.span, from));
    redraw();
  }

  function zoom(factor, anchor = view.from + view.span / 2) {
    const share = (anchor - view.from) / view.span;
    view.span = Math.min(table.horizon, Math.max(10, table.horizon * 1e-12, view.span / factor));
    pan(anchor - share * view.span);
  }

  /** Marks the selected task and chain wherever the page names them. */
  function mark() {
    const { path } = view;
    for (const button of document.querySelectorAll("[data-chain]")) {
      button.setAttribute(
        "aria-pressed",
        Number(button.dataset.chain) === path?.chain && button.dataset.kind === path.kind,
      );
    }
    for (const edge of document.querySelectorAll("[data-chains]")) {
      edge.classList.toggle("chosen", edge.dataset.chains.split(" ").includes(String(path?.chain)));
    }
    for (const node of document.querySelectorAll("[data-task]")) {
      node.classList.toggle("chosen", Number(node.dataset.task) === view.selected);
    }
    const time = (ticks) => si(ticks * table.tick, "s", 7);
    element("path").hidden = !path;
    element("path").textContent = path
      ? `The longest ${path.kind} of ${table.chains[path.chain].name}: ${time(path.end - path.start)}, ` +
        `from ${time(path.start)}${path.end > table.horizon ? " and on round the table's end" : ""}.`
      : "";
  }

  function selectChain(chain, kind) {
    const again = view.path?.chain === chain && view.path.kind === kind;
    select(-1);
    if (!again) {
      const path = new ChainPath(table, chain, kind);
      view.path = path;
      view.span = path.end > table.horizon ? table.horizon : Math.min(table.horizon, (path.end - path.start) * 1.2);
      pan((path.start + path.end - view.span) / 2);
      mark();
      element("timeline").scrollIntoView();
    }
  }

  function select(index) {
    view.selected = index;
    view.path = undefined;
    mark();
    [...element("task-legend").children].forEach((entry, i) => entry.setAttribute("aria-pressed", i === index));
    redraw();
    if (index >= 0) {
      window.hmsSelectTask?.(table.tasks[index].name);
    }
  }

  function addLegendEntry(legend, tag, { name, colour }) {
    const entry = element(legend).appendChild(document.createElement(tag));
    entry.appendChild(document.createElement("i")).style.background = colour;
    entry.append(name);
    return entry;
  }

  function showTooltip(text, event) {
    tooltip.textContent = text;
    tooltip.hidden = !text;
    const place = (at, size, room) => Math.max(0, at + size + 20 < room ? at + 14 : at - size - 10);
    tooltip.style.left = `${place(event.clientX, tooltip.offsetWidth, window.innerWidth)}px`;
    tooltip.style.top = `${place(event.clientY, tooltip.offsetHeight, window.innerHeight)}px`;
  }

  function attach(chart) {
    const { canvas } = chart;
    let drag;
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button === 0) {
        drag = { x: event.clientX, from: view.from, moved: false };
        canvas.setPointerCapture(event.pointerId);
      }
    });
    canvas.addEventListener("pointermove", (event) => {
      if (drag && (drag.moved || Math.abs(event.clientX - drag.x) > 3)) {
        drag.moved = true;
        pan(drag.from - ((event.clientX - drag.x) / chart.width) * view.span);
      }
      showTooltip(drag?.moved ? "" : chart.describe(event.offsetX, event.offsetY), event);
    });
    canvas.addEventListener("pointerup", (event) => {
      if (drag && !drag.moved) {
        const id = chart.sliceAt(event.offsetX, event.offsetY);
        select(id === undefined ? -1 : table.task[id]);
      }
      drag = undefined;
    });
    canvas.addEventListener("pointercancel", () => (drag = undefined));
    canvas.addEventListener("pointerleave", (event) => showTooltip("", event));
    canvas.addEventListener("dblclick", (event) => zoom(event.shiftKey ? 1 / 4 : 4, chart.time(event.offsetX)));
    canvas.addEventListener("wheel", (event) => wheel(chart, event), { passive: false });
    chart.box.addEventListener("scroll", redraw);
  }

  function wheel(chart, event) {
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    if (event.ctrlKey || event.metaKey) {
      zoom(2 ** Math.max(-1, Math.min(1, (-event.deltaY * pixels) / 100)), chart.time(event.offsetX));
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      pan(view.from + (((event.deltaX || event.deltaY) * pixels) / chart.width) * view.span);
    } else {
      return;
    }
    event.preventDefault();
  }

  function centre(event) {
    const { left, width } = element("overview").getBoundingClientRect();
    if (event.buttons === 1) {
      element("overview").setPointerCapture(event.pointerId);
      pan(((event.clientX - left) / width) * table.horizon - view.span / 2);
    }
  }

  const keys = {
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(1 / 2),
    0: () => zoom(0),
    ArrowLeft: () => pan(view.from - view.span / 5),
    ArrowRight: () => pan(view.from + view.span / 5),
    Escape: () => select(-1),
  };
  element("timeline").addEventListener("keydown", (event) => {
    if (Object.hasOwn(keys, event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) {
      keys[event.key]();
      event.preventDefault();
    }
  });
  element("zoom-in").addEventListener("click", keys["+"]);
  element("zoom-out").addEventListener("click", keys["-"]);
  element("zoom-all").addEventListener("click", keys[0]);
  element("overview").addEventListener("pointerdown", centre);
  element("overview").addEventListener("pointermove", centre);
  table.tasks.forEach((task, index) => {
    addLegendEntry("task-legend", "button", task).addEventListener("click", () => {
      select(view.selected === index ? -1 : index);
    });
  });
  table.clusters.forEach((cluster) => addLegendEntry("cluster-legend", "span", cluster));
  for (const button of document.querySelectorAll("[data-chain]")) {
    button.addEventListener("click", () => selectChain(Number(button.dataset.chain), button.dataset.kind));
  }
  for (const node of document.querySelectorAll("[data-task]")) {
    const index = Number(node.dataset.task);
    node.addEventListener("click", () => select(view.selected === index ? -1 : index));
  }
  element("sleep-hint").hidden = table.clusters.every((cluster) => cluster.sleeps.length === 0);
  element("overhead-hint").hidden = !table.overheads;
  element("reserve-hint").hidden = !table.reserves;
  charts.forEach(attach);
  window.addEventListener("resize", redraw);
  window.addEventListener("beforeprint", draw);
  window.matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  draw();
})();
