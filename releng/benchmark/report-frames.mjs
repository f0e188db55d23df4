// Measures how long a report takes to load, and to draw a frame while zooming and panning, in headless Chromium.
// Usage: node releng/benchmark/report-frames.mjs REPORT.html
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

/** Runs in the page. Reading a pixel back makes the browser finish each canvas. */
function measure() {
  const loaded = performance.now();
  const keys = ["+", "ArrowRight", "ArrowLeft"];
  const times = [];
  let draw;
  window.requestAnimationFrame = (callback) => (draw = callback);
  for (let frame = 0; frame < 120; frame++) {
    const start = performance.now();
    const key = frame % 30 === 0 ? "0" : keys[frame % keys.length];
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    draw();
    document.querySelectorAll("canvas").forEach((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1));
    times.push(performance.now() - start);
  }
  times.sort((a, b) => a - b);
  const [load, median, slowest] = [loaded, times[times.length / 2], times.at(-1)].map(Math.round);
  document.documentElement.textContent = `load ${load} ms, median frame ${median} ms, slowest frame ${slowest} ms`;
}

if (process.argv.length !== 3) {
  console.error("Usage: node releng/benchmark/report-frames.mjs REPORT.html");
  process.exit(2);
}
const folder = mkdtempSync(join(tmpdir(), "hms-report-"));
try {
  const page = join(folder, "report.html");
  writeFileSync(page, `${readFileSync(process.argv[2], "utf8")}<script>(${measure})()</script>`);
  const flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"];
  flags.push("--disable-background-networking", "--disable-component-update", `--user-data-dir=${folder}`);
  flags.push("--window-size=1300,1200", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []));
  const dom = execFileSync("chromium", [...flags, "--dump-dom", pathToFileURL(page).href], { stdio: "pipe" });
  console.log(/load .* ms/.exec(dom)[0]);
} finally {
  rmSync(folder, { recursive: true });
}
