// The browser's part in showing just the fire: full screen, and a screen that stays awake.

import { setBannerAside } from "./banner.js";
import { report } from "./events.js";

let isShown = false;
let staysAwake = false;
/** The wake lock, or "asked" until the browser has answered. */
let wakeLock;

// The query holds for the browser's own full screen too, of which a page is otherwise not told.
export const isFullScreen = () =>
  Boolean(document.fullscreenElement) || matchMedia("(display-mode: fullscreen)").matches;

export function toggleFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen().catch(console.warn);
  else document.documentElement.requestFullscreen().catch(console.warn);
}

async function keepAwake() {
  const isHeld = wakeLock && !wakeLock.released;
  if (!staysAwake || isHeld || document.hidden || !navigator.wakeLock) return;
  wakeLock = "asked";
  // A low battery is reason enough for a browser to refuse.
  wakeLock = await navigator.wakeLock.request("screen").catch(console.warn);
  if (!staysAwake) wakeLock?.release();
}

export function setAwake(wanted) {
  if (wanted === staysAwake) return;
  staysAwake = wanted;
  if (staysAwake) keepAwake();
  else wakeLock?.release?.();
}

export function showFireplace(wanted, isAtClickOrKey) {
  if (wanted === isShown) return;
  isShown = wanted;
  setBannerAside(isShown);
  if (isShown) {
    // Without a click or a key, as for a link, the editor offers a button.
    const isAllowed = document.fullscreenEnabled && isAtClickOrKey;
    if (isAllowed && !document.fullscreenElement) toggleFullScreen();
  } else if (document.fullscreenElement) {
    toggleFullScreen();
  }
}

// A hidden tab loses its lock, and Safari grants one only at a tap.
for (const kind of ["visibilitychange", "pointerup"]) addEventListener(kind, keepAwake);

addEventListener("fullscreenchange", () => {
  if (document.fullscreenElement) {
    // The view may have been left before the browser was ready.
    if (!isShown) toggleFullScreen();
  } else if (!document.hidden) {
    // The browser keeps Escape and a phone's Back for itself, and both mean leaving the view.
    report({ justTheFire: false });
  }
});
