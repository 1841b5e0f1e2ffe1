// Looks coming into the page, staying there and leaving it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { render } from "./support/program.js";
import { CLIPBOARD, Tab, waitFor } from "./support/tab.js";

const PORCH = 'effect = "doom"\npalette = "ice"\nwind = 35\ntext = "<b>Hi"';

async function openPorch(tab) {
  await tab.drop("porch.toml", PORCH);
  await tab.waitForTitle(/^porch/);
  return tab;
}

async function copyLink(tab) {
  await tab.click("Export the look");
  await tab.click("Copy link");
  return waitFor("the link", () => tab.clipboard());
}

test("a link brings the look to another browser, and to `--preset`", async (t) => {
  const sender = await openPorch(await Tab.open(t, CLIPBOARD));
  const preset = await sender.exportPreset();
  assert.match(preset, /wind = 35/);
  const link = await copyLink(sender);
  assert.ok(link.startsWith(`${sender.page.url()}#look=`), link);
  await sender.page.close();

  const receiver = await (await Tab.create(t)).load(link);
  await receiver.waitForTitle(/^porch/);
  await receiver.page.keyboard.press("Escape");
  assert.equal(await receiver.exportPreset(), preset);
  assert.equal(await receiver.page.locator("b").count(), 0);
  const flags = [
    "--effect",
    "doom",
    "--set",
    "palette=ice",
    "--set",
    "wind=35",
    "--set",
    "text=<b>Hi",
  ];
  assert.deepEqual(render(30, "--preset", link), render(30, ...flags));

  await receiver.page.goto(link.slice(0, -5));
  await receiver.find(/Cannot open the link.*cut short/);
  await receiver.page.goto(link.replace("look=1.", `look=1.${"A".repeat(5000)}`));
  await receiver.find(/Cannot open the link.*long/);
  assert.equal(await receiver.exportPreset(), preset);
});

test("each tab, and each step of its history, keeps its own look", async (t) => {
  const first = await openPorch(await Tab.open(t, CLIPBOARD));
  const porch = await copyLink(first);
  await first.drop("shed.toml", 'effect = "flame"');
  await first.waitForTitle(/^shed/);
  await first.page.keyboard.press("Control+c");
  const shed = await first.clipboard();

  await first.page.goto(porch);
  await first.waitForTitle(/^porch/);
  const second = await (await first.another()).load(shed);
  await second.waitForTitle(/^shed/);
  await second.reload();
  await second.page.close();
  await first.reload();
  assert.deepEqual([await first.page.title(), first.page.url()], ["porch - Brazier", porch]);

  await first.page.keyboard.press("Escape");
  await first.page.keyboard.press("p");
  await first.reload();
  assert.equal(await first.page.title(), "porch (edited) - Brazier");
  const tuned = await first.exportPreset();
  await first.page.goBack();
  await first.waitForTitle(/^shed/);
  await first.page.goForward();
  await first.waitForTitle(/^porch/);
  assert.equal(await first.exportPreset(), tuned);
});

