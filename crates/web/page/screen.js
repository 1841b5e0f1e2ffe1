// The canvas. For the editor it has one pixel to each of the screen's. The fire alone has no detail
// that would need as many, so the browser enlarges it.

// With its buttons. Without them it has a quarter of these.
const MOST_FIRE_PIXELS = 1920 * 1080;

export const canvas = document.querySelector("canvas");
const context = canvas.getContext("2d", { alpha: false });
let cleared = true;
let detail = "editor";

canvas.addEventListener("contextrestored", () => {
  cleared = true;
});

/** `detail` is "editor", "buttons" for the fire with something over it, or "fire". */
export function setDetail(wanted) {
  detail = wanted;
}

function resolution() {
  const { width, height } = canvas.getBoundingClientRect();
  const sizeAt = (density) => [width, height].map((it) => Math.max(1, Math.round(it * density)));
  if (detail === "editor") return { size: sizeAt(devicePixelRatio), density: devicePixelRatio };
  const density = Math.min(devicePixelRatio, Math.sqrt(MOST_FIRE_PIXELS / (width * height)));
  const half = sizeAt(density / 2);
  // Exactly twice, since the least change of shape would light the fire afresh.
  if (detail === "buttons") return { size: half.map((extent) => 2 * extent), density };
  return { size: half, density: density / 2 };
}

/** Fits the canvas to its place. Gives its size, and whether it must be painted anew. */
export function fitCanvas() {
  const { size, density } = resolution();
  if (size[0] !== canvas.width || size[1] !== canvas.height) {
    [canvas.width, canvas.height] = size;
    cleared = true;
  }
  const fitted = { size, density, cleared };
  cleared = false;
  return fitted;
}

export function paint(left, top, width, rgba) {
  const pixels = new Uint8ClampedArray(rgba.buffer, rgba.byteOffset, rgba.length);
  context.putImageData(new ImageData(pixels, width), left, top);
}
