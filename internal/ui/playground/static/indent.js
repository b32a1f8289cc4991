// Enter starts a line as indented as the clause needs.

const step = "    ";

export function indentOnEnter(area) {
  area.addEventListener("beforeinput", (event) => {
    if (event.inputType !== "insertLineBreak") return;
    const before = area.value.slice(0, area.selectionStart);
    // Unlike setting the value, this command can be undone.
    if (document.execCommand("insertText", false, "\n" + indentAfter(before.slice(before.lastIndexOf("\n") + 1)))) {
      event.preventDefault();
    }
  });
}

function indentAfter(line) {
  const indent = line.match(/^[ \t]*/)[0];
  const code = line.replace(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|(%.*)/g, (quoted, comment) => (comment ? "" : "q")).trim();
  if (code.endsWith(".")) return "";
  return code && (!indent || /[([{]$/.test(code)) ? indent + step : indent;
}
