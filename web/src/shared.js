// What the app needs of a browser both in the page and in a worker.

/** The files that have been opened or written, by name. @type {Map<string, Uint8Array<ArrayBuffer>>} */
const files = new Map();

/** @param {number} width @param {number} height */
function scratchPad(width, height) {
  const pad = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!pad) throw new Error("this browser cannot draw off the screen");
  return pad;
}

/** The pixels that have just been drawn on a canvas. @param {OffscreenCanvas} canvas */
function readPixels(canvas) {
  const pad = scratchPad(canvas.width, canvas.height);
  pad.drawImage(canvas, 0, 0);
  return new Uint8Array(pad.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
}

/**
 * Draws a letter that the app's own fonts lack, with the browser's. Gives its advance, the offset
 * and size of its picture, and then how much of each pixel it covers.
 * @param {string} letter @param {number} pixels
 */
function drawLetter(letter, pixels) {
  const font = `${pixels}px system-ui, sans-serif`;
  const ruler = Object.assign(scratchPad(1, 1), { font });
  const size = ruler.measureText(letter);
  const [left, top] = [size.actualBoundingBoxLeft, size.actualBoundingBoxAscent].map((it) => Math.ceil(it) + 1);
  const width = Math.max(1, left + Math.ceil(size.actualBoundingBoxRight) + 1);
  const height = Math.max(1, top + Math.ceil(size.actualBoundingBoxDescent) + 1);
  const pad = Object.assign(scratchPad(width, height), { font });
  pad.fillText(letter, left, top);
  const cover = pad.getImageData(0, 0, width, height).data.filter((_, index) => index % 4 === 3);
  return Float32Array.of(size.width, -left, -top, width, height, ...cover);
}
