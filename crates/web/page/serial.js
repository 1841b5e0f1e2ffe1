// Web Serial, for a caller that cannot wait: each function answers at once, and the promises
// run behind it.

const BAUD_RATE = 115_200;
const BUFFER_SIZE = 16_384;
// Opening a port can reset the board, so a port stays open this long for whoever needs it next.
const LINGER_MS = 2000;
// A driver that never moves the lines must not stop the editor's clock for good.
const LONGEST_SIGNAL_MS = 5000;
// A port that is lost this soon after opening, and this often, is not opened again unasked.
const [SHORT_LIFE_MS, MOST_SHORT_LIVES] = [5000, 2];

// On Linux, pyserial leaves a port giving empty reads, which Chromium takes for an unplugging.
const KEEPS_LOSING =
  "the browser loses it as soon as it is open, as happens after esptool or a serial monitor has " +
  "used it: unplug the board and plug it in again";

/** A browser does not say why a port would not open, so this names the usual causes. */
function whyNotOpened() {
  const busy = "close any serial monitor or other tab that has it open";
  let likelier = "";
  if (/Windows/.test(navigator.userAgent)) {
    likelier = "if its CH340 driver is version 3.8, install 3.5; or ";
  } else if (/Linux/.test(navigator.userAgent)) {
    likelier =
      "join the port's group (`dialout` or `uucp`) and log in again; give a browser that is a " +
      "snap access with `sudo snap connect chromium:raw-usb`; or ";
  }
  return `the browser could not open it, and does not say why. The usual cures: ${likelier}${busy}`;
}

/** A port that the user has let this page use. */
class Port {
  /** One of "closed", "opening" and "open". */
  state = "closed";
  claimed = false;
  #device;
  #onNews;
  /** Whether the last attempt to open it failed. */
  #refused = false;
  #shortLives = 0;
  /** Changes of DTR and RTS that were asked for and have not happened yet. */
  #signalsPending = 0;
  #reader;
  #writer;
  #received = [];
  /** The last of the writes and changes of signals, which must happen in order. */
  #queue = Promise.resolve();
  #lingering;
  /** Settles when the port has last been closed. */
  #closed;

  constructor(device, onNews) {
    this.#device = device;
    this.#onNews = onNews;
  }

  usbIds() {
    const { usbVendorId, usbProductId } = this.#device.getInfo();
    return usbVendorId === undefined ? null : [usbVendorId, usbProductId];
  }

  get isWaiting() {
    return this.state === "opening" || this.#signalsPending > 0;
  }

  /** Opens it at the user's wish, whatever went wrong before. */
  open() {
    this.#shortLives = 0;
    return this.#open();
  }

  claim() {
    if (this.claimed) return "busy";
    if (this.state !== "open") {
      if (this.#shortLives >= MOST_SHORT_LIVES) return { unusable: KEEPS_LOSING };
      this.#open();
      return this.#refused ? { unusable: whyNotOpened() } : "away";
    }
    this.claimed = true;
    this.#received = [];
    return "granted";
  }

  release() {
    this.claimed = false;
    this.#linger();
  }

  send(bytes) {
    this.#enqueue(async () => {
      // An error ends a stream, and the browser then offers a new one.
      this.#writer = this.#device.writable.getWriter();
      await this.#writer.write(bytes).finally(() => this.#writer.releaseLock());
    });
  }

  setSignals(dataTerminalReady, requestToSend) {
    // Windows' usbser.sys passes RTS on only when DTR is set, so DTR is set again.
    const moved = this.#enqueue(() =>
      this.#signal({ dataTerminalReady, requestToSend }, { dataTerminalReady }),
    );
    this.#signalsPending++;
    const overdue = new Promise((resolve) => setTimeout(resolve, LONGEST_SIGNAL_MS));
    Promise.race([moved, overdue]).then(() => {
      // The editor's clock skips what passed until this call.
      this.#onNews();
      this.#signalsPending--;
    });
  }

  receive() {
    this.#checkOpen();
    return Uint8Array.from(this.#received.splice(0).flatMap((chunk) => [...chunk]));
  }

  async #open() {
    if (this.state === "opening") return;
    if (this.state === "open") return this.#linger();
    this.state = "opening";
    await this.#closed;
    try {
      await this.#device.open({ baudRate: BAUD_RATE, bufferSize: BUFFER_SIZE });
      // The browser has asserted both lines. At closing, Windows would release DTR first, and RTS
      // alone resets the board.
      await this.#signal({ requestToSend: false }, { dataTerminalReady: false });
      this.state = "open";
      this.#linger();
      this.#closed = this.#readUntilClosed();
    } catch {
      this.state = "closed";
    }
    this.#refused = this.state === "closed";
    this.#onNews();
  }

  /** Makes these changes in order. Awaiting each would put milliseconds between them. */
  #signal(...changes) {
    return Promise.allSettled(changes.map((change) => this.#device.setSignals(change)));
  }

  #checkOpen() {
    if (this.state !== "open") throw new Error("the port is gone");
  }

  #enqueue(step) {
    this.#checkOpen();
    // Whatever is lost here is sent again, and an unplugging shows in the reading.
    this.#queue = this.#queue.then(() => this.state === "open" && step()).catch(() => {});
    return this.#queue;
  }

  #linger() {
    clearTimeout(this.#lingering);
    this.#lingering = setTimeout(() => {
      if (this.state !== "open" || this.claimed) return;
      this.state = "closed";
      this.#reader.cancel().catch(() => {});
    }, LINGER_MS);
  }

  async #readUntilClosed() {
    const openedAt = performance.now();
    // The chip's boot message, at another speed, causes errors. After each, the browser offers a
    // new stream. After an unplugging it offers none.
    while (this.state === "open" && this.#device.readable) {
      this.#reader = this.#device.readable.getReader();
      const ended = await this.#readStream().catch(() => false);
      this.#reader.releaseLock();
      if (ended) break;
    }
    const isLost = this.state === "open";
    const wasShort = performance.now() - openedAt < SHORT_LIFE_MS;
    this.#shortLives = isLost && wasShort ? this.#shortLives + 1 : 0;
    if (isLost) this.state = "closed";
    await this.#writer?.abort().catch(() => {});
    await this.#queue;
    await this.#device.close().catch(() => {});
    this.#onNews();
  }

  async #readStream() {
    for (;;) {
      const { value, done } = await this.#reader.read();
      if (done) return true;
      if (this.claimed) this.#received.push(value);
      this.#onNews();
    }
  }
}

