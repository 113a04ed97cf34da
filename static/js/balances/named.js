// Which balance the page names for a weighing.
//
// A box, or something around it, gives the number itself with data-balance="B-02".
// Or it gives the name of the form's picker that holds the number, with data-balance-from="tin_balance".

const NAMING = '[data-balance]:not([data-balance=""]), [data-balance-from]';

/** Its `number`, which is empty if none is named, and its `picker` if it has one. */
export function balanceNamedFor(box) {
  const { balance, balanceFrom } = box.closest(NAMING)?.dataset ?? {};
  if (balance) return { number: balance };
  const picker = balanceFrom && (box.form ?? document).querySelector(`[name="${CSS.escape(balanceFrom)}"]`);
  return { number: picker?.value ?? "", picker };
}

export const offeredBy = (picker) => [...(picker?.options ?? [])].map((option) => option.value).filter(Boolean);

/** Every balance that the page names or offers, with those that it names first. */
export function balancesOnPage() {
  const all = [...document.querySelectorAll("input[data-mass]")].map(balanceNamedFor);
  const numbers = [...all.map(({ number }) => number), ...all.flatMap(({ picker }) => offeredBy(picker))];
  return [...new Set(numbers)].filter(Boolean);
}
