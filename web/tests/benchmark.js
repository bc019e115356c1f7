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

const endings = [];
const owner = { after: (end) => endings.push(end) };
const file = path.join(folder(owner), "crowd.json");
fs.writeFileSync(file, JSON.stringify(CROWD));

for (const [name, flags] of [
  ["WebGL2", WEBGL2],
  ["WebGPU", WEBGPU],
]) {
  const tab = await Tab.open(owner, await chromium(owner, flags), (await serve(owner)).url);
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
  const times = await tab.page.evaluate(
    () =>
      new Promise((resolve) => {
        const times = [];
        addEventListener("crowdsketch-frame", ({ detail }) => times.push(detail) === 160 && resolve(times.slice(60)));
      }),
  );
  times.sort((a, b) => a - b);
  console.log(
    `The page's work in a frame on ${name}: median ${times[50].toFixed(1)} ms, 90th percentile ${times[90].toFixed(1)} ms`,
  );
  await tab.page.close();
}
for (const end of endings) await end();
