// The browser's own text field, laid over the editor's while that has the focus. It brings the
// caret, the selection, input methods and a phone's menu. src/focus.rs is the other end.

import { report } from "./events.js";
import { canvas } from "./screen.js";

// A phone zooms in on type under 16 px, so the field has that size and is scaled to the editor's.
const TYPE_SCALE = 13 / 16;

export const field = document.querySelector("#field");
/** The editor's field as it was last known: its `id` and `selection`. */
let agreed;

export function useTypeface(bytes) {
  document.fonts.add(new FontFace("Brazier", bytes.slice()));
}

// The editor counts characters, and the browser UTF-16 units.
const toCharacters = (units) => [...field.value.slice(0, units)].length;
const toUnits = (characters) => [...field.value].slice(0, characters).join("").length;

/** Tells the editor the field's text and selection, if the field is in use. */
export function reportTyping() {
  if (!agreed) return;
  agreed.selection = [field.selectionStart, field.selectionEnd].map(toCharacters);
  report({ typed: { text: field.value.toWellFormed(), selection: agreed.selection } });
}

field.oninput = reportTyping;

function layOver({ place: [left, top, right, bottom], visible, zoom }) {
  const scale = TYPE_SCALE * zoom;
  const scaled = (length) => `${length / scale}px`;
  const hidden = [visible[1] - top, right - visible[2], bottom - visible[3], visible[0] - left];
  Object.assign(field.style, {
    left: `${left}px`,
    top: `${top}px`,
    width: scaled(right - left),
    height: scaled(bottom - top),
    transform: `scale(${scale})`,
    // The editor's outline stays in sight.
    clipPath: `inset(${hidden.map((edge, side) => scaled(edge + (side % 2 ? 0 : zoom))).join(" ")})`,
  });
}

/** Follows the editor's field of this `name`, or goes away if there is none. */
export function showField(name, wanted) {
  if (!wanted) {
    if (document.activeElement === field) canvas.focus();
    [field.hidden, agreed] = [true, undefined];
    return;
  }
  const { id, text, selection } = wanted;
  layOver(wanted);
  const isNew = id !== agreed?.id;
  if (isNew) Object.assign(field, { hidden: false, ariaLabel: name, placeholder: wanted.hint });
  if (isNew || document.activeElement === canvas) field.focus({ preventScroll: true });
  // Writing what is there already would break off an input method's word.
  const isRewritten = text !== field.value;
  if (isRewritten) field.value = text;
  if (isNew || isRewritten || `${selection}` !== `${agreed.selection}`) {
    field.setSelectionRange(...selection.map(toUnits));
  }
  agreed = { id, selection };
}
