// What a screen reader is told, since it cannot see into the canvas.

const messageList = document.querySelector("#messages");
const focusLine = document.querySelector("#focus");

/** Only what is added to the list is read out. */
export function tellMessages(messages) {
  const lines = [...messageList.children];
  for (const line of lines) if (!messages.includes(line.textContent)) line.remove();
  for (const textContent of messages) {
    if (lines.some((line) => line.textContent === textContent)) continue;
    messageList.append(Object.assign(document.createElement("p"), { textContent }));
  }
}

/** A text field speaks for itself. */
export function tellFocus(focus) {
  const words = focus && !focus.field ? `${focus.name}, ${focus.role.toLowerCase()}` : "";
  if (focusLine.textContent !== words) focusLine.textContent = words;
}
