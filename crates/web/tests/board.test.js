// The page and a board: over a stand-in for Web Serial, and the virtual one inside it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { setHidden } from "./support/clock.js";
import { brazier, startBoard } from "./support/program.js";
import { Socket } from "./support/serial.js";
import { CLIPBOARD, Tab, waitFor } from "./support/tab.js";

async function openWith(t, board) {
  const [tab, socket] = [await Tab.create(t, CLIPBOARD), new Socket()];
  socket.path = board.port;
  await socket.install(tab.page);
  await tab.load();
  await tab.click("Board tab");
  return [tab, socket];
}

test("it flashes a blank board, calibrates it, gets in step and saves", async (t) => {
  const board = await startBoard(t, "--blank", "--flash", "flash.bin");
  const [tab, socket] = await openWith(t, board);
  await tab.drop("porch.toml", 'effect = "doom"\nwind = 35');
  await tab.waitForTitle(/^porch/);
  await tab.click("Board tab");
  await tab.click("Choose the board's port");
  await tab.click("Flash the board");
  assert.deepEqual(await socket.resets(), []);
  await tab.click("Replace its firmware");
  await waitFor("the writing to start", () => socket.bytesSent > 5000);
  await tab.screenshot("flashing");
  await socket.garble();
  await tab.waitForTitle(/porch, in step/);
  const resets = await socket.resets();
  assert.deepEqual([resets[0].intoLoader, resets.at(-1).intoLoader], [true, false]);
  for (const { heldMs } of resets) assert.ok(heldMs >= 99, `RST was low for ${heldMs} ms`);

  await tab.click("Calibrate now");
  await tab.click("Black background, blue bar");
  // The first answer to each of the other questions says that all is well.
  await waitFor("the calibration", async () => {
    const names = (await tab.controls()).map(([name]) => name).join();
    if (/Step \d of/.test(names)) await tab.page.keyboard.press("1");
    return names.includes("The calibration is saved");
  });
  await tab.waitForTitle(/in step/);
  await tab.page.keyboard.press("Control+b");
  await tab.find(/Saved to the board/);
  await tab.screenshot("board");
  await tab.page.close();
  await board.stop();

  const { port } = await startBoard(t, "--flash", "flash.bin");
  assert.match(brazier("pull", "--port", port), /effect = "doom".*wind = 35/s);
  assert.match(brazier("status", "--port", port), /--bgr off/);
});

test("unplugged while it flashes, it asks for the port and flashes again", async (t) => {
  const [tab, socket] = await openWith(t, await startBoard(t, "--blank"));
  await tab.click("Choose the board's port");
  await tab.click("Flash the board");
  await tab.click("Replace its firmware");
  await waitFor("the writing to start", () => socket.bytesSent > 5000);
  await socket.unplug();
  await tab.find(/Lost the board on Port 1 while flashing/);
  await tab.click("Flash again");
  await tab.waitForTitle(/in step/);
});

test("the doctor checks a board, which then gets its look back", async (t) => {
  const [tab] = await openWith(t, await startBoard(t));
  await tab.click("Choose the board's port");
  await tab.waitForTitle(/in step/);
  // It lies at the foot of the tab, below the window's edge.
  await tab.page.mouse.wheel(0, 2000);
  await tab.click("Check my board");
  await tab.click("Check it");
  await tab.find("What the doctor found");
  await tab.screenshot("doctor");
  await tab.click("Copy the report");
  const report = await waitFor("the report", () => tab.clipboard());
  assert.match(report, /^pass +panel +ST7735.*Every check passed/ms);
  await tab.waitForTitle(/in step/);
});

test("it outlasts a failed write, and says to replug a port that it keeps losing", async (t) => {
  const [tab, socket] = await openWith(t, await startBoard(t));
  await tab.click("Choose the board's port");
  await tab.waitForTitle(/in step/);
  await socket.garble();
  const sent = socket.bytesSent;
  await waitFor("the page to write again", () => socket.bytesSent > sent + 200);

  await socket.leaveReadsEmpty();
  await tab.find(/loses it as soon as it is open.*plug it in again/);
  await tab.screenshot("port-lost");
  await socket.unplug();
  await socket.plugInRemembered();
  await tab.waitForTitle(/in step/);
});

test("it outlasts an unplugging, and gives the board its look again", async (t) => {
  const sameBoard = ["--id", "c0ffee"];
  const [tab, socket] = await openWith(t, await startBoard(t, ...sameBoard));
  await tab.click("Choose the board's port");
  await tab.waitForTitle(/in step/);
  await tab.drop("porch.toml", 'effect = "doom"\nwind = 35');
  await tab.waitForTitle(/porch, in step/);
  await socket.unplug();
  await waitFor("the loss to show", async () => !/in step/.test(await tab.page.title()));

  const { port } = await startBoard(t, ...sameBoard);
  socket.path = port;
  await tab.click("Board tab");
  await tab.click("Choose the board's port");
  await tab.waitForTitle(/porch, in step/);
  await tab.click("Disconnect");
  await waitFor("the port to be let go", () => !socket.isOpen);
  assert.deepEqual(await socket.resets(), [], "neither opening nor closing resets the board");
  assert.match(brazier("pull", "--port", port), /wind = 35/);

  // The browser has this port already, so the chooser adds none.
  await tab.click("Choose the board's port");
  await tab.waitForTitle(/in step/);
});

test("it waits for a port that will not open, and rests while its tab is hidden", async (t) => {
  const [tab, socket] = await openWith(t, await startBoard(t));
  socket.refusesToOpen = true;
  await tab.click("Choose the board's port");
  await tab.find(/could not open it.*serial monitor/);
  await tab.screenshot("port-refused");
  socket.refusesToOpen = false;
  await tab.waitForTitle(/in step/);

  const place = await tab.find("Picture");
  await setHidden(tab.page, true);
  await waitFor("the page to rest", async () => {
    const before = [socket.bytesSent, await tab.picture(place)];
    await sleep(2000);
    return before[0] === socket.bytesSent && before[1] === (await tab.picture(place));
  });
  const sent = socket.bytesSent;
  await setHidden(tab.page, false);
  await waitFor("the page to talk again", () => socket.bytesSent > sent + 500);
  await tab.waitForTitle(/in step/);
});

test("without Web Serial it names other browsers, and has the virtual board", async (t) => {
  const tab = await Tab.create(t);
  await tab.page.addInitScript(() => delete Navigator.prototype.serial);
  await tab.load();
  await tab.click("Board tab");
  await tab.find(/cannot reach a real board.*Chrome, Edge and Firefox/);
  await tab.screenshot("no-web-serial");
  await tab.click("Try a virtual board");
  await tab.waitForTitle(/in step/);
});
