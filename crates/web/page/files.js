// The editor's files, kept in the browser's local storage, and its exports, which are downloads.

import { showBanner } from "./banner.js";

// Pages on one host share their storage, and so do pages opened from disk.
const KEY_PREFIX = "brazier:";
const DOWNLOAD_TIME_MS = 60_000;

/** The storage, or null if the browser bars this page from it. */
function openStorage() {
  try {
    return window.localStorage ?? null;
  } catch {
    return null;
  }
}

const storage = openStorage();
const UNAVAILABLE = "This browser gives the page no storage";

const KEPT_BY_PATH =
  "Firefox keeps presets for each copy of this file. To bring yours from another, choose Export " +
  "and All presets there, and drop that file here.";

export function warnOfStorage() {
  const keepsByPath = location.protocol === "file:" && /Firefox/.test(navigator.userAgent);
  if (!storage) showBanner(`${UNAVAILABLE}, so your looks last only until you close it.`);
  else if (keepsByPath && storage.length === 0) showBanner(KEPT_BY_PATH);
}

function download(name, bytes) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_TIME_MS);
}

function offerInstead(path, bytes, cause) {
  // The editor's other files hold nothing that the user made.
  const name = path.match(/^(?:presets|unsaved)\/(.+\.toml)$/)?.[1];
  if (!name) return;
  showBanner(`${cause}, so it cannot keep this look. Drop the download here to open it again.`, {
    label: `Download ${name}`,
    action: () => download(name, bytes),
  });
}

export const fileFunctions = {
  listFiles: () =>
    Object.keys(storage ?? {})
      .filter((key) => key.startsWith(KEY_PREFIX))
      .map((key) => key.slice(KEY_PREFIX.length)),

  readFile(path) {
    const stored = storage?.getItem(KEY_PREFIX + path) ?? null;
    if (stored === null) throw new Error(`${path} is not in this browser's storage`);
    return Uint8Array.from(stored, (character) => character.charCodeAt(0));
  },

  writeFile(path, bytes) {
    try {
      // The storage holds strings, so each byte becomes a character.
      const characters = Array.from(bytes, (byte) => String.fromCharCode(byte));
      storage.setItem(KEY_PREFIX + path, characters.join(""));
    } catch {
      const cause = storage ? "This browser's storage is full" : UNAVAILABLE;
      offerInstead(path, bytes.slice(), cause);
      throw new Error(cause);
    }
  },

  removeFile: (path) => storage?.removeItem(KEY_PREFIX + path),

  download,
};
