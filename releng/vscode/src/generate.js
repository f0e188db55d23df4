// The command that writes a model's tables.
const { spawn } = require("node:child_process");
const path = require("node:path");
const vscode = require("vscode");

/**
 * Runs `hms generate` on a model and the files that hold its platforms, after saving them.
 * @param {vscode.TextDocument} model
 * @param {import("./extension").Server} server
 * @param {vscode.OutputChannel} log
 * @returns {Promise<void>}
 */
async function generate(model, server, log) {
  if (model.uri.scheme !== "file") {
    vscode.window.showErrorMessage("Save the model as a .hms file first. Its tables are written beside it.");
    return;
  }
  if (!vscode.workspace.isTrusted) {
    vscode.window.showErrorMessage("Trust this workspace first, since its settings say where files are written.");
    return;
  }
  /** @type {string[]} */
  const inputs = await server.client.sendRequest("hms/inputs", { uri: model.uri.toString() });
  const files = inputs.map((uri) => vscode.Uri.parse(uri).fsPath);
  for (const document of vscode.workspace.textDocuments) {
    if (document.isDirty && files.includes(document.uri.fsPath) && !(await document.save())) {
      vscode.window.showErrorMessage(
        `${path.basename(document.fileName)} could not be saved, so nothing was generated.`,
      );
      return;
    }
  }
  const settings = vscode.workspace.getConfiguration("hms", model.uri);
  const folder = path.resolve(path.dirname(model.uri.fsPath), settings.get("outputFolder", "src-gen"));
  const extras = settings.get("emit", /** @type {string[]} */ ([])).map((output) => `--emit=${output}`);
  const title = `Generating the tables of ${path.basename(model.fileName)}`;
  log.clear();
  log.show(true);
  const status = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title, cancellable: true },
    (_, cancel) => run(server.java, [...server.hms, "generate", ...files, "-o", folder, ...extras], log, cancel),
  );
  if (status === 0) {
    vscode.window.showInformationMessage(`Wrote the verified tables to ${vscode.workspace.asRelativePath(folder)}.`);
  } else if (status !== undefined) {
    vscode.window.showErrorMessage("Not every table was written. The HMS output says why.");
  }
}

/**
 * @param {string} program
 * @param {string[]} args
 * @param {vscode.OutputChannel} log
 * @param {vscode.CancellationToken} cancel
 * @returns {Promise<number | undefined>} the exit status, unless the user cancelled
 */
function run(program, args, log, cancel) {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"] });
    [child.stdout, child.stderr].forEach((stream) => stream.setEncoding("utf8").on("data", (text) => log.append(text)));
    cancel.onCancellationRequested(() => child.kill());
    child.on("error", reject);
    child.on("close", (status) => resolve(cancel.isCancellationRequested ? undefined : (status ?? 1)));
  });
}

module.exports = { generate };
