/* exported printSheets, themeOf */

/** The colours that the style sheet gives an element. */
function themeOf(element) {
  const style = getComputedStyle(element);
  const names = ["text", "muted", "card", "line", "lane", "accent", "overhead", "sleep", "moved"];
  return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
}

/** Draws a chart again for paper, whatever the window's width and theme: in light colours, with all its rows. */
function printSheets(chart) {
  const width = 700;
  const sheets = document.createElement("div");
  sheets.className = "sheets";
  chart.box.after(sheets);
  const { parts, missing } = chart.pages();
  for (const part of parts) {
    const canvas = sheets.appendChild(document.createElement("canvas"));
    chart.paint(canvas, themeOf(sheets), { ...part, outer: width, width }, 2);
  }
  sheets.append(missing);
}
