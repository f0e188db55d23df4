// Starts the language server that the extension carries, and offers the commands.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { generate } = require("./generate");
const { findJava, hmsArguments } = require("./java");
const { SchedulePanel } = require("./schedule");

/** @typedef {{ client: LanguageClient, java: string, hms: string[] }} Server */

/** @type {Promise<Server | undefined>} */
let server = Promise.resolve(undefined);

/**
 * Tells the user if there is no Java to start it with.
 * @param {string} extension
 * @param {vscode.OutputChannel} log
 * @returns {Promise<Server | undefined>}
 */
async function start(extension, log) {
  try {
    const java = await findJava(vscode.workspace.getConfiguration("hms").get("javaHome", ""), process.env);
    const hms = hmsArguments(extension);
    const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "hms" }));
    const client = new LanguageClient(
      "hms",
      "HMS",
      { command: java, args: [...hms, "lsp"], options: { cwd: extension } },
      { documentSelector, outputChannel: log },
    );
    await client.start();
    return { client, java, hms };
  } catch (error) {
    vscode.window
      .showErrorMessage(error instanceof Error ? error.message : String(error), "Open Settings")
      .then((choice) => choice && vscode.commands.executeCommand("workbench.action.openSettings", "hms.javaHome"));
    return undefined;
  }
}

/** @returns {vscode.TextEditor | undefined} */
function modelEditor() {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const editor = editors.find((each) => each?.document.languageId === "hms");
  if (!editor) {
    vscode.window.showErrorMessage("Open a .hms file first.");
  }
  return editor;
}

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const log = vscode.window.createOutputChannel("HMS");
  /** @type {SchedulePanel | undefined} */
  let schedule;
  const restart = () => {
    server = deactivate().then(() => start(context.extensionPath, log));
    schedule?.askSoon();
    return server;
  };
  // Java may have been installed since the last try.
  const running = async () => (await server) ?? restart();
  context.subscriptions.push(
    log,
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("hms.javaHome") && restart()),
    vscode.commands.registerCommand("hms.restart", async () => void (await restart())),
    vscode.commands.registerCommand("hms.generate", async () => {
      const editor = modelEditor();
      const started = editor && (await running());
      if (editor && started) {
        await generate(editor.document, started, log);
      }
    }),
    vscode.commands.registerCommand("hms.showSchedule", async () => {
      const editor = modelEditor();
      if (editor && (await running())) {
        schedule ??= new SchedulePanel(
          editor,
          () => server,
          () => (schedule = undefined),
        );
        schedule.follow(editor);
        schedule.panel.reveal(undefined, true);
      }
    }),
  );
  restart();
}

/** @returns {Promise<void>} */
async function deactivate() {
  const client = (await server)?.client;
  if (client?.isRunning()) {
    await client.stop();
  }
}

module.exports = { activate, deactivate };
