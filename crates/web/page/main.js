// Starts the program, and decides when it runs.

import { followAddress, notePlace, pageAddress } from "./address.js";
import { showBanner } from "./banner.js";
import { report, takeEvents } from "./events.js";
import { showField, useTypeface } from "./field.js";
import { fileFunctions, warnOfStorage } from "./files.js";
import { isFullScreen, setAwake, showFireplace, toggleFullScreen } from "./fireplace.js";
import { IS_APPLE, listenToInput, noteFocus } from "./input.js";
import { loadProgram } from "./program.js";
import { tellFocus, tellMessages } from "./reader.js";
import { canvas, fitCanvas, paint, setDetail } from "./screen.js";
import { serialFunctions } from "./serial.js";
import { chooseFile, copy, listenToTransfers, takeFile } from "./transfer.js";

// What `serve_boards` answers: `Urgency` in src/tasks.rs.
const [IDLE, FLASHING] = [0, 2];
const SERVE_INTERVAL_MS = 4;
// Long enough for a save, asked for just before the tab was hidden, to reach the board.
const AWAKE_WHILE_HIDDEN_MS = 2000;
// Half a tick. A frame that comes with a 60 Hz screen is then never just early or just late.
const HEAD_START_MS = 8;

let program;
let firstFrameAt;
let frameTime = 0;
let urgency = IDLE;
let serveTimer;
let hiddenAt = 0;
/** Whether the frame is drawn within a click or a key press. */
let isInEvent = false;
let reportControls;

/** Calls the program, unless it has crashed. */
function run(name, ...values) {
  try {
    return program?.[name](...values);
  } catch (error) {
    crashed(error.message);
  }
}

function crashed(cause) {
  if (!program) return;
  program = undefined;
  showBanner(`Brazier has stopped, by a fault of its own: ${cause}`, {
    label: "Reload",
    action: () => location.reload(),
  });
}

function draw(now, atOnce) {
  const isFirst = firstFrameAt === undefined;
  firstFrameAt ??= now;
  // An animation frame's time can lie before that of a click which was handled earlier.
  if (!isFirst) frameTime = Math.max(frameTime, now - firstFrameAt + HEAD_START_MS);
  isInEvent = atOnce;
  run("draw", frameTime, atOnce);
  if (isFirst) performance.mark("first frame");
  serveBoards();
}

// The browser makes no such calls while the tab is hidden.
function onAnimationFrame(now) {
  draw(now, false);
  if (program) requestAnimationFrame(onAnimationFrame);
}

function serveBoards() {
  clearTimeout(serveTimer);
  const now = performance.now();
  const isResting = document.hidden && now - hiddenAt > AWAKE_WHILE_HIDDEN_MS;
  // Stopping half way through flashing would leave the board without firmware.
  if (isResting && urgency !== FLASHING) return;
  urgency = run("serve_boards", now) ?? IDLE;
  if (urgency !== IDLE) serveTimer = setTimeout(serveBoards, SERVE_INTERVAL_MS);
}

function showState({ justTheFire, staysAwake, title, cursor, messages, focus }) {
  if (document.title !== title) document.title = title;
  canvas.style.cursor = cursor;
  // The pointer is hidden once the buttons have faded.
  const isBare = cursor === "none" && messages.length === 0;
  setDetail(justTheFire ? (isBare ? "fire" : "buttons") : "editor");
  showFireplace(justTheFire, isInEvent);
  setAwake(staysAwake);
  noteFocus(focus);
  showField(focus?.name, focus?.field);
  tellFocus(focus);
  tellMessages(messages);
}

const functions = {
  ...fileFunctions,
  ...serialFunctions(serveBoards, (name) => report({ port: { name } })),
  takeInput: () => ({ ...fitCanvas(), events: takeEvents() }),
  takeFile,
  chooseFile,
  paint,
  toggleFullScreen,
  copy,
  crashed,
  showState,
  useTypeface,
  notePlace,
  address: pageAddress,
  hasFullScreen: () => Boolean(document.fullscreenEnabled),
  isFullScreen,
  isApple: () => IS_APPLE,
  wantsLessMotion: () => matchMedia("(prefers-reduced-motion: reduce)").matches,
  random: () => crypto.getRandomValues(new Uint32Array(1))[0],
  log: (problem) => console.warn(problem),
  noteControls: (controls) => reportControls?.(controls),
};

/** For tests: each control in the next frame, as `[name, [left, top, right, bottom]]`. */
window.listControls = () =>
  new Promise((resolve) => {
    reportControls = resolve;
    run("describe_controls");
  });

async function start() {
  program = await loadProgram(functions);
  warnOfStorage();
  const drawAtOnce = (event) => draw(event.timeStamp, true);
  listenToInput(drawAtOnce);
  listenToTransfers(drawAtOnce);
  followAddress(() => run("store_draft"));
  addEventListener("pagehide", () => run("store_draft"));
  addEventListener("visibilitychange", () => {
    hiddenAt = performance.now();
    run("store_draft");
  });
  addEventListener("beforeunload", (event) => urgency === FLASHING && event.preventDefault());
  requestAnimationFrame(onAnimationFrame);
}

start().catch((error) =>
  showBanner(`Brazier cannot start here. It needs a browser of 2024 or later. (${error.message})`),
);
