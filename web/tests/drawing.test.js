import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { HALL, Tab, WEBGL2, WEBGPU, chromium, circle, line, serve, until } from "./rig.js";

/** Lassoes the party, and draws a path, a clock and an arrow. Then watches them obey. */
async function direct(tab, device) {
  await tab.show(HALL);
  const [from, [x, y], edge] = [await tab.at([10.5, 9.5]), await tab.at([17, 12]), await tab.at([13.5, 9.5])];
  const drawings = [
    [circle(from, edge[0] - from[0])],
    [line(from, [from[0] + 70, y + 15], [x, y])],
    [circle([x, y], 50), line([x, y - 38], [x, y], [x + 26, y + 8])],
    [line([x + 65, y], [x + 195, y]), line([x + 163, y - 22], [x + 195, y], [x + 163, y + 22])],
  ];
  const orders = async () => (await tab.call("scene")).groups?.[0]?.orders ?? [];
  for (const [index, strokes] of drawings.entries()) {
    await tab.draw(device, ...strokes);
    await (index ? until(async () => (await orders()).length === index) : sleep(1500));
  }
  assert.deepEqual(
    (await orders()).map((it) => it.do),
    ["follow", "wait", "evacuate"],
  );

  const seen = [];
  for (let time = 1; seen.at(-1)?.present !== 0 && time < 120; time += 2) {
    await tab.call("input", { seek: time });
    seen.push(
      await until(async () => {
        const shown = await tab.call("shown");
        return Math.abs(shown.time - time) < 0.01 && shown.groups[0];
      }),
    );
  }
  const waiting = seen.filter((it) => it.order === 1);
  assert.ok(seen[0].present === 12 && seen[0].order === 0 && waiting.length > 0, JSON.stringify(seen));
  assert.ok(
    waiting.every(({ centre }) => Math.hypot(centre[0] - 17, centre[1] - 12) < 2.5),
    JSON.stringify(waiting),
  );
  assert.equal((await tab.call("shown")).summary.left, 12);
}

for (const [name, flags, context, scale] of [
  ["WebGL2", WEBGL2, "webgl2", 2],
  ["WebGPU", WEBGPU, "webgpu", 1],
]) {
  test(`on ${name} at a scale of ${scale}`, async (t) => {
    const site = await serve(t);
    const before = () => {
      const request = window.GPUAdapter?.prototype.requestDevice;
      if (request)
        window.GPUAdapter.prototype.requestDevice = async function (wishes) {
          return (window.device = await request.call(this, wishes));
        };
    };
    const tab = await Tab.open(t, await chromium(t, flags), site.url, { scale, before });

    await t.test("the demo is drawn, and moves", async () => {
      const canvas = await tab.page.$eval(
        "canvas",
        (it, context) => [it.getContext(context) !== null, it.width],
        context,
      );
      assert.deepEqual(canvas, [true, 1180 * scale]);
      await until(async () => (await tab.call("shown")).time > 0.5);
      await tab.call("input", { command: "pause" });
      assert.ok((await tab.inked()) > 0.05);
    });
    await t.test("by pen a group follows, waits and evacuates", () => direct(tab, "pen"));
    await t.test("and then by finger", () => direct(tab, "finger"));

    await t.test("a resting palm neither draws nor moves the plan", async () => {
      await tab.show(HALL);
      const { view } = await tab.call("shown");
      await tab.touch("touchStart", [[760, 600, 70]]);
      await tab.touch("touchMove", [[800, 520, 75]]);
      await tab.fence();
      await tab.touch("touchMove", [[700, 420, 75]]);
      await tab.touch("touchEnd", []);
      await sleep(1000);
      assert.equal((await tab.elements("barrier")).length, 1);
      assert.deepEqual((await tab.call("shown")).view, view);
    });

    await t.test("a pinch zooms the plan and not the page, and leaves no ink", async () => {
      const [{ view }, scene] = [await tab.call("shown"), await tab.call("scene")];
      const fingers = (apart) => [
        [590 - apart, 400],
        [590 + apart, 400],
      ];
      await tab.touch("touchStart", fingers(80));
      for (const apart of [90, 110, 130, 150, 160]) await tab.touch("touchMove", fingers(apart));
      await tab.touch("touchEnd", []);
      const zoom = view.metres_per_pixel / (await tab.call("shown")).view.metres_per_pixel;
      assert.ok(zoom > 1.7 && zoom < 2.1, `${zoom}`);
      assert.deepEqual((await tab.call("scene")).elements, scene.elements);
      assert.deepEqual(await tab.page.evaluate(() => [visualViewport.scale, scrollX, scrollY]), [1, 0, 0]);
    });

    await t.test("a lost graphics context is replaced, and 3D and walking are drawn", async () => {
      await tab.page.$eval("canvas", (canvas) => {
        canvas.id = "lost";
        return window.device
          ? window.device.destroy()
          : canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext();
      });
      await until(async () => (await tab.call("input", { command: "tick" }), !(await tab.page.$("#lost"))));
      await tab.show(HALL);
      const pictures = new Set();
      for (const command of ["view-plan", "view-3d", "walk"]) {
        await tab.call("input", { command });
        await sleep(1000);
        pictures.add(
          await until(async () => {
            const share = await tab.inked();
            return share > 0.01 && share;
          }),
        );
      }
      assert.equal(pictures.size, 3);
    });

    await t.test("nothing was asked of another server", () => {
      assert.deepEqual(
        tab.requests.filter((it) => !it.startsWith(site.url) && !/^(blob|data):/.test(it)),
        [],
      );
    });
  });
}
