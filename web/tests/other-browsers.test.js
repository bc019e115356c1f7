import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { HALL, inked, line, serve, until } from "./rig.js";

/** The demo is drawn and moves, and the mouse draws a barrier. */
async function check({ evaluate, screenshot, drag }) {
  await evaluate(() => crowdsketch.ready.then(() => true));
  await until(() => evaluate(async () => (await crowdsketch.shown()).time > 0.5));
  await evaluate(() => crowdsketch.input({ command: "pause" }));
  assert.ok((await evaluate(inked, await screenshot())) > 0.05);
  await evaluate(
    (scene) => crowdsketch.open("hall.json", scene).then(() => crowdsketch.input({ tool: "barrier" })),
    JSON.stringify(HALL),
  );
  await drag(line([400, 240], [400, 360]));
  await until(() => evaluate(async () => (await crowdsketch.scene()).elements.at(-1).kind === "barrier"));
}

test("Firefox", async (t) => {
  const extraPrefsFirefox = { "webgl.force-enabled": true };
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: "/usr/bin/firefox-esr",
    headless: false,
    extraPrefsFirefox,
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto((await serve(t)).url);
  await check({
    evaluate: page.evaluate.bind(page),
    screenshot: () => page.screenshot({ encoding: "base64" }),
    async drag([first, ...rest]) {
      await page.mouse.move(...first);
      await page.mouse.down();
      for (const point of rest) await page.mouse.move(...point);
      await page.mouse.up();
    },
  });
});

test("WebKit", async (t) => {
  const probe = net.createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { stdio: "ignore", detached: true });
  t.after(() => process.kill(-driver.pid));
  let session = `http://127.0.0.1:${port}/session`;
  const send = async (command, body) => {
    const { value } = await (
      await fetch(session + command, body && { method: "POST", body: JSON.stringify(body) })
    ).json();
    assert.ok(!value?.error, JSON.stringify(value));
    return value;
  };
  await until(() => fetch(`http://127.0.0.1:${port}/status`).catch(() => false));
  session += `/${(await send("", { capabilities: { alwaysMatch: { timeouts: { script: 120_000 } } } })).sessionId}`;
  await send("/url", { url: (await serve(t)).url });
  const move = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y), duration: 20 });
  await check({
    evaluate: (act, ...args) => send("/execute/sync", { script: `return (${act})(...arguments)`, args }),
    screenshot: () => send("/screenshot"),
    drag([first, ...rest]) {
      const actions = [
        move(first),
        { type: "pointerDown", button: 0 },
        ...rest.map(move),
        { type: "pointerUp", button: 0 },
      ];
      return send("/actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
    },
  });
});
