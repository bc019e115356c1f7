// A copy of the open work in the browser's storage, which outlives a reload and a closed tab.
//
// Each tab has a copy of its own, and answers when another asks whose that is. A copy that nobody
// answers for has been left behind.

/** Milliseconds between two copies, and for which a tab waits to hear of others. */
const COPY_EVERY = 1500;
const ROLL_CALL = 200;

/** @typedef {{ id: string, home: string, time: number, text: string }} Copy */

const autosave = {
  id: `${Date.now()}-${Math.random()}`,
  /** A scene that was sent as one file keeps its copies apart from the site's. */
  home: "",
  /** @type {Promise<IDBDatabase> | undefined} */
  database: undefined,
  isFailing: false,
  /** The copies that this tab has taken over. They go when its own is written. @type {string[]} */
  adopted: [],

  /** @template T @param {IDBTransactionMode} mode @param {(store: IDBObjectStore) => IDBRequest<T>} act @returns {Promise<T>} */
  async transact(mode, act) {
    this.database ??= new Promise((resolve, reject) => {
      const opening = indexedDB.open("crowdsketch", 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore("autosave", { keyPath: "id" });
      opening.onsuccess = () => resolve(opening.result);
      opening.onerror = () => reject(opening.error);
    });
    const transaction = (await this.database).transaction("autosave", mode);
    const request = act(transaction.objectStore("autosave"));
    transaction.commit();
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  },

  /** The copies that were left behind, the newest first. @param {string} home @returns {Promise<Copy[]>} */
  async leftBehind(home) {
    this.home = home;
    const tabs = new BroadcastChannel("crowdsketch");
    const taken = new Set();
    tabs.onmessage = ({ data }) => (data ? taken.add(data) : tabs.postMessage(this.id));
    tabs.postMessage("");
    /** @type {Copy[]} */
    const copies = await this.transact("readonly", (store) => store.getAll()).catch(() => []);
    if (copies.length === 0) return [];
    await new Promise((resolve) => setTimeout(resolve, ROLL_CALL));
    // A tab that is asleep cannot answer, but keeps its lock.
    const locks = await navigator.locks?.query().catch(() => undefined);
    locks?.held?.forEach((lock) => taken.add(lock.name));
    const own = this.remembered();
    const rank = (/** @type {Copy} */ copy) => (copy.id === own ? Infinity : copy.time);
    return copies.filter((copy) => copy.home === home && !taken.has(copy.id)).sort((a, b) => rank(b) - rank(a));
  },

  /** The copy that this tab had before it was reloaded. With an id, that is remembered from now on. @param {string} [id] */
  remembered(id) {
    try {
      if (id) sessionStorage.setItem("crowdsketch/copy", id);
      return sessionStorage.getItem("crowdsketch/copy");
    } catch {
      return null;
    }
  },

  /** @param {string} id @param {boolean} atOnce */
  drop(id, atOnce) {
    if (atOnce) this.transact("readwrite", (store) => store.delete(id)).catch(() => {});
    else this.adopted.push(id);
  },

  /** Keeps copies from now on. */
  begin() {
    navigator.locks?.request(this.id, () => new Promise(() => {})).catch(() => {});
    const write = async (/** @type {string} */ text) => {
      const copy = { id: this.id, home: this.home, time: Date.now(), text };
      await this.transact("readwrite", (store) => {
        this.adopted.forEach((id) => store.delete(id));
        return /** @type {IDBRequest} */ (text ? store.put(copy) : store.delete(this.id));
      });
      this.remembered(this.id);
    };
    /** @type {string | undefined} */
    let unwritten;
    const keep = async () => {
      const text = (unwritten = ask((page) => page.take_copy()) ?? unwritten);
      if (text === undefined) return;
      try {
        await write(text);
        if (unwritten === text) unwritten = undefined;
        this.isFailing = false;
      } catch (error) {
        const cause = error instanceof DOMException && error.name === "QuotaExceededError" ? "is full" : "is refused";
        if (!this.isFailing && text) warn(`Autosave has failed, so save often. The browser's storage ${cause}.`);
        this.isFailing = text !== "";
      }
    };
    setInterval(keep, COPY_EVERY);
    document.addEventListener("visibilitychange", keep);
    addEventListener("beforeunload", (event) => {
      keep();
      if (this.isFailing && ask((page) => page.is_modified())) event.preventDefault();
    });
  },
};
