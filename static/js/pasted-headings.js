// Rows that are pasted with their headings go under those headings, in whatever order the columns come.

const folded = (text) =>
  text.toLowerCase().replace(/['’]s/g, "").replaceAll("#", "no").normalize("NFKD").replace(/[^\p{L}\p{N}]/gu, "");
// Such as (YYYY-MM-DD).
const withoutHint = (text) => text.replace(/\([dmyh:./ -]{6,}\)/i, "");

/**
 * `known` gives, by folded heading, the place of its column and any unit that it names.
 * Returns nothing if the first line is no row of headings. Otherwise it returns `lines` and `unit`, or an `obstacle`.
 */
export function underHeadings([first, ...rest], known) {
  const byHeading = new Map(Object.entries(known));
  const columns = first.map((heading) => byHeading.get(folded(withoutHint(heading))));
  const found = columns.filter(Boolean);
  if (found.length < 2 || found.length * 2 <= first.filter(Boolean).length) return undefined;
  const places = columns.map((column) => column?.[0]);
  const isStray = (place, index) => place === undefined || places.indexOf(place) < index;
  const stray = places.findIndex((place, index) => isStray(place, index) && rest.some((cells) => cells[index]));
  if (stray >= 0) {
    return { obstacle: `There is no column here for “${first[stray]}”. Leave it out, or import the list.` };
  }
  const width = Math.max(...found.map(([place]) => place)) + 1;
  const lines = rest.map((cells) => Array.from({ length: width }, (_, place) => cells[places.indexOf(place)] ?? ""));
  return { lines, unit: found.find(([, unit]) => unit)?.[1] };
}
