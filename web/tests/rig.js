// Serves the built site, opens it in a real browser, and draws on it as a person would.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer from "puppeteer-core";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const WEBGL2 = [
  "--disable-features=WebGPU,WebGPUService",
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
];
export const WEBGPU = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--use-angle=swiftshader",
];

export const box = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
export const HALL = {
  version: 1,
  elements: [
    { kind: "floor", outline: box(0, 0, 30, 18) },
    { kind: "crowd", name: "party", outline: box(9, 8, 12, 11), count: 12 },
    {
      kind: "exit",
      name: "east",
      line: [
        [30, 7],
        [30, 11],
      ],
    },
  ],
};

/** A folder that goes with the test. */
export function folder(t) {
  const made = fs.mkdtempSync(path.join(os.tmpdir(), "crowdsketch-"));
  t.after(() => fs.rmSync(made, { recursive: true, force: true, maxRetries: 5 }));
  return made;
}

/** Runs the native program. */
export function native(...words) {
  return execFileSync(process.env.CROWDSKETCH ?? path.join(ROOT, "target/debug/crowdsketch"), words, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
}

/** A plain server with no special headers. `edit` may change what it sends. */
export async function serve(t) {
  const site = { edit: (name, bytes) => bytes };
  const server = http.createServer((request, response) => {
    const name = path.basename(request.url) || "index.html";
    const type = { ".html": "text/html", ".js": "text/javascript" }[path.extname(name)] ?? "application/octet-stream";
    fs.readFile(path.join(ROOT, "target/web", name), (error, bytes) =>
      response.writeHead(error ? 404 : 200, { "content-type": type }).end(error ? "" : site.edit(name, bytes)),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  site.url = `http://localhost:${server.address().port}/`;
  site.stop = () => server.close().closeAllConnections();
  t.after(site.stop);
  return site;
}

export async function chromium(t, flags = WEBGL2) {
  const browser = await puppeteer.launch({
    executablePath: "/usr/bin/chromium",
    args: ["--no-sandbox", ...flags],
    protocolTimeout: 600_000,
  });
  t.after(() => browser.close());
  return browser;
}

/** Gives the first answer that is not false. */
export async function until(ask, seconds = 60) {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; await sleep(100)) {
    const answer = await ask();
    if (answer) return answer;
  }
  assert.fail(`waited in vain for ${ask}`);
}

export const circle = ([x, y], radius) =>
  Array.from({ length: 26 }, (_, step) => [x + radius * Math.cos(step / 3.9), y + radius * Math.sin(step / 3.9)]);

export const line = (...corners) => [
  corners[0],
  ...corners
    .slice(1)
    .flatMap((to, index) =>
      [1, 2, 3, 4, 5, 6].map((step) => to.map((end, axis) => end + ((corners[index][axis] - end) * (6 - step)) / 6)),
    ),
];

/** One tab of Chromium. */
export class Tab {
  /** `before` runs in the page before the app does. Files go by download and by `<input>`, as on a tablet. */
  static async open(t, browser, url, { size = [1180, 820], scale = 1, before = () => {} } = {}) {
    const tab = Object.assign(new Tab(), {
      page: await browser.newPage(),
      downloads: folder(t),
      faults: [],
      requests: [],
    });
    tab.page.on("pageerror", (error) => tab.faults.push(error.message));
    tab.page.on("console", (message) => message.type() === "error" && tab.faults.push(message.text()));
    tab.page.on("request", (request) => tab.requests.push(request.url()));
    t.after(() => assert.deepEqual(tab.faults, []));
    tab.tools = await tab.page.createCDPSession();
    await tab.tools.send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath: tab.downloads });
    await tab.page.setViewport({ width: size[0], height: size[1], deviceScaleFactor: scale, hasTouch: true });
    await tab.page.evaluateOnNewDocument(() => (window.showOpenFilePicker = window.showSaveFilePicker = undefined));
    await tab.page.evaluateOnNewDocument(before);
    await tab.page.goto(url);
    await tab.page.evaluate(() => crowdsketch.ready);
    return tab;
  }

  /** Calls a member of `window.crowdsketch`. */
  call(member, ...values) {
    return this.page.evaluate((member, values) => crowdsketch[member](...values), member, values);
  }

  show(scene) {
    return this.call("open", "hall.json", JSON.stringify(scene));
  }

  async reload() {
    await this.page.reload();
    await this.page.evaluate(() => crowdsketch.ready);
  }

  async elements(kind) {
    return (await this.call("scene")).elements.filter((it) => it.kind === kind);
  }

  /** The pixel of a place in the scene. */
  async at([x, y]) {
    const { centre, metres_per_pixel, size } = (await this.call("shown")).view;
    return [size[0] / 2 + (x - centre[0]) / metres_per_pixel, size[1] / 2 - (y - centre[1]) / metres_per_pixel];
  }

  touch(type, points, timestamp) {
    const touchPoints = points.map(([x, y, radius = 8], id) => ({ x, y, id, radiusX: radius, radiusY: radius }));
    return this.tools.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp });
  }

  /** Draws strokes at a hand's pace, however slowly a software driver draws the frames. */
  async draw(device, ...strokes) {
    const sent = [];
    for (const points of strokes) {
      const events = points.map((point, index) => [index ? 1 : 0, point]).concat([[2, points.at(-1)]]);
      for (const [phase, [x, y]] of events) {
        const pen = {
          pointerType: "pen",
          x,
          y,
          button: "left",
          buttons: phase < 2 ? 1 : 0,
          clickCount: 1,
          force: phase < 2 ? 0.6 : 0,
        };
        sent.push(
          device === "pen"
            ? this.tools.send("Input.dispatchMouseEvent", {
                type: ["mousePressed", "mouseMoved", "mouseReleased"][phase],
                ...pen,
              })
            : this.touch(["touchStart", "touchMove", "touchEnd"][phase], phase < 2 ? [[x, y]] : []),
        );
        await sleep(20);
      }
      await sleep(80);
    }
    await Promise.all(sent);
  }

  /** Waits for a control. */
  control(name) {
    const fits = (it) => (name instanceof RegExp ? name.test(it.name) : it.name === name);
    return until(async () => (await this.call("shown")).controls.findLast(fits));
  }

  async press(...names) {
    for (const name of names) {
      await this.control(name);
      // A panel finds its place in its first frames.
      await sleep(300);
      const [left, top, right, bottom] = (await this.control(name)).rect;
      await this.draw("finger", [[(left + right) / 2, (top + bottom) / 2]]);
    }
  }

  async pick(file) {
    const chooser = this.page.waitForFileChooser();
    await this.press("Menu", "Open…");
    await (await chooser).accept([file]);
  }

  async drop(file) {
    const data = { items: [], files: [file], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await this.tools.send("Input.dispatchDragEvent", { type, x: 600, y: 400, data });
  }

  /** Waits for a download, and gives its path. */
  async download(ending) {
    return path.join(
      this.downloads,
      await until(() => fs.readdirSync(this.downloads).find((it) => it.endsWith(ending)), 180),
    );
  }

  async fence() {
    const before = (await this.elements("barrier")).length;
    await this.call("input", { tool: "barrier" });
    await this.draw("pen", line([600 + 40 * before, 300], [600 + 40 * before, 480]));
    await until(async () => (await this.elements("barrier")).length === before + 1);
  }

  /** The share of the middle of the page that differs from its commonest colour. A blank page has none. */
  async inked() {
    return this.page.evaluate(inked, await this.page.screenshot({ encoding: "base64" }));
  }
}

/** Runs in a page, on a screenshot. */
export async function inked(png) {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (it) => it.charCodeAt(0))]));
  const pad = new OffscreenCanvas(300, 300).getContext("2d");
  pad.drawImage(image, 150 - image.width / 2, 150 - image.height / 2);
  const counts = new Map();
  for (const pixel of new Uint32Array(pad.getImageData(0, 0, 300, 300).data.buffer))
    counts.set(pixel, 1 + (counts.get(pixel) ?? 0));
  return 1 - Math.max(...counts.values()) / 90_000;
}
