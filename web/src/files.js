// Opens the user's files, and saves them in place where the browser can, or else as downloads.

/** Milliseconds. A picker that is dismissed sooner was never seen. */
const UNSEEN = 350;
/** What the app keeps in the browser's own storage begins so. */
const SETTINGS = "settings/";

/** The files that can be written in place, each with its time of change as last known. @type {Map<string, {handle: FileSystemFileHandle, changed?: number}>} */
const places = new Map();

/** @param {string} name */
function readFile(name) {
  if (!name.startsWith(SETTINGS)) return files.get(name);
  try {
    const text = localStorage.getItem(`crowdsketch/${name}`);
    return text === null ? undefined : new TextEncoder().encode(text);
  } catch {
    return undefined;
  }
}

/** Throws if the browser's storage is full or refused. @param {string} name @param {Uint8Array} borrowed */
function writeFile(name, borrowed) {
  const bytes = new Uint8Array(borrowed);
  if (name.startsWith(SETTINGS)) return localStorage.setItem(`crowdsketch/${name}`, new TextDecoder().decode(bytes));
  files.set(name, bytes);
  const place = places.get(name);
  if (!place) return download(name, bytes);
  const write = async () => {
    const changed = async () => (await place.handle.getFile()).lastModified;
    if (place.changed !== undefined && place.changed !== (await changed()))
      throw new Error("another program has changed it");
    const stream = await place.handle.createWritable();
    await stream.write(bytes);
    await stream.close();
    place.changed = await changed();
  };
  write().catch((error) => {
    places.delete(name);
    download(name, bytes);
    warn(`“${name}” is among your downloads. It could not be saved in place: ${error.message}`);
  });
}

/** @param {BlobPart} contents @param {string} type */
function addressOf(contents, type) {
  const address = URL.createObjectURL(new Blob([contents], { type }));
  setTimeout(() => URL.revokeObjectURL(address), 600_000);
  return address;
}

/** @param {string} name @param {BlobPart} contents */
function download(name, contents) {
  const href = addressOf(contents, "application/octet-stream");
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

/** Says whether the browser has let it open. @param {string} name */
function showPage(name) {
  return open(addressOf(files.get(name) ?? "", "text/html")) !== null;
}

/** Reads a file, and gives its name. @param {File} file @param {FileSystemHandle | null} [handle] */
async function take(file, handle) {
  const limit = wasm_bindgen.largest_file();
  if (file.size > limit)
    throw new Error(`${file.name}: the file is past the limit of ${limit >> 20} MB. Split it, or export less.`);
  files.set(file.name, new Uint8Array(await file.arrayBuffer()));
  places.delete(file.name);
  if (handle?.kind === "file")
    places.set(file.name, { handle: /** @type {FileSystemFileHandle} */ (handle), changed: file.lastModified });
  return file.name;
}

/**
 * Gives what one of the browser's own pickers chooses, or nothing if it is cancelled.
 * Where there is no such picker, or it is not shown, `otherwise` decides.
 * @param {(() => Promise<string>) | undefined} pick @param {() => Promise<string | undefined>} otherwise
 */
async function withPicker(pick, otherwise) {
  if (!pick) return otherwise();
  const start = performance.now();
  try {
    return await pick();
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    return error.name === "AbortError" && performance.now() - start > UNSEEN ? undefined : otherwise();
  }
}

/** It offers every file, since an iPad greys out the extensions that it does not know. */
function pickFile() {
  const picker = window.showOpenFilePicker;
  const withHandle = picker && (() => picker().then(async ([handle]) => take(await handle.getFile(), handle)));
  return withPicker(
    withHandle,
    () =>
      new Promise((resolve) => {
        const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
        input.onchange = input.oncancel = () => {
          input.remove();
          resolve(input.files?.[0] && take(input.files[0]));
        };
        document.body.append(input);
        input.click();
      }),
  );
}

/** @param {string} name @param {string} kind @param {string} extension */
function pickPlace(name, kind, extension) {
  const picker = window.showSaveFilePicker;
  const suggestedName = `${name}.${extension}`;
  /** @type {FilePickerAcceptType[]} */
  const types = [{ description: kind, accept: { "application/x-crowdsketch": [`.${extension}`] } }];
  const withHandle =
    picker &&
    (async () => {
      const handle = await picker({ suggestedName, types });
      places.set(handle.name, { handle });
      return handle.name;
    });
  return withPicker(withHandle, async () => (places.delete(suggestedName), suggestedName));
}

function listenForDrops() {
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    const item = [...(event.dataTransfer?.items ?? [])].find((it) => it.kind === "file");
    const [file, handle] = [item?.getAsFile(), item?.getAsFileSystemHandle?.().catch(() => null)];
    if (!file) return;
    Promise.resolve(handle)
      .then((it) => take(file, it))
      .then(
        (name) => call((page) => page.drop_file(name)),
        (error) => warn(error.message),
      );
  });
}
