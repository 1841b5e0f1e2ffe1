// Just the fire: links that open in it, full screen, the wake lock, and the size of its canvas.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setHidden, stepByHand } from "./support/clock.js";
import { ADDRESS, CLIPBOARD, TABLET, Tab, waitFor } from "./support/tab.js";

/** Runs in the page. A headless browser has no screen to keep awake. */
function standInWakeLock() {
  const locks = [];
  window.locksHeld = () => locks.filter((lock) => !lock.released).length;
  async function request() {
    const lock = { released: false, release: () => Object.assign(lock, { released: true }) };
    locks.push(lock);
    return lock;
  }
  Object.defineProperty(navigator, "wakeLock", { value: { request } });
  document.addEventListener("visibilitychange", () => {
    for (const lock of locks) lock.release();
  });
}

/** Waits until the browser is in this state. */
function expectScreen(tab, wanted) {
  const read = () =>
    tab.page.evaluate(() =>
      JSON.stringify({ full: Boolean(document.fullscreenElement), locks: window.locksHeld() }),
    );
  return waitFor(
    async () => `${JSON.stringify(wanted)}, and not ${await read()}`,
    async () => (await read()) === JSON.stringify(wanted),
  );
}

const canvasSize = (tab) =>
  tab.page.locator("canvas").evaluate(({ width, height }) => `${width}x${height}`);

test("F fills the screen and keeps it awake, until either way of leaving", async (t) => {
  const tab = await Tab.create(t);
  await tab.page.addInitScript(standInWakeLock);
  await tab.load();
  await tab.page.keyboard.press("f");
  await expectScreen(tab, { full: true, locks: 1 });
  await setHidden(tab.page, true);
  await expectScreen(tab, { full: true, locks: 0 });
  await setHidden(tab.page, false);
  await expectScreen(tab, { full: true, locks: 1 });
  await tab.page.evaluate(() => document.exitFullscreen());
  await tab.find("Export the look");
  await expectScreen(tab, { full: false, locks: 0 });

  await tab.click("Just the fire");
  await expectScreen(tab, { full: true, locks: 1 });
  await tab.page.keyboard.press("f");
  await expectScreen(tab, { full: false, locks: 0 });
});

test("a link opens as just the fire, which stands still if less motion is wanted", async (t) => {
  const sender = await Tab.open(t, CLIPBOARD);
  await sender.page.keyboard.press("Control+a");
  await sender.page.keyboard.press("Control+c");
  const link = await sender.clipboard();
  await sender.page.close();

  const tab = await Tab.create(t, { reducedMotion: "reduce" });
  await tab.page.addInitScript(standInWakeLock);
  await tab.load(link);
  await tab.find("Play");
  assert.match(await tab.page.title(), /paused/);
  await tab.screenshot("link");
  await tab.reload();
  await tab.click("Full screen");
  await expectScreen(tab, { full: true, locks: 1 });
  await tab.click("Open the editor");
  await expectScreen(tab, { full: false, locks: 0 });
  await tab.reload();
  await tab.find("Export the look");
});

test("on a tablet the canvas is small, follows a turn, and a double tap leaves", async (t) => {
  const tab = await Tab.create(t, TABLET);
  // As on an iPhone.
  await tab.page.addInitScript(() => delete Document.prototype.fullscreenEnabled);
  await tab.load(`${ADDRESS}#fire`);
  await waitFor("the buttons to fade", async () => (await canvasSize(tab)) === "864x600");
  await tab.page.setViewportSize({ width: 820, height: 1180 });
  await waitFor("the turn", async () => (await canvasSize(tab)) === "600x864");
  await tab.screenshot("tablet");

  // With the frames held, the taps' own times count, however busy the machine.
  await stepByHand(tab.page);
  await tab.page.reload();
  await waitFor("the program", () => tab.page.evaluate(() => window.isWaitingForFrame()));
  const step = () => tab.page.evaluate(() => window.stepFrame());
  await step();
  await step();
  assert.equal(await canvasSize(tab), "1200x1728");
  const timestamp = Date.now() / 1000;
  for (const x of [400, 420]) {
    for (const [type, touchPoints] of Object.entries({
      touchStart: [{ x, y: 500 }],
      touchEnd: [],
    })) {
      await tab.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp });
    }
  }
  // A key brings a frame of its own.
  await tab.page.keyboard.press("Shift");
  assert.equal(await canvasSize(tab), "1640x2360");
  assert.equal(await tab.page.evaluate(() => visualViewport.scale), 1);
});

test("#fire plays the playlist, from a bookmark or typed into the open page", async (t) => {
  const tab = await Tab.open(t, { viewport: { width: 1280, height: 1100 } });
  await tab.page.keyboard.press("5");
  await tab.click("Board tab");
  await tab.click("Add this look");
  await tab.page.keyboard.press("2");
  await tab.waitForTitle(/^doom/);
  await tab.page.evaluate(() => location.assign("#fire"));
  await tab.waitForTitle(/^candle/);
  await tab.page.keyboard.press("Escape");
  await tab.page.keyboard.press("2");
  await tab.waitForTitle(/^doom/);
  await tab.load(`${ADDRESS}#fire`);
  await tab.waitForTitle(/^candle/);
  await tab.find("Fire");
});

test("the screen may sleep once the fire has gone out for good", async (t) => {
  const tab = await Tab.create(t);
  await tab.page.addInitScript(standInWakeLock);
  await tab.load();
  await tab.click("Evening tab");
  await tab.click("Power");
  await tab.find("Switch it on");
  await tab.click("Just the fire");
  await expectScreen(tab, { full: true, locks: 0 });
  await tab.page.keyboard.press("w");
  await expectScreen(tab, { full: true, locks: 1 });
});
