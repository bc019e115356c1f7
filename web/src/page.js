// Loads the app, draws its frames, and gives those who embed it `window.crowdsketch`.

/** Milliseconds for which the clock waits for a script's next timed event while ink is unread. */
const SCRIPT_PATIENCE = 500;

/** The page as it was served, from which a scene is sent as one file. */
const pristine = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));

/** @type {{ build?: string, file?: string, importers?: string, bytes: number, app?: string, name?: string, scene?: string }} */
const payload = JSON.parse(textOf("payload"));

/** Nothing before it has started, and after a fault. @type {wasm_bindgen.Page | undefined} */
let app;
/** The app's file, still packed. @type {Blob} */
let packed;

const view = {
  magnification: 1,
  isFramePending: false,
  timer: 0,
  /** The app's clock less the browser's, in milliseconds. A script that gives times of its own moves it. */
  skew: 0,
  /** A script's last timed event: its own time, the app's, and the browser's. @type {{ t: number, app: number, real: number } | undefined} */
  script: undefined,
  /** Whoever waits for the next frame. @type {(() => void)[]} */
  waiting: [],
};

/** @param {string} id */
function textOf(id) {
  return document.getElementById(id)?.textContent ?? "";
}

/** Covers the page with a sentence. @param {string} text @param {number} [share] How far the loading is. Without it, the app has stopped. */
function showStatus(text, share) {
  const status = /** @type {HTMLElement} */ (document.getElementById("status"));
  const [words, bar, button] = /** @type {[HTMLElement, HTMLProgressElement, HTMLElement]} */ ([...status.children]);
  status.hidden = text === "";
  words.textContent = text;
  bar.value = share ?? 0;
  bar.hidden = share === undefined;
  button.hidden = !bar.hidden;
  button.onclick = () => location.reload();
}

/** Calls the app. After a panic it cannot be called again. @template T @param {(page: wasm_bindgen.Page) => T} act */
function ask(act) {
  try {
    return app && act(app);
  } catch (fault) {
    if (!(fault instanceof WebAssembly.RuntimeError)) throw fault;
    app = undefined;
    showStatus(
      "Crowdsketch has stopped on a fault of its own. Start again, and your work comes back from the autosave.",
    );
    throw fault;
  }
}

/** The same for a call that changes something: the app is then served, and drawn. @param {(page: wasm_bindgen.Page) => void} act */
function call(act) {
  ask((page) => {
    act(page);
    page.serve();
  });
  wake();
}

/** @param {string} text */
function warn(text) {
  call((page) => page.warn(text));
}

/** @param {object} event A line of recorded input. @param {number} stamp When it happened, by the browser's clock. */
function feed(event, stamp) {
  ask((page) => page.input(stamp + view.skew, JSON.stringify(event)));
  wake();
}

function wake() {
  if (!view.isFramePending) requestAnimationFrame(draw);
  view.isFramePending = true;
}

/** @param {wasm_bindgen.Page} page */
function followSize(page) {
  view.magnification = page.magnification();
  page.resize(performance.now() + view.skew, innerWidth, innerHeight, devicePixelRatio);
}

/** @param {number} began When the frame began. Input that came in before then has been handed over. */
function draw(began) {
  view.isFramePending = false;
  clearTimeout(view.timer);
  ask((page) => {
    const start = performance.now();
    if (view.script && began < view.script.real + SCRIPT_PATIENCE && page.has_unread_ink())
      view.skew = view.script.app - began;
    followSize(page);
    page.serve();
    const isDrawn = page.draw(began + view.skew);
    const delay = page.serve() || !isDrawn ? 0 : (page.next_change() ?? Infinity) - view.skew - performance.now();
    if (delay < 20) wake();
    else if (delay < Infinity) view.timer = setTimeout(wake, delay);
    if (document.title !== page.title()) document.title = page.title();
    if (typingField().dataset.isInUse) followTyping();
    if (isDrawn) view.waiting.splice(0).forEach((resolve) => resolve());
    dispatchEvent(new CustomEvent("crowdsketch-frame", { detail: performance.now() - start }));
  });
}

/** @returns {Promise<void>} */
function nextFrame() {
  wake();
  return new Promise((resolve) => view.waiting.push(resolve));
}

/** Waits until no input is held up by the simulation. */
async function settled() {
  await crowdsketch.ready;
  while (!ask((page) => page.is_ready())) await new Promise((resolve) => setTimeout(() => resolve(call(() => {})), 10));
  return /** @type {wasm_bindgen.Page} */ (app);
}

/** A canvas has one kind of context for good, and keeps one that is lost. So each try gets a new one. */
function newCanvas() {
  const canvas = document.createElement("canvas");
  canvas.addEventListener("webglcontextlost", () => canvas.isConnected && call((page) => page.lose_screen()));
  document.getElementById("paper")?.replaceChildren(canvas);
  return canvas;
}

