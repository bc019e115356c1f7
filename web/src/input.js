// From the browser's pointers and keys to lines of recorded input.

/** CSS pixels across a touch that is a palm or a forearm. A thumb is about 60. */
const PALM = 100;
/** CSS pixels of scrolling that count as one notch of a wheel. */
const NOTCH = 60;
/** The bits of `buttons` for a pen's tip or the left button, the right button, the middle one, and a pen's eraser. */
const [TIP, RIGHT, MIDDLE, ERASER] = [1, 2, 4, 32];
/** The keys that walk are known by their places, so that they lie together in every layout. @type {Record<string, string>} */
const HELD = {
  KeyW: "W",
  KeyA: "A",
  KeyS: "S",
  KeyD: "D",
  ArrowUp: "Up",
  ArrowDown: "Down",
  ArrowLeft: "Left",
  ArrowRight: "Right",
  ShiftLeft: "Shift",
  ShiftRight: "Shift",
};
/** A standard gamepad's buttons, in the browser's order. The triggers are no buttons here. */
const BUTTONS =
  "south east west north left-bumper right-bumper   select start left-stick right-stick up down left right".split(" ");

/** @param {HTMLElement} paper */
function listenForPointers(paper) {
  /** What each pointer that is down came down as. @type {Map<number, string>} */
  const down = new Map();
  let cursor = { x: 0, y: 0 };

  const place = (/** @type {MouseEvent} */ event) => {
    const [x, y] = [event.clientX, event.clientY].map((it) => Math.round((100 * it) / view.magnification) / 100);
    return { x, y };
  };
  const send = (/** @type {PointerEvent} */ event, /** @type {string} */ device, /** @type {string} */ phase) => {
    const pressure = event.pointerType === "pen" ? Math.round(event.pressure * 1000) / 1000 : undefined;
    feed(
      { device, id: device === "finger" ? event.pointerId >>> 0 : 0, phase, ...place(event), pressure },
      event.timeStamp,
    );
  };
  const deviceOf = (/** @type {PointerEvent} */ event) =>
    event.pointerType === "touch"
      ? "finger"
      : event.pointerType !== "pen"
        ? "mouse"
        : event.buttons & ERASER
          ? "eraser"
          : "pen";
  const isPalm = (/** @type {PointerEvent} */ event) =>
    event.pointerType === "touch" && Math.max(event.width, event.height) > PALM;
  const lift = (/** @type {PointerEvent} */ event, /** @type {string} */ phase) => {
    const device = down.get(event.pointerId);
    down.delete(event.pointerId);
    if (device) send(event, device, phase);
  };

  paper.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    cursor = place(event);
    if (event.isTrusted) paper.setPointerCapture(event.pointerId);
    if (isPalm(event) || !(event.button === 0 || event.buttons & (TIP | ERASER))) return;
    down.set(event.pointerId, deviceOf(event));
    send(event, deviceOf(event), "down");
  });
  paper.addEventListener("pointermove", (event) => {
    const [device, before] = [down.get(event.pointerId), cursor];
    cursor = place(event);
    // A palm often lands as a point, and spreads.
    if (isPalm(event)) return lift(event, "cancel");
    if (device) {
      const samples = event.getCoalescedEvents?.() ?? [];
      // Safari leaves the id out of its samples.
      for (const sample of samples.length > 1 && samples[0].pointerId === event.pointerId ? samples : [event])
        send(sample, device, "move");
    } else if (event.pointerType === "mouse" && event.buttons & (RIGHT | MIDDLE)) {
      const command = event.buttons & RIGHT && !event.shiftKey ? "orbit" : "pan";
      feed({ command, dx: cursor.x - before.x, dy: cursor.y - before.y }, event.timeStamp);
    } else if (event.pointerType !== "touch") {
      send(event, deviceOf(event), "hover");
    }
  });
  paper.addEventListener("pointerup", (event) => {
    lift(event, "up");
    // A browser opens a picker or its keyboard only while it handles a tap.
    call(() => {});
    followTyping();
  });
  paper.addEventListener("pointercancel", (event) => lift(event, "cancel"));
  paper.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small turns with Control held.
      const notch = event.deltaMode !== WheelEvent.DOM_DELTA_PIXEL ? 3 : event.ctrlKey ? NOTCH / 4 : NOTCH;
      feed({ command: "wheel", ...place(event), notches: -event.deltaY / notch }, event.timeStamp);
    },
    { passive: false },
  );
  // These would scroll, zoom, select, or start Safari's handwriting.
  for (const name of ["touchstart", "touchmove", "contextmenu", "gesturestart", "dblclick"]) {
    paper.addEventListener(name, (event) => event.preventDefault(), { passive: false });
  }
  addEventListener("blur", (event) => {
    down.clear();
    feed({ command: "blur" }, event.timeStamp);
  });
}

