// Measures the time from an edit to its diagnostics, through `hms lsp` and its real protocol.
// Usage: node releng/benchmark/edit-latency.mjs MODEL. The edits suit the engine controller of 100 tasks on eight cores.
// Each edit gives a task a wcet that it has not had before, so no verdict comes from a cache.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const WARM_UP = 10;
const ROUNDS = 20;
const TYPING_PAUSE_MS = 400;
const URI = "untitled:model.hms";

if (process.argv.length !== 3) {
  console.error("Usage: node releng/benchmark/edit-latency.mjs MODEL");
  process.exit(2);
}
const model = readFileSync(process.argv[2], "utf8");
const tasks = [...model.matchAll(/(?<=wcet +)([\d.]+) *(\w+)(?= +period +([\d.]+) *(\w+))/g)];
const server = spawn(fileURLToPath(new URL("../../hms", import.meta.url)), ["lsp"], {
  stdio: ["pipe", "pipe", "inherit"],
});

let received = Buffer.alloc(0);
let listener = () => {};
server.stdout.on("data", (bytes) => {
  received = Buffer.concat([received, bytes]);
  for (let start; (start = received.indexOf("\r\n\r\n") + 4) >= 4;) {
    const end = start + Number(/Content-Length: (\d+)/.exec(received.subarray(0, start))[1]);
    if (received.length < end) {
      return;
    }
    listener(JSON.parse(received.subarray(start, end)));
    received = received.subarray(end);
  }
});

/** Sends a message, and resolves with the first answer that passes a test. */
function send(message, isAnswer) {
  const body = JSON.stringify({ jsonrpc: "2.0", ...message });
  server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  return new Promise((resolve) => (listener = (answer) => isAnswer(answer) && resolve(answer)));
}

let version = 1;

/** The milliseconds until the verdict on a new wcet for one task, which must be the verdict expected. */
async function edit(task, wcet, fits) {
  const text = model.slice(0, task.index) + wcet + model.slice(task.index + task[0].length);
  const params = { textDocument: { uri: URI, version: ++version }, contentChanges: [{ text }] };
  const start = performance.now();
  const answer = await send({ method: "textDocument/didChange", params }, (m) => m.params?.version === version);
  const took = performance.now() - start;
  if (answer.params.diagnostics.some(({ code }) => code === "infeasible") === fits) {
    throw new Error(`With wcet ${wcet}: ${JSON.stringify(answer.params.diagnostics)}`);
  }
  await pause(TYPING_PAUSE_MS);
  return took;
}

/** Text for a task's wcet that first adds so many tasks, which take over its name and leave it a new one. */
function withAdded(task, count, wcet, timing) {
  return (
    Array.from({ length: count }, (_, i) => `${wcet.toFixed(6)} us ${timing} task added${i} wcet `).join("") + task[0]
  );
}

const kinds = {
  "A wcet changes, and it still fits": (task, shade) =>
    edit(task, `${(task[1] * (1 - shade)).toFixed(6)} ${task[2]}`, true),
  "A wcet outgrows its period": (task, shade) =>
    edit(task, `${(task[3] * (1.1 + shade)).toFixed(6)} ${task[4]}`, false),
  "New tasks take the density past the capacity, yet it fits": (task, shade) =>
    edit(task, withAdded(task, 3, 50 - shade, "period 100 ms deadline 50 us"), true),
  "New tasks overload one window": (task, shade) =>
    edit(task, withAdded(task, 8, 200 - shade, "period 100 ms deadline 200 us"), false),
  "New tasks overload the cores": (task, shade) => edit(task, withAdded(task, 12, 3500 - shade, "period 10 ms"), false),
};

await send({ id: 1, method: "initialize", params: { capabilities: {} } }, (m) => m.id === 1);
const textDocument = { uri: URI, languageId: "hms", version, text: model };
await send({ method: "textDocument/didOpen", params: { textDocument } }, (m) => m.params?.version === version);
const times = new Map(Object.keys(kinds).map((kind) => [kind, []]));
for (let round = 0; round < WARM_UP + ROUNDS; round++) {
  for (const [kind, run] of Object.entries(kinds)) {
    const took = await run(tasks[(round * 37) % tasks.length], (round + 1) / 2000);
    if (round >= WARM_UP) {
      times.get(kind).push(took);
    }
  }
}
server.stdin.end();

console.log("| Edit | Median | Slowest |\n|---|---|---|");
for (const [kind, all] of times) {
  all.sort((a, b) => a - b);
  console.log(`| ${kind} | ${all[all.length >> 1].toFixed(0)} ms | ${all.at(-1).toFixed(0)} ms |`);
}
