// The schedule panel's page: the server's report, with a line above it that the extension can change.

/** What the extension adds at the top of a page. The report calls hmsSelectTask when a task is clicked. */
const BRIDGE = `<p id="hms-notice" role="status" style="position:sticky;top:0;z-index:3;margin:0 0 8px" hidden></p>
<style>#hms-notice { padding: 6px 10px; color: var(--vscode-foreground); background: var(--vscode-editorWidget-background);
border-left: 4px solid var(--vscode-editorWarning-foreground); }</style>
<script>{
  const host = acquireVsCodeApi();
  const notice = document.getElementById("hms-notice");
  window.hmsSelectTask = (task) => host.postMessage({ task });
  window.addEventListener("message", ({ data }) => {
    notice.textContent = data.notice;
    notice.hidden = !data.notice;
  });
  host.postMessage({ ready: true });
}</script>`;

const EMPTY = `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
</head><body></body></html>`;

/**
 * @param {string | undefined} report
 * @returns {string}
 */
function page(report) {
  return (report ?? EMPTY).replace("<body>", () => `<body>${BRIDGE}`);
}

module.exports = { page };
