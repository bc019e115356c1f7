import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { HALL, Tab, chromium, serve, until } from "./rig.js";

/** Milliseconds of work that may be lost. */
const AT_RISK = 5000;
const fences = async (tab) => (await tab.elements("barrier")).length;

test("work outlives a reload, an update, the network and its tab", async (t) => {
  const [browser, site] = [await chromium(t), await serve(t)];
  const tab = await Tab.open(t, browser, site.url);
  await tab.show(HALL);
  await tab.fence();
  await sleep(AT_RISK);
  await tab.reload();
  assert.equal(await fences(tab), 1);

  await tab.page.evaluate(() => navigator.serviceWorker.ready);
  site.edit = (name, bytes) =>
    ({
      "service-worker.js": () => `${bytes}`.replace("${PREFIX}", "${PREFIX}next"),
      "index.html": () => `${bytes}`.replace("<body>", "<body id=next>"),
    })[name]?.() ?? bytes;
  await tab.page.evaluate(async () => {
    const changed = new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve));
    await (await navigator.serviceWorker.ready).update();
    await changed;
  });
  await tab.fence();
  await sleep(AT_RISK);
  site.stop();
  await tab.reload();
  assert.ok(await tab.page.$("body#next"));
  assert.equal(await fences(tab), 2);
  await until(async () => (await tab.call("shown")).summary?.spawned === 12);

  // A second tab takes nothing from the first, and a third takes what that has left.
  await tab.call("input", { command: "pause" });
  await sleep(AT_RISK);
  const second = await Tab.open(t, browser, site.url);
  await second.call("input", { command: "pause" });
  assert.ok((await second.elements("entrance")).length > 0);
  await tab.page.close();
  assert.equal(await fences(await Tab.open(t, browser, site.url)), 2);
});

test("settings outlive a reload", async (t) => {
  const tab = await Tab.open(t, await chromium(t), (await serve(t)).url);
  await tab.show(HALL);
  await tab.press("Menu", "Dark");
  await until(() => tab.page.evaluate(() => localStorage.length));
  await tab.reload();
  await tab.call("input", { command: "pause" });
  await tab.press("Menu");
  await tab.control("Light");
});

const refuse = () => {
  for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
    Object.defineProperty(window, name, {
      get() {
        throw new DOMException("", "SecurityError");
      },
    });
  }
};
const fill = () => {
  IDBObjectStore.prototype.put = Storage.prototype.setItem = () => {
    throw new DOMException("", "QuotaExceededError");
  };
};

for (const [state, before] of [
  ["refused", refuse],
  ["full", fill],
]) {
  test(`where storage is ${state}, the user is told and can still save`, async (t) => {
    const tab = await Tab.open(t, await chromium(t), (await serve(t)).url, { before });
    await tab.show(HALL);
    await until(async () => new RegExp(`Autosave has failed.*is ${state}`).test((await tab.call("shown")).message));
    await tab.fence();
    await tab.press("Menu", "Save");
    await tab.download(".json");
  });
}
