// The link in the address, and the look that each place in the tab's history was left with.
//
// Tabs share the editor's files, so those cannot say what one tab should show after a reload.

import { report } from "./events.js";

/** The key, in the tab's own storage, of the place that is on show. */
let place;

export const pageAddress = () => location.href.split("#")[0];

/** A bookmark for a screen that is to show only the fire, and the playlist if there is one. */
const FIRE = "#fire";

export function notePlace(link, justTheFire) {
  try {
    sessionStorage.setItem(place, JSON.stringify({ link, justTheFire }));
  } catch {
    // The address still has the link as it came.
  }
}

function recallPlace() {
  try {
    return JSON.parse(sessionStorage.getItem(place));
  } catch {
    return null;
  }
}

function arrive() {
  place = history.state?.place ?? `brazier-place:${Math.random()}`;
  history.replaceState({ place }, "");
  const left = recallPlace();
  if (location.hash === FIRE) {
    report("startPlaylist");
    report({ justTheFire: true });
  } else if (left) {
    report({ return: left.link });
    report({ justTheFire: left.justTheFire });
  } else if (location.hash) {
    report({ link: location.href });
  }
}

/** `leave` must have `notePlace` called. */
export function followAddress(leave) {
  addEventListener("popstate", () => {
    leave();
    arrive();
  });
  arrive();
}
