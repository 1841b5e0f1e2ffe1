// What the page draws, and what a mouse, a finger and a keyboard do to it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { stepByHand } from "./support/clock.js";
import { brazier, render } from "./support/program.js";
import { PAGE, PHONE, Tab, waitFor } from "./support/tab.js";

/** How much more red the right half of a picture has than the left, from -1 to 1. */
function lean(picture) {
  const [bytes, sums] = [Buffer.from(picture, "base64"), [0, 0]];
  for (let at = 0; at < bytes.length; at += 2) sums[+(at % 320 >= 160)] += bytes[at] >> 3;
  return (sums[1] - sums[0]) / (sums[1] + sums[0] + 1);
}

async function openNarrowFire(t, options) {
  const tab = await Tab.open(t, options);
  await tab.drop("narrow.toml", 'effect = "doom"\nwidth = 30\nsparks = 0');
  await tab.waitForTitle(/^narrow/);
  return tab;
}

test("every effect draws the frames that `brazier render` does", async (t) => {
  const rows = brazier("list", "effects").trim().split("\n").slice(1);
  const effects = rows.map((row) => row.split(" ")[0]);
  assert.ok(effects.length >= 5);
  for (const effect of effects) {
    const tab = await Tab.open(t);
    await tab.drop("bare.toml", `effect = "${effect}"\ntext = "Grüße"`);
    await tab.waitForTitle(/^bare/);
    const place = await tab.find("Picture");
    // After a reload the fire is lit afresh, as `render` lights it.
    await stepByHand(tab.page);
    await tab.page.reload();
    await waitFor("the program", () => tab.page.evaluate(() => window.isWaitingForFrame()));
    // The editor lights the first frame as it opens, and shows the second.
    const frames = render(41, "--effect", effect, "--set", "text=Grüße").slice(1);
    for (const [index, frame] of frames.entries()) {
      await tab.page.evaluate(() => window.stepFrame());
      assert.ok((await tab.picture(place)) === frame, `${effect}, frame ${index}`);
    }
    await tab.page.close();
  }
});

test("a dragged slider changes the picture, and Ctrl+Z undoes it", async (t) => {
  const tab = await openNarrowFire(t);
  const { mouse, keyboard } = tab.page;
  await mouse.move(...(await tab.pointOn("Wind")));
  await mouse.down();
  await mouse.move(...(await tab.pointOn("Wind", 1.1)), { steps: 5 });
  await waitFor("the fire to lean right", async () => lean(await tab.picture()) > 0.3);
  await mouse.move(...(await tab.pointOn("Wind", -0.1)), { steps: 5 });
  await waitFor("the fire to lean left", async () => lean(await tab.picture()) < -0.3);
  await mouse.up();
  await tab.screenshot("desktop");
  await keyboard.press("Control+z");
  await waitFor("the fire to stand up", async () => Math.abs(lean(await tab.picture())) < 0.1);
});

test("on a phone, a finger drags a slider, and a cancelled touch does nothing", async (t) => {
  const tab = await openNarrowFire(t, PHONE);
  const [left, , right] = await tab.find("Picture");
  assert.ok(left >= 0 && right <= 390 && right - left >= 300, `${left} to ${right}`);
  for (const point of [await tab.pointOn("Wind", 0.9), await tab.pointOn("Export the look")]) {
    await tab.touch("Start", point);
    await tab.touch("Cancel");
  }
  const [x, y] = await tab.pointOn("Wind");
  assert.equal(await tab.page.title(), "narrow - Brazier");

  await tab.touch("Start", [x, y]);
  for (const distance of [20, 50, 100]) await tab.touch("Move", [x + distance, y]);
  await tab.touch("End");
  await tab.screenshot("phone");
  await waitFor("the fire to lean right", async () => lean(await tab.picture()) > 0.3);
});

test("it asks the network for nothing, from disk or from a static host", async (t) => {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("Content-Type", "text/html").end(readFileSync(PAGE));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close().closeAllConnections());
  for (const address of [undefined, `http://127.0.0.1:${server.address().port}/fire/`]) {
    const tab = await (await Tab.create(t)).load(address);
    const first = await tab.picture();
    await waitFor("the fire to move", async () => (await tab.picture()) !== first);
    assert.deepEqual(tab.requests, [tab.page.url()]);
  }
  assert.deepEqual(asked, ["/fire/"]);
});
