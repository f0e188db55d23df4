// Packs the extension with the server into target/hms-<version>.vsix. Maven runs it: node package.mjs VERSION TIME
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const [version, time] = process.argv.slice(2);
const here = path.dirname(fileURLToPath(import.meta.url));
const root = path.join(here, "../..");
const stage = path.join(here, "target/extension");

/**
 * Copies a file or folder to the stage, with modes that do not depend on the builder's umask.
 * @param {string} from
 * @param {string} to
 */
function copy(from, to) {
  if (fs.statSync(from).isDirectory()) {
    fs.readdirSync(from)
      .filter((name) => name !== "node_modules")
      .forEach((name) => copy(path.join(from, name), path.join(to, name)));
  } else {
    write(to, fs.readFileSync(from));
  }
}

/**
 * @param {string} name
 * @param {string | Uint8Array} content
 */
function write(name, content) {
  const file = path.join(stage, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  fs.chmodSync(file, 0o644);
}

/** @param {string} name */
const readJson = (name) => JSON.parse(fs.readFileSync(path.join(here, name), "utf8"));

fs.rmSync(stage, { recursive: true, force: true });
["src", "syntaxes", "README.md"].forEach((name) => copy(path.join(here, name), name));
["LICENSE", "NOTICE.md", "licenses"].forEach((name) => copy(path.join(root, name), name));
copy(path.join(root, "org.hms.cli/target/hms.jar"), "server/hms.jar");
copy(path.join(root, "releng/distribution/src/main/dist/conf/jvm.options"), "server/jvm.options");
for (const [name, entry] of Object.entries(readJson("package-lock.json").packages)) {
  if (name !== "" && !entry.dev) {
    copy(path.join(here, name), name);
  }
}
// VS Code takes only three numbers for a version.
const manifest = { ...readJson("package.json"), version: version.split("-")[0] };
delete manifest.scripts;
delete manifest.devDependencies;
write("package.json", JSON.stringify(manifest, undefined, 2));
write(".vscodeignore", "**/*.d.ts\n");

const vsce = path.join(here, "node_modules/@vscode/vsce/vsce");
const vsix = path.join(here, `target/hms-${version}.vsix`);
// A zip holds local times, and vsce sorts its entries by the locale.
const env = { ...process.env, SOURCE_DATE_EPOCH: String(Date.parse(time) / 1000), TZ: "UTC", LC_ALL: "C" };
execFileSync(process.execPath, [vsce, "package", "--allow-missing-repository", "-o", vsix], { cwd: stage, env });
