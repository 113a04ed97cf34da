// What was typed in this browser and has not reached the server. Each tab keeps its own copy.
const tab = Math.random().toString(36).slice(2);

// A private window may refuse storage. The page still warns before it is closed.
function ifAllowed(work, otherwise) {
  try {
    return work();
  } catch {
    return otherwise;
  }
}

export function keep(sheetKey, version, changes) {
  const key = `${sheetKey}:${tab}`;
  ifAllowed(
    () => (Object.keys(changes).length
      ? localStorage.setItem(key, JSON.stringify({ version, changes }))
      : localStorage.removeItem(key)),
  );
}

/** Every other tab's copy of a sheet, each with a way to discard it once it has been taken over. */
export const copiesOf = (sheetKey) =>
  ifAllowed(
    () =>
      Object.keys(localStorage)
        .filter((key) => key.startsWith(`${sheetKey}:`) && key !== `${sheetKey}:${tab}`)
        .map((key) => ({ ...JSON.parse(localStorage.getItem(key)), discard: () => localStorage.removeItem(key) })),
    [],
  );
