// The panel that shows the report of the system at the cursor, saved or not.
const vscode = require("vscode");
const { page } = require("./page");

/** @typedef {{ system: string, line: string, id?: string, html?: string }} Report */

/** The panel asks the server once the typing or the cursor has rested this long. */
const REST_MILLIS = 200;

/** An answer that takes longer is announced. */
const PATIENCE_MILLIS = 700;

class SchedulePanel {
  /**
   * @param {vscode.TextEditor} editor
   * @param {() => Promise<import("./extension").Server | undefined>} server
   * @param {() => void} onClose
   */
  constructor(editor, server, onClose) {
    this.editor = editor;
    this.server = server;
    this.notice = "";
    this.asked = 0;
    /** @type {{ uri: string, system: string, id: string } | undefined} */
    this.shown = undefined;
    /** @type {NodeJS.Timeout | undefined} */
    this.timer = undefined;
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] };
    this.panel = vscode.window.createWebviewPanel("hms.schedule", "Schedule", beside, options);
    const listeners = [
      this.panel.webview.onDidReceiveMessage(({ ready, task }) => (ready ? this.tell(this.notice) : this.select(task))),
      vscode.window.onDidChangeActiveTextEditor((active) => this.follow(active)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => document.languageId === "hms" && this.askSoon()),
      // A platform's file may also change on disk.
      vscode.languages.onDidChangeDiagnostics(({ uris }) => uris.some((uri) => this.isModel(uri)) && this.askSoon()),
    ];
    this.panel.onDidDispose(() => {
      clearTimeout(this.timer);
      this.asked++;
      listeners.forEach((listener) => listener.dispose());
      onClose();
    });
    this.panel.webview.html = page(undefined);
    this.askSoon();
  }

  /** @param {vscode.Uri} uri */
  isModel(uri) {
    return uri.toString() === this.editor.document.uri.toString();
  }

  /**
   * Another kind of editor, such as one on a generated file, leaves the schedule where it is.
   * @param {vscode.TextEditor | undefined} editor
   */
  follow(editor) {
    if (editor?.document.languageId === "hms") {
      this.editor = editor;
      this.askSoon();
    }
  }

  askSoon() {
    const request = ++this.asked;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const slow = setTimeout(() => request === this.asked && this.tell(this.outOfDate("Solving…")), PATIENCE_MILLIS);
      this.ask(request)
        .catch((error) => request === this.asked && this.tell(this.outOfDate(`No report: ${error.message}`)))
        .finally(() => clearTimeout(slow));
    }, REST_MILLIS);
  }

  /**
   * @param {number} request only the latest is shown
   * @returns {Promise<void>}
   */
  async ask(request) {
    const server = await this.server();
    if (!server) {
      throw new Error("the language server is not running.");
    }
    const uri = this.editor.document.uri.toString();
    const { line, character } = this.editor.selection.active;
    const params = { textDocument: { uri }, position: { line, character }, known: this.shown?.id };
    /** @type {Report | null} */
    const report = await server.client.sendRequest("hms/report", params);
    if (request !== this.asked) {
      return;
    }
    if (report?.id) {
      this.shown = { uri, system: report.system, id: report.id };
    } else if (this.shown && (this.shown.uri !== uri || this.shown.system !== report?.system)) {
      this.shown = undefined;
      this.panel.webview.html = page(undefined);
    }
    if (report?.html) {
      this.panel.webview.html = page(report.html);
    }
    this.panel.title = report ? `Schedule of ${report.system}` : "Schedule";
    const cause = report ? `${report.system}: ${report.line}.` : "Put the cursor into a system to see its schedule.";
    this.tell(report?.id ? "" : this.outOfDate(cause));
  }

  /** @param {string} cause */
  outOfDate(cause) {
    return this.shown ? `${cause} The schedule below is out of date.` : cause;
  }

  /** @param {string} notice */
  tell(notice) {
    this.notice = notice;
    this.panel.webview.postMessage({ notice });
  }

  /**
   * @param {string} task
   * @returns {Promise<void>}
   */
  async select(task) {
    const { document, viewColumn } = this.editor;
    /** @type {vscode.DocumentSymbol[] | undefined} */
    const outline = await vscode.commands.executeCommand("vscode.executeDocumentSymbolProvider", document.uri);
    const found = outline
      ?.find(({ name, kind }) => kind === vscode.SymbolKind.Class && name === this.shown?.system)
      ?.children.find(
        ({ name, kind }) => name === task && [vscode.SymbolKind.Function, vscode.SymbolKind.Event].includes(kind),
      );
    if (found) {
      await vscode.window.showTextDocument(document, {
        viewColumn,
        selection: found.selectionRange,
        preserveFocus: true,
      });
    }
  }
}

module.exports = { SchedulePanel };
