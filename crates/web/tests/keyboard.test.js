// Typing, going from control to control, and what a screen reader is told.

import assert from "node:assert/strict";
import { test } from "node:test";
import { CLIPBOARD, PHONE, Tab, waitFor } from "./support/tab.js";

/** The name and the text of the browser's field, with the selection in brackets. */
const readField = (tab) =>
  tab.page.evaluate(() => {
    const { ariaLabel, value, selectionStart: start, selectionEnd: end } = document.activeElement;
    return `${ariaLabel}: ${value?.slice(0, start)}[${value?.slice(start, end)}]${value?.slice(end)}`;
  });

const select = (tab, ...range) =>
  tab.page.evaluate((range) => document.activeElement.setSelectionRange(...range), range);

test("a phone's keyboard and menu work on the text itself", async (t) => {
  const tab = await Tab.open(t, { ...PHONE, ...CLIPBOARD });
  await tab.drop("porch.toml", 'effect = "doom"\ntext = "Hi there"');
  await tab.waitForTitle(/^porch/);
  await tab.tap("Text tab");
  assert.equal(await readField(tab), "Words: Hi there[]");
  const under = (point) => document.elementFromPoint(...point).id;
  const pressed = await tab.page.evaluate(under, await tab.pointOn("Words"));
  assert.equal(pressed, "field", "a long press reaches the browser's field");

  // Such a keyboard reports no keys, moves the caret by itself, and corrects a word as a whole.
  await select(tab, 3, 3);
  for (const text of ["Z", "Zoe"]) {
    const end = text.length;
    await tab.send("Input.imeSetComposition", { text, selectionStart: end, selectionEnd: end });
    await tab.controls();
  }
  await tab.send("Input.insertText", { text: "Zoë 🔥 " });
  await tab.find(/font has no/);
  assert.equal(await readField(tab), "Words: Hi Zoë 🔥 []there");
  await select(tab, 10, 15);
  await tab.screenshot("typing");
  await tab.page.evaluate(() => navigator.clipboard.writeText("x"));
  await tab.page.keyboard.press("Control+v");
  assert.equal(await readField(tab), "Words: Hi Zoë 🔥 x[]");
  await select(tab, 6, 11);
  await tab.page.keyboard.press("Control+x");
  assert.equal(await tab.clipboard(), " 🔥 x");
  await tab.page.keyboard.press("Enter");
  assert.ok(await tab.page.locator("#field").isHidden());
  assert.match(await tab.exportPreset(), /text = "Hi Zoë"/);
});

test("a typed value replaces the old one, unless Escape drops it", async (t) => {
  const tab = await Tab.open(t);
  await tab.drop("porch.toml", 'effect = "doom"\nwind = 35');
  await tab.waitForTitle(/^porch/);
  const { keyboard } = tab.page;
  for (const [typed, last] of Object.entries({ "-20": "Enter", 90: "Escape" })) {
    await tab.click("Wind value");
    assert.match(await readField(tab), /: \[.+\]$/);
    await keyboard.type(typed);
    await keyboard.press(last);
  }
  assert.match(await tab.exportPreset(), /wind = -20/);
});

test("a screen reader gets a name, the messages and the control in focus", async (t) => {
  const tab = await Tab.open(t);
  const { nodes } = await tab.send("Accessibility.getFullAXTree");
  const canvas = nodes.find((node) => node.role?.value === "application");
  assert.equal(canvas.name.value, "Brazier");
  assert.match(canvas.description.value, /fire.*Tab/);
  await tab.drop("broken.toml", "effect = 7");
  await waitFor("the message", async () => /broken\.toml/.test(await tab.messages()));

  async function press(key) {
    await tab.page.keyboard.press(key);
    await tab.controls();
    return tab.page.locator("[role=status]").textContent();
  }
  const first = await press("Tab");
  assert.match(first, /^\w.*, (button|tab)$/);
  assert.notEqual(await press("Tab"), first);
  assert.equal(await press("Shift+Tab"), first);
  await tab.page.keyboard.down("Shift");
  await tab.page.keyboard.down("Tab");
  const hasLeft = () => document.activeElement === document.body || !document.hasFocus();
  assert.ok(await tab.page.evaluate(hasLeft), "Shift+Tab leaves by the first control");
});

test("on a Mac the keys go with Cmd", async (t) => {
  const tab = await Tab.create(t);
  await tab.page.addInitScript(() =>
    Object.defineProperty(navigator, "platform", { value: "MacIntel" }),
  );
  await tab.load();
  await tab.page.keyboard.press("F1");
  await tab.find("Keys");
  await tab.screenshot("keys");
  await tab.page.keyboard.press("Escape");
  await tab.page.keyboard.press("Control+s");
  await tab.page.keyboard.press("Meta+e");
  await tab.find("Copy link");
});
