// What comes and goes by the clipboard, by dropping and by the file chooser.

import { showBanner } from "./banner.js";
import { report } from "./events.js";
import { field, reportTyping } from "./field.js";

// More than the editor accepts, so that it can say "too large" without all of a film being read.
const MOST_FILE_BYTES = 2 << 20;

const chooser = document.querySelector("#chooser");
const files = [];
/** The browser's copy event, while the editor answers it. */
let copying;

export const takeFile = () => files.shift();

async function openFiles(list) {
  for (const file of [...list]) {
    // A folder cannot be read. The editor then reports an empty file.
    const contents = await file
      .slice(0, MOST_FILE_BYTES)
      .arrayBuffer()
      .catch(() => []);
    files.push(new Uint8Array(contents));
    report({ file: { name: file.name.toWellFormed() } });
  }
}

export function chooseFile() {
  // Otherwise the same file could not be opened twice in a row.
  chooser.value = "";
  chooser.click();
}

async function writeToClipboard(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    report({ problem: "The browser would not copy it. Copy it from the foot of the page." });
    showBanner("Select this and copy it:", { text });
  }
}

export function copy(text) {
  if (!copying) return void writeToClipboard(text);
  // WebKit ends a copy event by writing the event's data over whatever else was copied.
  copying.clipboardData.setData("text/plain", text);
  copying.preventDefault();
}

function onPaste(event) {
  event.preventDefault();
  const { clipboardData } = event;
  const text = clipboardData.getData("text").toWellFormed();
  // A file comes with its name as text, and a spreadsheet's cells with a picture of them.
  const isRichText = text && clipboardData.types.includes("text/html");
  if (clipboardData.files.length > 0 && !isRichText) return openFiles(clipboardData.files);
  reportTyping();
  report({ paste: text });
}

export function listenToTransfers(drawAtOnce) {
  const isForEditor = () => document.activeElement !== field && getSelection().isCollapsed;
  addEventListener("copy", (event) => {
    if (!isForEditor()) return;
    report("copy");
    copying = event;
    drawAtOnce(event);
    copying = undefined;
  });
  addEventListener("paste", (event) => {
    onPaste(event);
    drawAtOnce(event);
  });
  // Safari's menu offers these only for text, unless the page lays claim to them.
  for (const kind of ["beforecopy", "beforepaste"]) {
    addEventListener(kind, (event) => isForEditor() && event.preventDefault());
  }
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    openFiles(event.dataTransfer.files);
  });
  chooser.onchange = () => openFiles(chooser.files);
}