test("a copy that fails says so, and offers the text", async (t) => {
  const tab = await Tab.create(t);
  // A page that came over plain HTTP has none.
  await tab.page.addInitScript(() => delete Navigator.prototype.clipboard);
  await tab.load();
  await tab.click("Export the look");
  await tab.click("Copy link");
  await tab.find(/would not copy/);
  assert.doesNotMatch(`${await tab.messages()}`, /Copied/);
  await tab.screenshot("not-copied");
  await tab.page.locator("#banner code").click();
  assert.match(await tab.page.evaluate(() => `${getSelection()}`), /^file:.*#look=\S+$/);
  await tab.page.keyboard.press("Control+c");
  assert.doesNotMatch(`${await tab.messages()}`, /Copied/, "that copy is the browser's own");
});

test("a reload brings back the tuning and the saved presets", async (t) => {
  const tab = await openPorch(await Tab.open(t));
  await tab.page.keyboard.press("Control+s");
  await tab.page.keyboard.press("Enter");
  await waitFor("the preset", async () => "presets/porch.toml" in (await tab.storedFiles()));
  await tab.click("Text tab");
  await tab.page.keyboard.press("Control+a");
  await tab.page.keyboard.type("Sarah");
  await tab.waitForTitle(/edited/);
  const tuned = await tab.exportPreset();
  assert.match(tuned, /"Sarah"/);

  await tab.load();
  assert.equal(await tab.exportPreset(), tuned);
  assert.match((await tab.storedFiles())["presets/porch.toml"], /"<b>Hi"/);
});

test("presets go as one file to a new Firefox page, which says how", async (t) => {
  const old = await openPorch(await Tab.open(t));
  await old.page.keyboard.press("Control+s");
  await old.page.keyboard.press("Enter");
  await old.click("Export the look");
  await old.click("All presets");
  const { name, path } = await old.download(() => old.page.keyboard.press("Enter"));
  const saved = (await old.storedFiles())["presets/porch.toml"];
  assert.match(saved, /wind = 35/);

  const fresh = await Tab.open(t, { userAgent: "Firefox/153.0" });
  assert.match(await fresh.banner(), /each copy of this file.*All presets/);
  await fresh.drop(name, readFileSync(path, "utf8"));
  const read = async () => (await fresh.storedFiles())["presets/porch.toml"];
  assert.equal(await waitFor("the preset", read), saved);
  await fresh.page.keyboard.press("f");
  assert.ok(await fresh.page.locator("#banner").isHidden(), "just the fire has no banner");
  await fresh.reload();
  assert.equal(await fresh.banner(), "");
});

test("files come in by the chooser and by pasting, and pictures go out", async (t) => {
  const tab = await Tab.open(t, CLIPBOARD);
  const choosing = tab.page.waitForEvent("filechooser");
  await tab.click("Open…");
  await (await choosing).setFiles({ name: "porch.toml", mimeType: "", buffer: Buffer.from(PORCH) });
  await tab.waitForTitle(/^porch/);
  await tab.page.evaluate(() => navigator.clipboard.writeText("black, #123456, white"));
  await tab.page.keyboard.press("Control+v");
  await tab.find(/Pasted a palette/);
  assert.match(await tab.exportPreset(), /#123456/);
  await tab.page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "shed.toml");
    clipboardData.items.add(new File(['effect = "flame"'], "shed.toml"));
    dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  });
  await tab.waitForTitle(/^shed/);
  await tab.drop("film.toml", "#".repeat(3_000_000));
  await tab.find(/film\.toml.*large/);

  await tab.click("Export the look");
  await tab.click("PNG");
  const png = await tab.download(() => tab.page.keyboard.press("Enter"));
  assert.equal(png.name, "shed.png");
  assert.equal(readFileSync(png.path).toString("latin1", 1, 4), "PNG");
});

const brokenStorage = {
  "is full": () => {
    for (let size = 1 << 22, key = 0; size > 0; key++) {
      try {
        localStorage.setItem(key, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  },
  "no storage": () =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    }),
};

for (const [words, breakStorage] of Object.entries(brokenStorage)) {
  test(`it says "${words}", and offers the look as a download`, async (t) => {
    const tab = await Tab.create(t);
    await tab.page.addInitScript(breakStorage);
    await openPorch(await tab.load());
    await tab.click("Palette: Toxic");
    await waitFor("the offer", async () => (await tab.banner()).includes("cannot keep this look"));
    assert.ok((await tab.banner()).includes(words));
    await tab.screenshot("storage");
    const { keyboard } = tab.page;
    const isOnOffer = () => tab.page.evaluate(() => document.activeElement.id === "offer");
    for (let presses = 0; !(await isOnOffer()); presses++) {
      assert.ok(presses < 200, "Tab never leaves the canvas");
      await keyboard.press("Tab");
    }
    const file = await tab.download(() => keyboard.press("Enter"));
    assert.equal(file.name, "porch.toml");
    assert.match(readFileSync(file.path, "utf8"), /palette = "toxic"/);
  });
}
