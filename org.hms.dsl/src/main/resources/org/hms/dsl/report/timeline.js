/* global Table, View, RowChart, PowerChart, ChainPath, Cursor, oneTabStop, printSheets, runCharts, si, themeOf */

// Joins the charts to the pointer and the keys. A host such as Eclipse may define hmsSelectTask(name) to hear of a selection.
(() => {
  const element = (id) => document.getElementById(id);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const table = new Table(JSON.parse(element("table").textContent));
  const view = new View(table, redraw);
  const cores = new RowChart("cores", table, view, table.lanes, window.innerHeight <= 520 ? 24 : 34);
  const power = new PowerChart("power", table, view);
  const tasks = new RowChart("tasks", table, view, table.tasks, 22);
  const charts = [cores, power, tasks, ...runCharts(table, view, redraw)];
  const tooltip = element("tooltip");
  let frame = 0;
  // The chart under the pointer, and the pointer's place in the window.
  let pointer;

  function draw() {
    frame = 0;
    const theme = themeOf(document.documentElement);
    charts.forEach((chart) => chart.draw(theme));
    const thumb = element("overview").firstElementChild.style;
    thumb.left = `${(100 * view.from) / view.length}%`;
    thumb.width = `${(100 * view.span) / view.length}%`;
    const digits = Math.min(15, 4 + Math.floor(Math.log10(view.length / view.span)));
    const time = (ticks) => si(ticks * table.tick, "s", digits);
    element("window").textContent = `${time(view.from)} to ${time(view.from + view.span)}`;
    showTooltip();
  }

  function redraw() {
    frame ||= requestAnimationFrame(draw);
  }

  function pointerTip() {
    const { chart, x, y } = pointer;
    const { left, top, bottom } = chart.canvas.getBoundingClientRect();
    return [y < top || y > bottom ? "" : chart.describe(x - left, y - top), x, y];
  }

  function showTooltip() {
    const [text, x, y] = view.cursor?.tip() ?? (pointer ? pointerTip() : [""]);
    if (tooltip.textContent !== text) {
      tooltip.textContent = text;
    }
    tooltip.hidden = !text;
    const place = (at, size, room) => Math.max(0, at + size + 20 < room ? at + 14 : at - size - 10);
    tooltip.style.left = `${place(x, tooltip.offsetWidth, window.innerWidth)}px`;
    tooltip.style.top = `${place(y, tooltip.offsetHeight, window.innerHeight)}px`;
  }

  /** Follows a task, a chain or neither, and marks it wherever the page names it. */
  function follow(selected, path) {
    if (path !== view.path) {
      view.cursor = undefined;
      tasks.show(path?.tasks ?? table.tasks);
    }
    Object.assign(view, { selected, path });
    for (const button of all("[data-chain]")) {
      const chosen = Number(button.dataset.chain) === path?.chain && button.dataset.kind === path.kind;
      button.setAttribute("aria-pressed", chosen);
    }
    for (const edge of all("[data-chains]")) {
      edge.classList.toggle("chosen", edge.dataset.chains.split(" ").includes(String(path?.chain)));
    }
    all("[data-task]").forEach((node) => node.setAttribute("aria-pressed", Number(node.dataset.task) === selected));
    element("timeline").classList.toggle("following", path !== undefined);
    element("path").textContent = path?.summary() ?? "";
    element("path-jobs").replaceChildren();
    for (const cells of path?.listing() ?? []) {
      const row = element("path-jobs").insertRow();
      cells.forEach((text) => Object.assign(row.insertCell(), { textContent: text, className: "words" }));
    }
    view.show(view.from);
  }

  function select(index) {
    follow(index, undefined);
    if (index >= 0) {
      tasks.reveal(table.tasks[index]);
      window.hmsSelectTask?.(table.tasks[index].name);
    }
  }

  /** A click in a chart leaves a chain selected, or a double click could not zoom into it. */
  function selectSlice(id) {
    if (!view.path) {
      select(table.task[id] ?? -1);
    } else if (id !== undefined) {
      window.hmsSelectTask?.(table.tasks[table.task[id]].name);
    }
  }

  function selectChain(chain, kind) {
    if (view.path?.chain === chain && view.path.kind === kind) {
      showAll();
      return;
    }
    const path = new ChainPath(table, chain, kind);
    const length = path.end - path.start;
    follow(-1, path);
    view.show(path.start - length / 10, length * 1.2);
    cores.reveal(cores.rowOf(path.jobs[0].slices[0].id));
    element("timeline").scrollIntoView();
    tasks.canvas.focus({ preventScroll: true });
  }

  function showAll() {
    view.cursor = undefined;
    follow(-1, undefined);
    view.show(0, view.length);
  }

  function addLegendEntry(legend, tag, { name, colour }) {
    const entry = element(legend).appendChild(document.createElement(tag));
    entry.appendChild(document.createElement("i")).style.background = colour;
    entry.append(name);
    return entry;
  }

  function attach(chart) {
    const { canvas } = chart;
    let drag;
    let selectedBefore;
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button === 0) {
        drag = { x: event.clientX, from: view.from, moved: false };
        canvas.setPointerCapture(event.pointerId);
      }
    });
    canvas.addEventListener("pointermove", (event) => {
      const dragging = drag && event.buttons === 1 && (drag.moved || Math.abs(event.clientX - drag.x) > 3);
      if (dragging) {
        drag.moved = true;
        view.show(drag.from - ((event.clientX - drag.x) / chart.width) * view.span);
      }
      pointer = dragging ? undefined : { chart, x: event.clientX, y: event.clientY };
      if (view.cursor && (event.movementX !== 0 || event.movementY !== 0)) {
        moveCursor(undefined);
      }
      showTooltip();
    });
    canvas.addEventListener("click", (event) => {
      if (!drag?.moved && event.detail === 1) {
        selectedBefore = view.selected;
        selectSlice(chart.sliceAt(event.offsetX, event.offsetY));
      }
    });
    canvas.addEventListener("dblclick", (event) => {
      follow(selectedBefore ?? view.selected, view.path);
      view.zoom(event.shiftKey ? 1 / 4 : 4, chart.time(event.offsetX));
    });
    canvas.addEventListener("pointerleave", () => {
      pointer = undefined;
      showTooltip();
    });
    canvas.addEventListener("blur", () => moveCursor(undefined));
    canvas.addEventListener("wheel", (event) => wheel(chart, event), { passive: false });
    chart.box.addEventListener("scroll", redraw);
  }

  function wheel(chart, event) {
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    if (event.ctrlKey || event.metaKey) {
      view.zoom(2 ** Math.max(-1, Math.min(1, (-event.deltaY * pixels) / 100)), chart.time(event.offsetX));
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      view.show(view.from + (((event.deltaX || event.deltaY) * pixels) / chart.width) * view.span);
    } else {
      return;
    }
    event.preventDefault();
  }

  function centre(event) {
    const { left, width } = element("overview").getBoundingClientRect();
    if (event.buttons === 1) {
      element("overview").setPointerCapture(event.pointerId);
      view.show(((event.clientX - left) / width) * view.length - view.span / 2);
    }
  }

  function moveCursor(cursor) {
    view.cursor = cursor;
    if (cursor) {
      const { chart, row, start, end, middle } = cursor;
      chart.reveal(row);
      view.show(end <= view.from || start >= view.from + view.span ? middle - view.span / 2 : view.from);
    }
    redraw();
  }

  /** The first key puts the cursor into the chart that has the focus, or else into that of the cores. */
  function step(move) {
    const chart = focused() ?? cores;
    chart.canvas.focus();
    moveCursor(view.cursor ? (move(view.cursor) ?? view.cursor) : Cursor.enter(chart));
  }

  function focused() {
    return charts.find(({ canvas }) => canvas === document.activeElement);
  }

  const keys = {
    "+": () => view.zoom(2, view.cursor?.middle),
    "=": () => view.zoom(2, view.cursor?.middle),
    "-": () => view.zoom(1 / 2, view.cursor?.middle),
    0: () => view.show(0, view.length),
    ArrowLeft: () => view.show(view.from - view.span / 5),
    ArrowRight: () => view.show(view.from + view.span / 5),
    Escape: showAll,
    n: () => step((cursor) => cursor.next(1)),
    p: () => step((cursor) => cursor.next(-1)),
  };
  const keysInCharts = {
    ...keys,
    ArrowUp: () => step((cursor) => cursor.beside(-1)),
    ArrowDown: () => step((cursor) => cursor.beside(1)),
    Enter: () => selectSlice(view.cursor?.row.track?.at(view.cursor.middle % table.horizon, 0)),
  };
  document.addEventListener("keydown", (event) => {
    const known = focused() ? keysInCharts : keys;
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (Object.hasOwn(known, event.key) && !modified && !event.target.matches("input[type=number]")) {
      known[event.key]();
      event.preventDefault();
    }
  });
  element("zoom-in").addEventListener("click", keys["+"]);
  element("zoom-out").addEventListener("click", keys["-"]);
  element("zoom-all").addEventListener("click", keys[0]);
  element("path-end").addEventListener("click", showAll);
  element("overview").addEventListener("pointerdown", centre);
  element("overview").addEventListener("pointermove", centre);
  table.tasks.forEach((task, index) => (addLegendEntry("task-legend", "button", task).dataset.task = index));
  power.consumers.forEach((consumer) => addLegendEntry("cluster-legend", "span", consumer));
  for (const button of all("[data-chain]")) {
    button.addEventListener("click", () => selectChain(Number(button.dataset.chain), button.dataset.kind));
  }
  for (const node of all("[data-task]")) {
    const index = Number(node.dataset.task);
    const toggle = () => select(view.selected === index ? -1 : index);
    node.addEventListener("click", toggle);
    node.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") {
        toggle();
        event.preventDefault();
      }
    });
  }
  ["#task-legend button", "#chains button", "#graph [data-task]"].forEach((group) => oneTabStop(all(group)));
  element("average").textContent = si(power.average, "W");
  element("sleep-hint").hidden = table.clusters.every((cluster) => cluster.sleeps.length === 0);
  element("overhead-hint").hidden = !table.overheads;
  element("reserve-hint").hidden = !table.reserves;
  element("moved-hint").hidden = table.tasks.every((task) => task.moved.size === 0);
  charts.forEach(attach);
  window.addEventListener("resize", redraw);
  window.addEventListener("scroll", showTooltip);
  const dropSheets = () => all(".sheets").forEach((sheets) => sheets.remove());
  window.addEventListener("beforeprint", () => {
    dropSheets();
    charts.forEach(printSheets);
    draw();
  });
  window.addEventListener("afterprint", dropSheets);
  window.matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  follow(-1, undefined);
  draw();
})();
