// A line under the editor, for what the browser itself cannot do.

const banner = document.querySelector("#banner");
const offerButton = banner.querySelector("#offer");
let dismissed;

banner.querySelector("#dismiss").onclick = () => {
  dismissed = banner.firstElementChild.textContent;
  banner.hidden = true;
};

/**
 * Shows `message`, unless it was just dismissed. It may come with a button, which has a `label` and
 * an `action`, or with a `text` to be copied.
 */
export function showBanner(message, { label, action, text } = {}) {
  banner.hidden = message === dismissed && !text;
  setBannerAside(false);
  banner.firstElementChild.textContent = message;
  Object.assign(offerButton, { hidden: !label, textContent: label, onclick: action });
  Object.assign(banner.querySelector("code"), { hidden: !text, textContent: text });
}

/** Keeps the present message out of sight for a while. */
export function setBannerAside(isAside) {
  banner.style.display = isAside ? "none" : "";
}

export function isInBanner(element) {
  return banner.contains(element);
}
