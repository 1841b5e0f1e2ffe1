// The built page in headless Chromium, opened from disk and worked by the names of its controls.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { TARGET } from "./program.js";

// `bootstrap` installs it beside the other tools.
const { chromium } = createRequire(join(TARGET, "tools/"))("playwright-core");

export const PAGE = join(TARGET, "web/brazier.html");
export const ADDRESS = pathToFileURL(PAGE).href;
export const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };
export const PHONE = {
  viewport: { width: 390, height: 750 },
  deviceScaleFactor: 3,
  hasTouch: true,
  isMobile: true,
};
export const TABLET = {
  viewport: { width: 1180, height: 820 },
  deviceScaleFactor: 2,
  hasTouch: true,
  isMobile: true,
};
/** Generous, for a machine that is busy. */
const DEADLINE_MS = 120_000;

const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ??
    execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
});
after(() => browser.close());

/** Polls `probe` until it gives something. */
export async function waitFor(what, probe) {
  for (const start = Date.now(); Date.now() - start < DEADLINE_MS; await sleep(50)) {
    const found = await probe();
    if (found) return found;
  }
  assert.fail(`gave up waiting for ${typeof what === "function" ? await what() : what}`);
}

/** Runs in the page: the middle of each of the panel's pixels within `edges`, as RGB565 in base64. */
function readPicture(edges) {
  const [left, top, right, bottom] = edges.map((edge) => Math.round(edge * devicePixelRatio));
  const [width, height] = [right - left, bottom - top];
  // Reading the page's own canvas often would make the browser paint it another way.
  const copy = new OffscreenCanvas(160, 80).getContext("2d");
  copy.imageSmoothingEnabled = false;
  copy.drawImage(document.querySelector("canvas"), left, top, width, height, 0, 0, 160, 80);
  const { data } = copy.getImageData(0, 0, 160, 80);
  let bytes = "";
  for (let at = 0; at < data.length; at += 4) {
    const pixel = ((data[at] >> 3) << 11) | ((data[at + 1] >> 2) << 5) | (data[at + 2] >> 3);
    bytes += String.fromCharCode(pixel >> 8, pixel & 0xff);
  }
  return btoa(bytes);
}

export class Tab {
  /** Every address that the page has asked for, but those that it made itself. */
  requests = [];
  errors = [];

  /** A blank tab with storage of its own. The test fails if a script in it throws. */
  static async create(test, options) {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 780 },
      ...options,
    });
    context.setDefaultTimeout(DEADLINE_MS);
    const tab = Object.assign(new Tab(), { page: await context.newPage() });
    const { errors } = tab;
    context.on("weberror", (problem) => errors.push(problem.error().message));
    context.on("console", (line) => line.type() === "error" && errors.push(line.text()));
    context.on("request", (request) => {
      if (!/^(blob|data):/.test(request.url())) tab.requests.push(request.url());
    });
    test.after(async () => {
      await context.close();
      assert.deepEqual(errors, []);
    });
    return tab;
  }

  /** A blank tab that shares this one's storage. */
  async another() {
    const page = await this.page.context().newPage();
    return Object.assign(new Tab(), { page, errors: this.errors });
  }

  static async open(test, options) {
    return (await Tab.create(test, options)).load();
  }

  async load(address = ADDRESS) {
    await this.page.goto("about:blank");
    await this.page.goto(address);
    return this.#started();
  }

  async reload() {
    await this.page.reload();
    return this.#started();
  }

  async #started() {
    await waitFor("the first frame", async () => {
      assert.deepEqual(this.errors, []);
      assert.doesNotMatch(await this.banner(), /^Brazier (has stopped|cannot start)/);
      return this.page.evaluate(() => performance.getEntriesByName("first frame").length);
    });
    return this;
  }

  banner() {
    return this.page.evaluate(
      () => document.querySelector("#banner:not([hidden]) span")?.textContent ?? "",
    );
  }

  async controls() {
    assert.doesNotMatch(await this.banner(), /^Brazier has stopped/);
    return this.page.evaluate(() => window.listControls());
  }

  /** Waits for a control or a line of text with this name, or one that matches. Gives its edges. */
  async find(wanted) {
    const matches = ([name]) => (wanted instanceof RegExp ? wanted.test(name) : name === wanted);
    const names = async () => (await this.controls()).map(([name]) => name).join(" | ");
    let last;
    // A dialog moves in its first frames.
    const settled = async () => {
      const [before, edges] = [last, (await this.controls()).find(matches)?.[1]];
      last = edges;
      return `${before}` === `${edges}` && edges;
    };
    return waitFor(async () => `${wanted} among: ${await names()}`, settled);
  }

  /** The point at `along` of a control's width. */
  async pointOn(name, along = 0.5) {
    const [left, top, right, bottom] = await this.find(name);
    return [left + along * (right - left), (top + bottom) / 2];
  }

  async click(name) {
    await this.page.mouse.click(...(await this.pointOn(name)));
  }

  async tap(name) {
    await this.page.touchscreen.tap(...(await this.pointOn(name)));
  }

  /** Sends one of the browser's own commands, for input that Playwright does not have. */
  async send(command, values) {
    this.tools ??= await this.page.context().newCDPSession(this.page);
    return this.tools.send(command, values);
  }

  /** `step` is `Start`, `Move`, `End` or `Cancel`. */
  touch(step, ...points) {
    const touchPoints = points.map(([x, y]) => ({ x, y }));
    return this.send("Input.dispatchTouchEvent", { type: `touch${step}`, touchPoints });
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** What a screen reader has been given to say. */
  messages() {
    return this.page.locator("[role=log] p").allTextContents();
  }

  /** What the panel shows, in the form that `render` gives. */
  async picture(edges) {
    return this.page.evaluate(readPicture, edges ?? (await this.find("Picture")));
  }

  /** Drops a file on the page. */
  async drop(name, text) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await this.page.dispatchEvent("canvas", "drop", { dataTransfer });
  }

  waitForTitle(pattern) {
    return waitFor(
      async () => `${pattern} as the title, which is "${await this.page.title()}"`,
      async () => pattern.test(await this.page.title()),
    );
  }

  /** The look on the panel, as the preset file that the user can export. */
  async exportPreset() {
    await this.click("Export the look");
    await this.click("Preset file");
    const { path } = await this.download(() => this.page.keyboard.press("Enter"));
    return readFileSync(path, "utf8");
  }

  /** The files in the browser's storage, by their paths. */
  storedFiles() {
    const asFile = ([key, bytes]) => [
      key.replace("brazier:", ""),
      `${Buffer.from(bytes, "latin1")}`,
    ];
    const entries = this.page.evaluate(() => Object.entries(localStorage));
    return entries.then((all) => Object.fromEntries(all.map(asFile)));
  }

  /** Does `action`, and gives the name and the path of the file that it downloads. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), path: await download.path() };
  }

  /** Leaves a picture in target/web/screenshots, for a person to look at. */
  async screenshot(name) {
    mkdirSync(join(TARGET, "web/screenshots"), { recursive: true });
    await this.page.screenshot({ path: join(TARGET, `web/screenshots/${name}.png`) });
  }
}
