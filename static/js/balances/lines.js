// Telling a balance's line from other text, and a weight that can be used from one that cannot.
//
// The server reads the line itself, in standards/balance_lines.py, and has the last word.

const MASS_UNITS = ["g", "kg", "mg", "lb", "oz", "gm", "gram", "grams", "kgs", "lbs"];
const OTHER_UNITS = ["pcs", "pc", "%", "ct", "dwt", "ozt", "gn", "mom", "tl", "t", "n", "kn", "lbf"];
const STABLE = ["s", "si", "st", "wt", "w"];
const NET_OR_GROSS = ["n", "nt", "net", "g", "gs", "gross", "b"];
const MOVING = ["d", "sd", "us", "u", "?"];
const TARE = ["t", "ta", "tr", "pt", "tare"];
const COUNT = ["qt", "qnt"];
const KNOWN = [...STABLE, ...NET_OR_GROSS, ...MOVING, ...TARE, ...COUNT];

const LONGEST = 80;
const FAULTS = {
  overloaded: /^(si? ?\+|ol\b.*|(stat +)?(h|high)|over ?load)$/,
  underloaded: /^(si? ?-|ul|(stat +)?(l|low)|under ?load)$/,
  fault: /^(s ?i|s +[il]|e[stl]|ec, ?e\d+|(stat +)?err(or)?[ .:]*[\d.]*)$/,
};
const BEFORE = /(?<before>(?:[a-z?][a-z? ,:#]*?(?:(?<=[a-z])[12] +)?)?)/;
const NUMBER = /(?<sign>[+-]?)(?<gap> *)(?<digits>[.,]?\d(?:[\d.,'’]| (?=\d{3}))*)(?:[[(<](?<last>\d)[\])>])?/;
const AFTER = /(?<after>[a-z%? ]*)/;
const LINE = new RegExp(`^${BEFORE.source}${NUMBER.source}${AFTER.source}$`);

/** By a line's state: the word that its box shows, and what the person is told. */
export const REFUSALS = {
  moving: { word: "Moving", why: "The weight is still moving. Let it settle, and weigh again." },
  overloaded: { word: "Overload", why: "The balance is overloaded." },
  underloaded: { word: "Too low", why: "The balance is under its range. Check its pan." },
  fault: { word: "Fault", why: "The balance reports a fault. Check its display." },
  tare: { word: "Tare", why: "The balance sent its stored tare, not the weight on its pan." },
  "no-mass": { word: "No mass", why: "The balance is not set to g, kg, mg, lb or oz." },
};

const wordsIn = (text) => text.match(/[a-z]+|[%?]/g) ?? [];

function stateOf(marks, unit) {
  const hasAny = (kind) => marks.some((mark) => kind.includes(mark));
  // Sartorius marks a moving weight by leaving out its unit.
  if (hasAny(MOVING) || (!unit && marks.every((mark) => NET_OR_GROSS.includes(mark)))) return "moving";
  if (hasAny(TARE)) return "tare";
  if (hasAny(COUNT) || !MASS_UNITS.includes(unit)) return "no-mass";
  return "stable";
}

/** A line's `state`, with its `number` and `unit` if it has them. A plain number, or other text, gives nothing. */
export function readLine(text) {
  if (text.length > LONGEST) return undefined;
  const line = text.replace(/\s/g, " ").trim().toLowerCase().replace("−", "-");
  const fault = Object.keys(FAULTS).find((state) => FAULTS[state].test(line));
  if (fault) return { state: fault };
  const parts = LINE.exec(line)?.groups;
  if (!parts) return undefined;

  const after = wordsIn(parts.after);
  const unit = after.length && after[0] !== "?" ? after.shift() : "";
  const marks = [...wordsIn(parts.before.replace(/^ta a/, "ta")), ...after];
  if (!marks.every((mark) => KNOWN.includes(mark))) return undefined;
  if (unit && ![...MASS_UNITS, ...OTHER_UNITS].includes(unit)) return undefined;
  if (!unit && !((marks.length || parts.gap) && /[ ,?]/.test(line))) return undefined;

  const digits = parts.digits.replace(/^0+(?=\d)/, "") + (parts.last ?? "");
  return { state: stateOf(marks, unit), number: parts.sign.replace("+", "") + digits, unit };
}
