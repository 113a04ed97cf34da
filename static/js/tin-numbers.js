/** The form in which tins' numbers are compared. Case and spaces do not tell two tins apart. */
export const keyOf = (number) => number.normalize("NFKC").toLowerCase().replace(/\s/g, "");
