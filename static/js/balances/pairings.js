// Which port each registered balance is on. This browser remembers it, and the server never knows.

const KEY = "subgrade:balances";

// By balance, the port that was picked for it since this page was loaded.
const picked = new Map();

/** Why this browser cannot read a balance, or nothing if it can. */
export function whyNoSerial() {
  if (navigator.serial) return "";
  const instead = "A balance that types like a keyboard still works.";
  if (!isSecureContext) return `A browser reads a balance only over HTTPS, and this lab is on plain HTTP. ${instead}`;
  return `This browser has no Web Serial, so it cannot read a balance. Chrome and Edge can. ${instead}`;
}

/** By a balance's number: its `make`, `baudRate`, `framing` and `device`. */
export function pairings() {
  try {
    return JSON.parse(localStorage.getItem(KEY)) ?? {};
  } catch {
    return {};
  }
}

function store(all) {
  localStorage.setItem(KEY, JSON.stringify(all));
  document.dispatchEvent(new Event("balances:paired"));
}

/** All that a browser tells of a port is the model of its USB adapter. */
function deviceOf(port) {
  const { usbVendorId = "", usbProductId = "" } = port.getInfo();
  return `${usbVendorId}:${usbProductId}`;
}

export function pair(number, settings, port) {
  for (const [other, itsPort] of picked) if (itsPort === port) picked.delete(other);
  picked.set(number, port);
  store({ ...pairings(), [number]: { ...settings, device: deviceOf(port) } });
}

export function unpair(number) {
  const all = pairings();
  delete all[number];
  picked.delete(number);
  store(all);
}

/**
 * Find a paired balance's `port`. There is none if it is unplugged.
 * Two adapters of one model look alike, and then the port `isInDoubt` until the person has picked it on this page.
 */
export async function portOf(number) {
  const all = pairings();
  const { device } = all[number];
  const ports = (await navigator.serial.getPorts()).filter((port) => deviceOf(port) === device);
  if (ports.includes(picked.get(number))) return { port: picked.get(number) };
  const free = ports.filter((port) => ![...picked.values()].includes(port));
  const sharing = Object.values(all).filter((pairing) => pairing.device === device);
  if (free.length && (ports.length > 1 || sharing.length > 1)) return { isInDoubt: true };
  return { port: free[0] };
}
