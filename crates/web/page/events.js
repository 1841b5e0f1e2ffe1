// What waits for the next frame, in the form that src/input.rs reads.

const events = [];

export const report = (event) => void events.push(event);
export const takeEvents = () => events.splice(0);
