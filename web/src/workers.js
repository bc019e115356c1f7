// The page's side of the workers.

/** @typedef {{ worker: Worker, end: (outcome?: Uint8Array) => void }} Busy */

const workers = {
  /** @type {WebAssembly.Module | undefined} */
  module: undefined,
  source: "",
  /** By run. @type {(Worker | undefined)[]} */
  runs: [],
  /** The one that checks the scene for problems. It remembers the scene. @type {Worker | undefined} */
  checker: undefined,
  /** By task. @type {Map<number, Busy>} */
  busy: new Map(),

  /** @param {(message: any) => void} listen */
  start(listen) {
    this.source ||= URL.createObjectURL(
      new Blob([textOf("shared"), "\n", textOf("worker")], { type: "text/javascript" }),
    );
    const worker = new Worker(this.source);
    worker.onmessage = ({ data }) => listen(data);
    worker.onerror = (error) => listen({ fault: error.message || "it could not start" });
    worker.postMessage({ module: this.module });
    return worker;
  },

  /** @param {number} run @param {Uint8Array} command */
  command(run, command) {
    this.runs[run] ??= this.start(({ update }) => {
      call(() => wasm_bindgen.receive_update(run, update));
    });
    this.runs[run].postMessage({ command: command.slice() });
  },

  /** @param {number} run */
  endRun(run) {
    this.runs[run]?.terminate();
    this.runs[run] = undefined;
  },

  /**
   * Does a task, on a file if it names one. Gives nothing if the worker has ended on a fault.
   * Any task but a check has a worker of its own, whose memory goes with it.
   * @param {number} id @param {Uint8Array} task @param {string | undefined} name @param {boolean} isCheck
   * @returns {Promise<Uint8Array | undefined>}
   */
  perform(id, task, name, isCheck) {
    const worker = isCheck ? (this.checker ??= this.start(() => {})) : this.start(() => {});
    const input = name && files.has(name) && [name, files.get(name)];
    worker.postMessage({ task: task.slice(), input });
    return new Promise((resolve) => {
      /** @param {Uint8Array} [outcome] */
      const end = (outcome) => {
        this.busy.delete(id);
        if (!isCheck || !outcome) worker.terminate();
        if (isCheck && !outcome) this.checker = undefined;
        resolve(outcome);
      };
      this.busy.set(id, { worker, end });
      worker.onerror = () => end();
      worker.onmessage = ({ data }) => {
        if ("share" in data) return call(() => wasm_bindgen.note_progress(id, data.share));
        for (const [file, bytes] of data.written ?? []) writeFile(file, bytes);
        end(data.outcome);
      };
    });
  },

  /** @param {number} id */
  cancel(id) {
    this.busy.get(id)?.end();
  },
};
