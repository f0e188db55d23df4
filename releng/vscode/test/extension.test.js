// Tests the packed extension, unzipped outside the checkout. Maven names it in HMS_VSIX.
const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "hms vsix "));
process.on("exit", () => fs.rmSync(folder, { recursive: true }));
execFileSync("unzip", ["-q", process.env.HMS_VSIX, "-d", folder]);
const extension = path.join(folder, "extension");
const packed = (name) => require(path.join(extension, name));
const { findJava, hmsArguments, releaseIn } = packed("src/java.js");

test("holds every file and command that its manifest names", () => {
  const { main, contributes, version } = packed("package.json");
  for (const file of [main, contributes.grammars[0].path, contributes.languages[0].configuration]) {
    assert.ok(fs.existsSync(path.join(extension, file)), file);
  }
  const source = fs.readFileSync(path.join(extension, main), "utf8");
  contributes.commands.forEach(({ command }) => assert.ok(source.includes(`registerCommand("${command}"`), command));
  assert.ok(require.resolve("vscode-languageclient/node", { paths: [extension] }).includes("hms vsix "));
  assert.ok(path.basename(process.env.HMS_VSIX).includes(version));
});

test("says what is wrong with Java, and what to do", async () => {
  await assert.rejects(findJava("", { PATH: folder }), /needs Java 17 or later\. The PATH has no Java\. Install it/);
  await assert.rejects(findJava(folder, process.env), /The setting hms\.javaHome \(.*\) has no Java/);
  const old = path.join(folder, "old");
  fs.mkdirSync(path.join(old, "bin"), { recursive: true });
  fs.writeFileSync(path.join(old, "bin/java"), `#!/bin/sh\necho 'java version "1.8.0_402"' >&2\n`, { mode: 0o755 });
  await assert.rejects(findJava("", { JAVA_HOME: old, PATH: folder }), /JAVA_HOME \(.*\) is Java 8\./);
  assert.ok(path.isAbsolute(await findJava("", { ...process.env, JAVA_HOME: old })));
  assert.equal(releaseIn('Picked up JAVA_TOOL_OPTIONS: -Xmx1g\nopenjdk version "25-ea" 2025-09-16'), 25);
});

test("never starts a program from the working folder", async (context) => {
  const workspace = path.join(folder, "workspace");
  fs.mkdirSync(path.join(workspace, "bin"), { recursive: true });
  for (const name of ["java", "bin/java"]) {
    fs.writeFileSync(path.join(workspace, name), `#!/bin/sh\n: >ran\necho 'java version "21"' >&2\n`, { mode: 0o755 });
  }
  const before = process.cwd();
  context.after(() => process.chdir(before));
  process.chdir(workspace);
  await assert.rejects(findJava("", { PATH: [".", "", "bin"].join(path.delimiter) }), /The PATH has no Java/);
  await assert.rejects(findJava("", { JAVA_HOME: "." }), /JAVA_HOME \(\.\) is not an absolute path/);
  await assert.rejects(findJava(".", {}), /hms\.javaHome \(\.\) is not an absolute path/);
  assert.ok(!fs.existsSync("ran"));
});

test("colours every keyword of the language, but not a name that is spelt like one", async () => {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const loadGrammar = async () => packed("syntaxes/hms.tmLanguage.json");
  const grammar = await new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar }).loadGrammar(
    "source.hms",
  );
  const kinds = (line) =>
    grammar
      .tokenizeLine(line, textmate.INITIAL)
      .tokens.filter(({ scopes }) => scopes.length > 1)
      .map(({ scopes }) => scopes[1].split(".")[0])
      .join(" ");
  const xtext = fs.readFileSync(
    path.join(__dirname, "../../../org.hms.dsl/src/main/java/org/hms/dsl/Hms.xtext"),
    "utf8",
  );
  const words = [...xtext.matchAll(/'([a-z]{2,})'/g)].map((found) => found[1]);
  assert.ok(words.includes("nonpreemptive"));
  words.forEach((word) => assert.equal(kinds(word), "keyword", word));
  assert.equal(kinds("task idle wcet 1.5µs // task"), "keyword variable keyword constant support comment");
  assert.equal(kinds("chain age core -> exit"), "keyword variable variable keyword variable");
});

test("carries a server that reports on unsaved text", { timeout: 120_000 }, async (context) => {
  const rpc = packed("node_modules/vscode-jsonrpc/node.js");
  const child = spawn(await findJava("", process.env), [...hmsArguments(extension), "lsp"], { cwd: folder });
  const server = rpc.createMessageConnection(child.stdout, child.stdin);
  context.after(() => child.kill());
  server.listen();
  await server.sendRequest("initialize", { capabilities: {} });
  const text = `platform P { cluster c { cores 1 level 1 GHz 1 W } }
    system Pump on P { task valve wcet 1 ms period 4 ms }`;
  const textDocument = { uri: "untitled:a", languageId: "hms", version: 1, text };
  await server.sendNotification("textDocument/didOpen", { textDocument });
  const report = await server.sendRequest("hms/report", { textDocument, position: { line: 1, character: 9 } });
  assert.match(report.line, /^Fits .* 250 mW$/);
  assert.match(packed("src/page.js").page(report.html), /<body><p id="hms-notice".*hmsSelectTask.*<h1>Pump</s);
});
