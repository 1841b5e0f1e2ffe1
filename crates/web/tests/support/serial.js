// A stand-in for `navigator.serial`, piped to a virtual board's pseudo-terminal. A headless
// browser has no chooser for the real one.

import { constants, openSync } from "node:fs";
import { ReadStream } from "node:tty";

/** Runs in the page. It is as unkind as Chromium on Windows, with the driver usbser.sys. */
function installStandIn() {
  const refuse = (name) => new DOMException(name, name);
  /** How a flasher's request to sync starts. */
  const SYNC = "192,0,8";
  /** A busy computer is slow to pull RST low, and then quick to let it go. */
  const SLOW_SIGNAL_MS = 80;

  /** The board's two transistors, which a pseudo-terminal lacks. */
  class ResetCircuit {
    /** Each reset so far: how long it was held, and whether it led into the loader. */
    resets = [];
    #lines = { dtr: false, rts: false };
    #heldSince;

    get isHeld() {
      return this.#lines.rts && !this.#lines.dtr;
    }

    move(lines) {
      this.#lines = { ...lines };
      if (this.isHeld) this.#heldSince ??= performance.now();
    }

    /** RST takes a moment to rise, and GPIO0 counts as it is by then. */
    settle() {
      if (this.isHeld || this.#heldSince === undefined) return;
      const intoLoader = this.#lines.dtr && !this.#lines.rts;
      this.resets.push({ heldMs: performance.now() - this.#heldSince, intoLoader });
      this.#heldSince = undefined;
    }

    /** The virtual board would enter its loader for any sync, reset or not. */
    passes(bytes) {
      const isSync = `${bytes.slice(0, 3)}` === SYNC;
      return !this.isHeld && (!isSync || this.resets.at(-1)?.intoLoader);
    }
  }

  class StandInPort {
    #controller;
    #readable = null;
    #writable = null;
    #isOpen = false;
    /** Until it is closed, a port that was lost offers no streams. */
    #isLost = false;
    #lines = { dtr: false, rts: false };
    /** Changes that were asked for together, and so follow each other closely. */
    #batch;

    getInfo = () => ({ usbVendorId: 0x1a86, usbProductId: 0x7523 });

    get readable() {
      if (!this.#isOpen || this.#isLost) return null;
      this.#readable ??= new ReadableStream({
        start: (controller) => {
          this.#controller = controller;
        },
        cancel: () => this.#endStream(),
      });
      return this.#readable;
    }

    get writable() {
      if (!this.#isOpen || this.#isLost) return null;
      this.#writable ??= new WritableStream({
        write: (bytes) => this.#write([...bytes]),
        abort: () => {
          this.#writable = null;
        },
      });
      return this.#writable;
    }

    async open({ baudRate }) {
      if (this.#isOpen) throw refuse("InvalidStateError");
      const isPluggedIn = serial.port === this;
      if (!isPluggedIn || !(await window.openTerminal(baudRate))) throw refuse("NetworkError");
      [this.#isOpen, this.#isLost] = [true, false];
      this.#lines = { dtr: true, rts: true };
      serial.circuit.move(this.#lines);
    }

    async setSignals(signals) {
      if (!this.#isOpen) throw refuse("InvalidStateError");
      if (this.#isLost) throw refuse("NetworkError");
      if (!this.#batch) {
        const changes = [];
        const delay = signals.requestToSend ? SLOW_SIGNAL_MS : 2;
        const done = new Promise((resolve) => setTimeout(resolve, delay)).then(() => {
          this.#batch = undefined;
          for (const change of changes) this.#change(change);
          serial.circuit.settle();
        });
        this.#batch = { changes, done };
      }
      this.#batch.changes.push(signals);
      await this.#batch.done;
    }

    async close() {
      if (this.#readable?.locked || this.#writable?.locked)
        throw new TypeError("a stream is locked");
      [this.#isOpen, this.#writable] = [false, null];
      this.#endStream();
      // Windows releases DTR first.
      serial.circuit.move({ ...this.#lines, dtr: false });
      serial.circuit.move({ dtr: false, rts: false });
      serial.circuit.settle();
      await window.closeTerminal();
    }

    deliver(bytes) {
      if (serial.readsAreEmpty) this.fail("NetworkError");
      else this.#controller?.enqueue(Uint8Array.from(bytes));
    }

    fail(name) {
      this.#isLost ||= name === "NetworkError";
      this.#controller?.error(refuse(name));
      this.#endStream();
    }

    /** The browser sets DTR before RTS, and the driver passes RTS on only with DTR. */
    #change({ dataTerminalReady, requestToSend }) {
      if (dataTerminalReady !== undefined) {
        this.#lines.dtr = dataTerminalReady;
        serial.circuit.move(this.#lines);
      }
      this.#lines.rts = requestToSend ?? this.#lines.rts;
    }

    async #write(bytes) {
      if (serial.writesToFail > 0) {
        serial.writesToFail--;
        this.#writable = null;
        throw refuse("UnknownError");
      }
      if (serial.circuit.passes(bytes)) await window.writeTerminal(bytes);
    }

    #endStream() {
      [this.#controller, this.#readable] = [undefined, null];
    }
  }

  const serial = Object.assign(new EventTarget(), {
    /** The port that the page may use. Each plugging in makes a new one. */
    port: undefined,
    circuit: new ResetCircuit(),
    writesToFail: 0,
    readsAreEmpty: false,
    getPorts: async () => (serial.port ? [serial.port] : []),
    async requestPort() {
      if (!navigator.userActivation.isActive) throw refuse("SecurityError");
      serial.port ??= new StandInPort();
      return serial.port;
    },
    // As Chrome does with a CH340, which has no serial number, this forgets the permission.
    unplug() {
      serial.port.fail("NetworkError");
      [serial.port, serial.readsAreEmpty] = [undefined, false];
      serial.dispatchEvent(new Event("disconnect"));
    },
    plugInRemembered() {
      serial.port = new StandInPort();
      serial.dispatchEvent(new Event("connect"));
    },
  });
  Object.defineProperty(navigator, "serial", { value: serial });
}

/** A USB socket of the page's computer. Set it up before the page loads. */
export class Socket {
  /** The pseudo-terminal of the board that is plugged in. */
  path;
  refusesToOpen = false;
  bytesSent = 0;
  #page;
  #terminal;

  async install(page) {
    this.#page = page;
    page.on("close", () => this.#close());
    await page.exposeFunction("openTerminal", (baudRate) => baudRate === 115_200 && this.#open());
    await page.exposeFunction("closeTerminal", () => this.#close());
    await page.exposeFunction("writeTerminal", (bytes) => {
      this.bytesSent += bytes.length;
      this.#terminal?.write(Buffer.from(bytes));
    });
    await page.addInitScript(installStandIn);
  }

  get isOpen() {
    return Boolean(this.#terminal);
  }

  /** Each reset that DTR and RTS have caused, as `{ heldMs, intoLoader }`. */
  resets() {
    return this.#page.evaluate(() => navigator.serial.circuit.resets);
  }

  /** Errors that spoil some bytes each way, but leave the port usable. */
  garble() {
    return this.#page.evaluate(() => {
      navigator.serial.port.fail("FramingError");
      navigator.serial.writesToFail = 1;
    });
  }

  /** Until the board is unplugged, the browser loses the port at each read, as after pyserial. */
  leaveReadsEmpty() {
    return this.#page.evaluate(() => {
      navigator.serial.readsAreEmpty = true;
    });
  }

  unplug() {
    return this.#page.evaluate(() => navigator.serial.unplug());
  }

  /** Plugs in a board that the browser knows again, by its serial number. */
  plugInRemembered() {
    return this.#page.evaluate(() => navigator.serial.plugInRemembered());
  }

  #open() {
    if (this.refusesToOpen) return false;
    this.#terminal = new ReadStream(openSync(this.path, constants.O_RDWR | constants.O_NOCTTY));
    const deliver = (bytes) => navigator.serial.port?.deliver(bytes);
    // Either end may be gone, when a test is over.
    this.#terminal.on("data", (bytes) => this.#page.evaluate(deliver, [...bytes]).catch(() => {}));
    this.#terminal.on("error", () => {});
    return true;
  }

  #close() {
    this.#terminal?.destroy();
    this.#terminal = undefined;
  }
}
