// Prints the page's time to first fire and the cost of a frame. It is a benchmark, and not a test.

import { test } from "node:test";
import { stepByHand } from "./support/clock.js";
import { ADDRESS, PHONE, TABLET, Tab, waitFor } from "./support/tab.js";

// The first frames also draw the gallery, and run while the browser is still optimising.
const [WARM_UP_FRAMES, FRAMES] = [300, 300];

const screens = {
  desktop: [{}, ""],
  phone: [PHONE, ""],
  "just the fire, on a tablet": [TABLET, "#fire"],
  "just the fire, at 4K": [{ viewport: { width: 3840, height: 2160 } }, "#fire"],
};

for (const [name, [options, fragment]] of Object.entries(screens)) {
  test(name, async (t) => {
    const { page } = await (await Tab.create(t, options)).load(ADDRESS + fragment);
    const first = await page.evaluate(
      () => performance.getEntriesByName("first frame")[0].startTime,
    );

    await stepByHand(page);
    await page.reload();
    await waitFor("the program", () => page.evaluate(() => window.isWaitingForFrame()));
    const tools = await page.context().newCDPSession(page);
    // The thread's CPU time, which other programs hardly disturb.
    await tools.send("Performance.enable", { timeDomain: "threadTicks" });
    async function secondsAfter(frames) {
      for (let frame = 0; frame < frames; frame++) await page.evaluate(() => window.stepFrame());
      const { metrics } = await tools.send("Performance.getMetrics");
      return metrics.find((metric) => metric.name === "ThreadTime").value;
    }
    const start = await secondsAfter(WARM_UP_FRAMES);
    const cost = (1000 * ((await secondsAfter(FRAMES)) - start)) / FRAMES;
    t.diagnostic(
      `first fire after ${first.toFixed(0)} ms; a frame takes ${cost.toFixed(1)} ms of CPU`,
    );
  });
}
