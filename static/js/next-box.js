// Where Enter goes: to the next empty box in the order of the work, and never to a filled one.
//
// A table is given as its runs. A run is the boxes of one point or specimen, in the order in which they are read.

// A box with an offered value, such as a registered tin's tare, needs nothing typed.
const isEmpty = (box) => box.value === "" && !("offered" in box.dataset);
const holdsReading = (box) => box.value !== "" && box.value !== box.dataset.default;
const isNumber = (box) => box.matches("[inputmode], [type=number]");
const isOptional = (box) => !isNumber(box) || Boolean(box.closest(":is(tr, td):is([data-rare], [data-shown-when])"));
const isDryMass = (box) => /tare_and_dry$/.test(box.name) && !/earlier_tare_and_dry$/.test(box.name);
export const isTinNumber = (box) => /[._]tin$/.test(box.name);

/** Whether the box beside this one, whose name has another ending, holds a reading. */
function hasBeside(run, box, ending, otherEnding) {
  const name = box.name.slice(0, -ending.length) + otherEnding;
  return run.some((other) => other.name === name && !isEmpty(other));
}

/** A tin that has soil in it needs its dry mass, even if it is a point's second tin. */
const awaitsDryMass = (run, box) => isDryMass(box) && hasBeside(run, box, "dry", "wet");

/** A tin that was weighed without a number is not asked for one. */
const goesUnnumbered = (run, box) => isTinNumber(box) && hasBeside(run, box, "tin", "tare");

/**
 * The empty boxes of another run, without those that were left blank on purpose.
 * A blank above a reading was left on purpose if it is no number, or if the run being typed has the same blank.
 */
function stillWanted(run, typedRun) {
  const lastReading = run.findLastIndex(holdsReading);
  return run.filter((box, line) => {
    if (!isEmpty(box)) return false;
    if (line > lastReading) return true;
    return isNumber(box) && !(typedRun[line] && isEmpty(typedRun[line]));
  });
}

/** The box of this table that follows `box`, or nothing when the table has no more to ask for. */
export function nextEmpty(runs, box) {
  const place = runs.findIndex((run) => run.includes(box));
  const typedRun = runs[place];
  const line = typedRun.indexOf(box);
  const isSameReading = (other) => runs.some((run) => run[line] === other);
  const below = typedRun.slice(line + 1).filter((other) => isEmpty(other) && !goesUnnumbered(typedRun, other));
  const ahead = [...below, ...runs.slice(place + 1).flatMap((run) => stillWanted(run, typedRun))];

  // On a second day one reading is taken of every run, so the optional boxes between two of them are passed by.
  const needed = ahead.find((other) => !isOptional(other) || awaitsDryMass(runs.flat(), other));
  if (needed && (isSameReading(needed) || (isDryMass(box) && isDryMass(needed)))) return needed;
  if (ahead.length) return ahead[0];

  // Tins come out of the oven in any order, so an earlier run may still await this reading.
  if (isEmpty(box)) return undefined;
  const begun = runs.slice(0, place).filter((run) => run.some(holdsReading));
  if (isDryMass(box)) {
    const earlier = [...begun.flat(), ...typedRun.slice(0, line)];
    const inOven = earlier.find((other) => isEmpty(other) && awaitsDryMass(earlier, other));
    if (inOven || isOptional(box)) return inOven;
  }
  return begun.map((run) => run[line]).find((other) => other && isEmpty(other));
}

export const firstEmpty = (runs) => runs.flat().find(isEmpty);

/** With nowhere to go the box is left all the same, so that the next number is not added to the last. */
export function moveOn(from, to) {
  if (to) to.focus();
  else from.blur();
}
