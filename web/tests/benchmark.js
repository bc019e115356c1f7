// Times the step in Chromium against the native one on one thread, and the page's own work in a frame.
// CROWDSKETCH names a release build.

import fs from "node:fs";
import path from "node:path";
import { Tab, WEBGL2, WEBGPU, box, chromium, folder, native, serve } from "./rig.js";

const CROWD = {
  version: 1,
  elements: [
    { kind: "floor", outline: box(0, 0, 300, 150) },
    { kind: "crowd", outline: box(1, 1, 200, 149), count: 20_000 },
    {
      kind: "exit",
      line: [
        [300, 0],
        [300, 150],
      ],
    },
  ],
};

/** A software driver would take both cores from the page. All is still uploaded and submitted. */
function skipDrawing() {
  const [gl, gpu] = [WebGL2RenderingContext.prototype, window.GPURenderPassEncoder?.prototype ?? {}];
  gl.drawArraysInstanced = gl.drawElementsInstanced = gpu.draw = gpu.drawIndexed = () => {};
}

function timeFrames() {
  const times = [];
  return new Promise((resolve) =>
    addEventListener("crowdsketch-frame", ({ detail }) => times.push(detail) === 200 && resolve([...times])),
  );
}

const endings = [];
const owner = { after: (end) => endings.push(end) };
const file = path.join(folder(owner), "crowd.json");
fs.writeFileSync(file, JSON.stringify(CROWD));

for (const [name, flags] of [
  ["WebGL2", WEBGL2],
  ["WebGPU", WEBGPU],
]) {
  const tab = await Tab.open(owner, await chromium(owner, flags), (await serve(owner)).url, { before: skipDrawing });
  await tab.show(CROWD);
  if (flags === WEBGL2) {
    const [here, there] = [[], []];
    for (let round = 0; round < 3; round++) {
      here.push((await tab.call("run", CROWD, { until: 20 })).wall_s);
      there.push(JSON.parse(native("run", file, "--json", "--until", "20", "--threads", "1")).wall_s);
    }
    const [browser, program] = [Math.min(...here), Math.min(...there)];
    console.log(
      `20 s of 20,000 people: ${browser.toFixed(2)} s, or ${(browser / program).toFixed(2)} times the native ${program.toFixed(2)} s`,
    );
  }
  await tab.call("input", { command: "play" });
  await tab.tools.send("Performance.enable", { timeDomain: "threadTicks" });
  const spent = async () =>
    (await tab.tools.send("Performance.getMetrics")).metrics.find((it) => it.name === "TaskDuration").value;
  await tab.page.evaluate(timeFrames);
  const before = await spent();
  const times = (await tab.page.evaluate(timeFrames)).sort((a, b) => a - b);
  const all = (1000 * ((await spent()) - before)) / times.length;
  console.log(
    `A frame on ${name}: median ${times[100].toFixed(1)} ms, 90th percentile ${times[180].toFixed(1)} ms. All of the page's thread: ${all.toFixed(1)} ms a frame`,
  );
  await tab.page.close();
}
for (const end of endings) await end();
