// The pointer and the keys.

import { isInBanner } from "./banner.js";
import { report } from "./events.js";
import { field } from "./field.js";
import { canvas } from "./screen.js";

export const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);
// With Ctrl or ⌘, these keys are the editor's. The rest stay the browser's: reload, zoom, tabs.
const COMMAND_KEYS = /^[abeosyz]$/i;
const BROWSER_KEYS = /^F([2-9]|1[0-2])$/;
// The text field works all other keys itself.
const KEYS_WHILE_TYPING = /^(Enter|Escape|Tab|PageUp|PageDown|F1)$/;
const PIXELS_A_LINE = 40;

/** Whether one of the editor's controls has the keyboard. */
let hasFocus = false;

export function noteFocus(focus) {
  hasFocus = Boolean(focus);
}

function held(event) {
  const command = IS_APPLE ? event.metaKey : event.ctrlKey;
  return { alt: event.altKey, ctrl: event.ctrlKey, shift: event.shiftKey, command };
}

function listenToPointer(drawAtOnce) {
  let at = [0, 0];
  const follow = (step) => (event) => {
    if (!event.isPrimary || event.button === 1 || event.button > 2) return;
    const [secondary, touch] = [event.button === 2, event.pointerType === "touch"];
    // A cancelled touch has no place.
    if (step !== "cancel") at = [event.offsetX, event.offsetY];
    report({ pointer: { step, at, secondary, touch, held: held(event) } });
    if (step === "down") canvas.setPointerCapture(event.pointerId);
    if (step === "up") drawAtOnce(event);
  };
  canvas.onpointerdown = follow("down");
  canvas.onpointermove = follow("move");
  canvas.onpointerup = follow("up");
  canvas.onpointercancel = follow("cancel");
  canvas.onpointerleave = (event) => event.pointerType !== "touch" && follow("gone")(event);
  canvas.oncontextmenu = (event) => event.preventDefault();
  // A tap would go on as a click on the field that it has just opened, and two would zoom.
  canvas.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
  canvas.onmousedown = (event) => {
    // The editor decides when the field loses the focus.
    event.preventDefault();
    if (document.activeElement === field) return;
    getSelection().removeAllRanges();
    canvas.focus();
  };
  canvas.onwheel = (event) => {
    if (event.ctrlKey) return;
    const unit = [1, PIXELS_A_LINE, canvas.clientHeight][event.deltaMode];
    report({ wheel: { delta: [event.deltaX * unit, event.deltaY * unit], held: held(event) } });
  };
  field.onwheel = canvas.onwheel;
}

function reportKey(event, pressed) {
  report({ key: { name: event.key ?? "", pressed, repeat: event.repeat, held: held(event) } });
}

// Windows reports AltGr as Ctrl and Alt.
const isShortcut = (event) => (event.ctrlKey || event.metaKey) && !event.altKey;

function isEditorsKey(event) {
  const isComposed = event.isComposing || event.keyCode === 229;
  if (isComposed || isInBanner(event.target)) return false;
  const isTyping = event.target === field;
  if (isShortcut(event)) {
    const selectsText = isTyping && /^a$/i.test(event.key);
    return held(event).command && COMMAND_KEYS.test(event.key) && !selectsText;
  }
  if (event.altKey && !event.ctrlKey && !IS_APPLE) return false;
  return isTyping ? KEYS_WHILE_TYPING.test(event.key) : !BROWSER_KEYS.test(event.key);
}

function listenToKeys(drawAtOnce) {
  addEventListener("keydown", (event) => {
    if (!isEditorsKey(event)) return;
    reportKey(event, true);
    if (!isShortcut(event) && [...event.key].length === 1) report({ text: event.key });
    // macOS does not report the release of a key while ⌘ is down.
    if (event.metaKey) reportKey(event, false);
    if (!event.repeat || event.key === "Tab") drawAtOnce(event);
    // Past the editor's last control, Tab goes on to the banner and the browser.
    if (event.key !== "Tab" || hasFocus) event.preventDefault();
  });
  addEventListener("keyup", (event) => {
    // This Tab has come from outside, and is still to reach a control.
    if (event.key === "Tab" && event.target === canvas && !hasFocus) reportKey(event, true);
    reportKey(event, false);
  });
}

/**
 * A browser allows copying, a chooser, full screen and a phone's keyboard only while it handles a
 * click or a key. `drawAtOnce` lets the editor act within that event.
 */
export function listenToInput(drawAtOnce) {
  listenToPointer(drawAtOnce);
  listenToKeys(drawAtOnce);
  canvas.focus();
}