function listenForKeys() {
  const field = typingField();
  addEventListener("keydown", (event) => {
    const ctrl = (event.ctrlKey && !event.altKey) || event.metaKey;
    const key = wasm_bindgen.key_name(event.key, event.code);
    const isTyping = event.target === field;
    const isBrowsers = /^F(5|11|12)$/.test(event.key) || (ctrl && !/^([ZYDOS0]|Plus|Equals|Minus)$/.test(key ?? ""));
    if (event.isComposing || isBrowsers || (isTyping && !["Enter", "Escape"].includes(event.key))) return;
    event.preventDefault();

    if (key) feed({ command: "key", key, ctrl, shift: event.shiftKey }, event.timeStamp);
    if (!ctrl && event.key.length === 1) feed({ command: "text", text: event.key }, event.timeStamp);
    if (!ctrl && !event.repeat && HELD[event.code])
      feed({ command: "hold", key: HELD[event.code], down: true }, event.timeStamp);
    call(() => {});
    followTyping();
  });
  addEventListener("keyup", (event) => {
    if (HELD[event.code]) feed({ command: "hold", key: HELD[event.code], down: false }, event.timeStamp);
  });
  // The system's keyboard edits the hidden field, in any script and with any corrections. The app gets all of its text anew.
  field.addEventListener("input", (event) => {
    feed({ command: "key", key: "A", ctrl: true }, event.timeStamp);
    feed(field.value ? { command: "text", text: field.value } : { command: "key", key: "Backspace" }, event.timeStamp);
  });
  // Putting the keyboard away ends the typing.
  field.addEventListener("blur", (event) => {
    if (field.dataset.isInUse && document.hasFocus()) feed({ command: "key", key: "Enter" }, event.timeStamp);
  });
}

function typingField() {
  return /** @type {HTMLInputElement} */ (document.getElementById("typing"));
}

/** Brings the system's keyboard up while a name is being typed, and puts it away afterwards. */
function followTyping() {
  const [field, text] = [typingField(), ask((page) => page.text_being_typed())];
  if (text === undefined) {
    delete field.dataset.isInUse;
    field.blur();
  } else if (document.activeElement !== field) {
    field.dataset.isInUse = "yes";
    field.value = text;
    field.focus({ preventScroll: true });
    field.select();
  }
}

function listenForGamepads() {
  /** What was last sent, by control. @type {Map<string, string>} */
  const sent = new Map();
  const poll = () => {
    const pad = navigator.getGamepads().find((it) => it?.mapping === "standard");
    const tilt = (/** @type {number} */ axis) =>
      Math.abs(pad?.axes[axis] ?? 0) < 0.15 ? 0 : Math.round((pad?.axes[axis] ?? 0) * 100) / 100;
    const pull = (/** @type {number} */ button) => pad?.buttons[button]?.value ?? 0;
    const changes = (/** @type {string} */ control, /** @type {unknown} */ now) =>
      sent.get(control) !== String(now) && sent.set(control, String(now));
    for (const [stick, x, y] of [
      ["left", tilt(0), -tilt(1)],
      ["right", tilt(2), -tilt(3)],
      ["triggers", pull(6), pull(7)],
    ]) {
      if (changes(`stick ${stick}`, [x, y])) feed({ command: "stick", stick, x, y }, performance.now());
    }
    BUTTONS.forEach((button, index) => {
      const isDown = pull(index) > 0.5;
      if (button && changes(button, isDown) && isDown) feed({ command: "button", button }, performance.now());
    });
    if (pad) requestAnimationFrame(poll);
  };
  addEventListener("gamepadconnected", poll);
}
