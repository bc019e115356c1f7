// A worker steps one run, or does tasks. A panic ends it, and leaves the page and the work alone.

/** @type {[string, Uint8Array<ArrayBuffer>][]} */
let written = [];

const bridge = {
  readPixels,
  drawLetter,
  readFile: (/** @type {string} */ name) => files.get(name),
  writeFile: (/** @type {string} */ name, /** @type {Uint8Array<ArrayBuffer>} */ bytes) =>
    void written.push([name, bytes.slice()]),
  progress: (/** @type {number} */ share) => postMessage({ share }),
};

/** A message to oneself lets commands in between two spells of stepping, sooner than a timer would. */
const turn = new MessageChannel();
let isStepping = false;

/** @param {() => void} work */
function guarded(work) {
  try {
    work();
  } catch (fault) {
    postMessage({ fault: String(fault) });
    close();
  }
}

turn.port1.onmessage = () =>
  guarded(() => {
    const update = wasm_bindgen.step_run();
    if (update) postMessage({ update }, { transfer: [update.buffer] });
    isStepping = wasm_bindgen.is_run_busy();
    if (isStepping) turn.port2.postMessage(null);
  });

onmessage = ({ data }) =>
  guarded(() => {
    if (data.module) {
      wasm_bindgen.initSync({ module: data.module });
    } else if (data.command) {
      wasm_bindgen.command_run(data.command);
      if (!isStepping) turn.port2.postMessage(null);
      isStepping = true;
    } else {
      if (data.input) files.set(data.input[0], data.input[1]);
      const outcome = wasm_bindgen.do_task(data.task);
      postMessage({ outcome, written }, { transfer: [outcome.buffer] });
      written = [];
      files.clear();
    }
  });
