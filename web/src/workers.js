// The page's side of the workers.

/** @typedef {{ worker: Worker, end: (outcome?: Uint8Array) => void }} Busy */

/** @typedef {{ module: WebAssembly.Module, source: string }} Program */

const workers = {
  /** @type {Program | undefined} */
  app: undefined,
  /** They are fetched when the first plan is opened. @type {Promise<Program> | undefined} */
  importers: undefined,
  /** By run. @type {(Worker | undefined)[]} */
  runs: [],
  /** The one that checks the scene for problems. It remembers the scene. @type {Worker | undefined} */
  checker: undefined,
  /** By task. @type {Map<number, Busy>} */
  busy: new Map(),

  /** @param {(message: any) => void} listen @param {Program} [program] */
  start(listen, program) {
    program ??= this.app;
    const worker = new Worker(program?.source ?? "");
    worker.onmessage = ({ data }) => listen(data);
    worker.onerror = (error) => listen({ fault: error.message || "it could not start" });
    worker.postMessage({ module: program?.module });
    return worker;
  },

  /** @param {Blob} packed @param {string} glue The id of the script that goes with it. @returns {Promise<Program>} */
  async compile(packed, glue) {
    const unpacked = new Response(packed.stream().pipeThrough(new DecompressionStream("gzip")));
    const script = new Blob([[glue, "shared", "worker"].map(textOf).join("\n")], { type: "text/javascript" });
    return { module: await WebAssembly.compile(await unpacked.arrayBuffer()), source: URL.createObjectURL(script) };
  },

  /** Throws a sentence for the user. */
  async loadImporters() {
    if (!payload.importers)
      throw "A scene that was sent as one file opens only other scenes. Open plans on Crowdsketch's site.";
    this.importers ??= fetch(payload.importers).then(async (it) => this.compile(await it.blob(), "importers"));
    return this.importers.catch(() => {
      this.importers = undefined;
      throw "The importers could not be fetched. Check the network, or reload the page.";
    });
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
   * @param {number} id @param {Uint8Array} borrowed @param {string | undefined} name @param {string} kind
   * @returns {Promise<Uint8Array | undefined>}
   */
  async perform(id, borrowed, name, kind) {
    const [task, isCheck] = [borrowed.slice(), kind === "check"];
    const program = kind === "import" ? await this.loadImporters() : this.app;
    const worker = isCheck ? (this.checker ??= this.start(() => {})) : this.start(() => {}, program);
    const input = name && files.has(name) && [name, files.get(name)];
    worker.postMessage({ task, input });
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
