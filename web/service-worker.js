// Keeps one build of the site for use offline. A page holds all that it needs once it has started,
// so a new build can take over at once, and is used from the next start.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PREFIX = `crowdsketch ${worker.registration.scope} `;
const CACHE = `${PREFIX}{{build}}`;
const FILES = "{{files}}".split(" ");

worker.addEventListener("install", (event) => {
  const fresh = (/** @type {string} */ file) => new Request(file, { cache: "no-cache" });
  const filled = caches.open(CACHE).then((cache) => cache.addAll(FILES.map(fresh)));
  event.waitUntil(filled.then(() => worker.skipWaiting()));
});

worker.addEventListener("activate", (event) => {
  // The build before stays, for a page of it that is still loading.
  const tidy = async () => {
    const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
    await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
    await worker.clients.claim();
  };
  event.waitUntil(tidy());
});

worker.addEventListener("fetch", (event) => {
  const answer = async () => {
    const address = event.request.url.split("?")[0].replace(/index\.html$/, "");
    const kept = (await caches.match(address, { cacheName: CACHE })) ?? (await caches.match(address));
    return kept ?? fetch(event.request);
  };
  event.respondWith(answer());
});
