// Stands in for Web Serial. A test says what each port does through `window.bench`.
//
// As a real balance would, a port answers only its own command, and sends noise if its settings are wrong.

class FakePort {
  readable = null;
  writable = null;
  connected = true;
  isBusy = false;
  // The first answer follows the end of a line that was under way, which reads like a weight.
  partial = "9.99 g\r\n";
  // Each command takes the next, and the last is repeated.
  answers = [];

  constructor(properties) {
    Object.assign(this, properties);
  }

  getInfo() {
    return { usbVendorId: this.vendor, usbProductId: 1 };
  }

  async open(options) {
    if (this.readable) throw new DOMException("It is open.", "InvalidStateError");
    if (this.isBusy || !this.connected) throw new DOMException("It cannot be opened.", "NetworkError");
    const settings = `${options.baudRate} ${options.dataBits}${options.parity[0].toUpperCase()}${options.stopBits}`;
    let pending = this.partial;
    let line;
    this.readable = new ReadableStream({ start: (controller) => (line = controller) });
    this.unplug = () => {
      this.connected = false;
      line.error(new DOMException("The device has been lost.", "NetworkError"));
    };
    this.writable = new WritableStream({
      write: (bytes) => {
        if (settings !== this.settings) return line.enqueue(new Uint8Array([0xf8, 0x80, 0x0a, 0xfe]));
        if (new TextDecoder().decode(bytes) !== `${this.command}\r\n` || !this.answers.length) return;
        const answer = this.answers.length > 1 ? this.answers.shift() : this.answers[0];
        const sent = `${pending}${answer}\r\n`;
        pending = "";
        for (const piece of sent.match(/.{1,5}/gs)) line.enqueue(new TextEncoder().encode(piece));
      },
    });
  }

  async close() {
    if (this.readable.locked || this.writable.locked) throw new TypeError("A stream is locked.");
    this.readable = this.writable = null;
  }
}

window.bench = {
  ports: [],
  chosen: 0,
  timesAsked: 0,
  plugIn: (properties) => bench.ports.push(new FakePort(properties)),
};

Object.defineProperty(Navigator.prototype, "serial", {
  configurable: true,
  value: {
    getPorts: async () => bench.ports.filter((port) => port.connected),
    async requestPort() {
      bench.timesAsked += 1;
      if (!bench.ports[bench.chosen]) throw new DOMException("No port was chosen.", "NotFoundError");
      return bench.ports[bench.chosen];
    },
  },
});

// The wait for a weight that never settles is cut short.
const timeout = AbortSignal.timeout;
AbortSignal.timeout = (milliseconds) => timeout(bench.isHurried && milliseconds < 10_000 ? 1000 : milliseconds);