/**
 * The functions for the editor. `onNews` is called when bytes come and when a port changes, and
 * `onPick` with the name of the port that the user has chosen.
 */
export function serialFunctions(onNews, onPick) {
  const serial = navigator.serial;
  /** A browser tells no port's name, so we number them. */
  const ports = new Map();
  /** The name of each device that is plugged in. */
  let names = new Map();
  let isAsking = false;
  const isPluggedIn = (name) => [...names.values()].includes(name);

  async function refresh() {
    const devices = await serial.getPorts();
    names = new Map([...names].filter(([device]) => devices.includes(device)));
    for (const device of devices.filter((device) => !names.has(device))) {
      // A board that is plugged in again is a new device to the browser. It gets its old name.
      const port = new Port(device, onNews);
      const isVacant = ([name, old]) =>
        !isPluggedIn(name) && `${old.usbIds()}` === `${port.usbIds()}`;
      const name = [...ports].find(isVacant)?.[0] ?? `Port ${ports.size + 1}`;
      names.set(device, name);
      ports.set(name, port);
    }
  }

  /** The name of the port that the user picks in the browser's list. */
  async function choose() {
    // Closing the list rejects the promise too.
    const device = await serial.requestPort().catch(console.warn);
    await refresh().catch(console.warn);
    return names.get(device);
  }

  /** The browser forgets a port without a serial number when it is unplugged. */
  async function openOrAskFor(name) {
    if (!isPluggedIn(name)) {
      isAsking = true;
      await choose();
      isAsking = false;
    }
    if (isPluggedIn(name)) ports.get(name).open();
  }

  if (serial) {
    serial.addEventListener("connect", refresh);
    serial.addEventListener("disconnect", refresh);
    // A page in another's frame may be barred from asking.
    refresh().catch(console.warn);
  }

  return {
    hasSerial: () => Boolean(serial),
    isSecure: () => window.isSecureContext,
    choosePort: () => void choose().then((name) => name && onPick(name)),
    listPorts: () => [...names.values()].map((name) => [name, ports.get(name).usbIds()]),
    openPort: (name) => void ports.get(name)?.open(),
    openOrAskForPort: (name) => void openOrAskFor(name),
    isWaitingForPort: () => isAsking || [...ports.values()].some((port) => port.isWaiting),
    claimPort: (name) => (isPluggedIn(name) ? ports.get(name).claim() : "away"),
    releasePort: (name) => ports.get(name).release(),
    send: (name, bytes) => ports.get(name).send(bytes.slice()),
    receive: (name) => ports.get(name).receive(),
    setModemLines: (name, dtr, rts) => ports.get(name).setSignals(dtr, rts),
  };
}