/** Saves the page, the app and a scene as one file. @param {string} file @param {string} name @param {string} scene */
async function writePlayer(file, name, scene) {
  const address = await new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.readAsDataURL(packed);
  });
  const page = /** @type {HTMLElement} */ (pristine.cloneNode(true));
  page.querySelectorAll("[data-site]").forEach((link) => link.remove());
  const own = {
    build: `${Date.now()}-${Math.random()}`,
    bytes: packed.size,
    app: address.split(",").pop(),
    name,
    scene,
  };
  // With no `<` left, nothing in a name can end the script that holds it.
  /** @type {HTMLElement} */ (page.querySelector("#payload")).textContent = JSON.stringify(own).replaceAll(
    "<",
    "\\u003c",
  );
  writeFile(file, new TextEncoder().encode(`<!doctype html>\n${page.outerHTML}`));
}

const bridge = {
  readPixels,
  drawLetter,
  readFile,
  writeFile,
  showPage,
  pickFile,
  pickPlace,
  writePlayer,
  newCanvas,
  wake: () => void (queueMicrotask(() => ask((page) => page.serve())), wake()),
  cores: () => navigator.hardwareConcurrency ?? 2,
  commandRun: workers.command.bind(workers),
  perform: workers.perform.bind(workers),
  cancel: workers.cancel.bind(workers),
  endRun: workers.endRun.bind(workers),
  dropCopy: autosave.drop.bind(autosave),
};

/** The app's file, as the page holds it or from the site. */
async function fetchApp() {
  if (payload.app) return new Blob([Uint8Array.from(atob(payload.app), (letter) => letter.charCodeAt(0))]);
  const response = await fetch(payload.file ?? "");
  if (!response.ok || !response.body) throw new Error(`its file could not be fetched (${response.status})`);
  let loaded = 0;
  const meter = new TransformStream({
    transform(chunk, out) {
      showStatus("Loading Crowdsketch…", (loaded += chunk.length) / payload.bytes);
      out.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(meter)).blob();
}

async function start() {
  const copies = autosave.leftBehind(payload.build ?? "");
  packed = await fetchApp();
  workers.app = await workers.compile(packed, "glue");
  await wasm_bindgen({ module_or_path: workers.app.module });
  const page = await wasm_bindgen.Page.open(payload.name, payload.scene);
  followSize(page);
  page.begin();
  // The newest copy is opened, and the next is offered. One that this build cannot read is left as it is.
  let found = 0;
  for (const copy of await copies) if (found < 2 && page.recover(copy.id, copy.text, found === 0)) found++;
  autosave.begin();
  app = page;
  listenForPointers(/** @type {HTMLElement} */ (document.getElementById("paper")));
  listenForKeys();
  listenForDrops();
  listenForGamepads();
  addEventListener("resize", wake);
  document.addEventListener("visibilitychange", wake);
  await nextFrame();
  showStatus("");
  if (!payload.app) navigator.serviceWorker?.register("service-worker.js").catch(() => {});
}

const crowdsketch = {
  ready: start(),

  /** @param {string} name @param {ArrayBuffer | ArrayLike<number> | string} bytes */
  async open(name, bytes) {
    await settled();
    files.set(
      name,
      typeof bytes === "string"
        ? new TextEncoder().encode(bytes)
        : new Uint8Array(/** @type {ArrayBuffer} */ (bytes)).slice(),
    );
    places.delete(name);
    const read = await wasm_bindgen.read_source(name);
    await settled();
    call((page) => page.show(read));
    await nextFrame();
  },

  async scene() {
    return JSON.parse((await settled()).scene());
  },

  async shown() {
    return JSON.parse((await settled()).shown());
  },

  /** @param {{ t?: number }} event */
  async input(event) {
    await crowdsketch.ready;
    const [real, last] = [performance.now(), view.script];
    if (typeof event.t === "number") {
      // The script's own intervals hold, whether it runs faster or slower than they say.
      const goesOn = last && event.t >= last.t;
      const time = Math.max(goesOn ? last.app + event.t - last.t : real + view.skew, ask((page) => page.now()) ?? 0);
      view.script = { t: event.t, app: time, real };
      view.skew = time - real;
    }
    feed(event, real);
    call(() => {});
  },

  /** @param {object | string} scene @param {{ seed?: number, until?: number }} [options] */
  async run(scene, { seed, until } = {}) {
    await crowdsketch.ready;
    const text = typeof scene === "string" ? scene : JSON.stringify(scene);
    return JSON.parse(await wasm_bindgen.run_scene(text, seed === undefined ? undefined : String(seed), until));
  },
};

Object.assign(window, { crowdsketch });
crowdsketch.ready.catch((error) => showStatus(`Crowdsketch cannot start: ${error.message ?? error}`));
