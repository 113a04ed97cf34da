// How each make of balance is asked for its weight, and the settings that its port usually has.
//
// Each command asks for the weight at once, settled or not, so that a moving weight can be told from a dead line.

export const MAKES = {
  mettler: { name: "Mettler Toledo", ask: "SI\r\n", baudRate: 9600, framing: "8N1" },
  kern: { name: "Kern", ask: "SI\r\n", baudRate: 9600, framing: "8N1" },
  and: { name: "A&D", ask: "Q\r\n", baudRate: 2400, framing: "7E1" },
  sartorius: { name: "Sartorius", ask: "\x1bP\r\n", baudRate: 9600, framing: "8O1" },
  "sartorius-older": { name: "Sartorius, older", ask: "\x1bP\r\n", baudRate: 1200, framing: "7O1" },
  ohaus: { name: "Ohaus", ask: "IP\r\n", baudRate: 9600, framing: "8N1" },
  "ohaus-older": { name: "Ohaus, older", ask: "P\r\n", baudRate: 2400, framing: "7N2" },
  adam: { name: "Adam", ask: "P\r\n", baudRate: 4800, framing: "8N1", marksNoMovement: true },
};

export const BAUD_RATES = [600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200];
export const FRAMINGS = ["8N1", "8N2", "8E1", "8O1", "7E1", "7O1", "7N1", "7N2", "7E2", "7O2"];

const PARITIES = { N: "none", E: "even", O: "odd" };

/** A framing such as "7E1" gives the data bits, the parity and the stop bits. */
export function portOptions({ baudRate, framing }) {
  const [dataBits, parity, stopBits] = framing;
  return { baudRate, dataBits: Number(dataBits), parity: PARITIES[parity], stopBits: Number(stopBits) };
}
