// What a spreadsheet puts on the clipboard, as rows of cells.
export const cellsOf = (text) =>
  text.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/).map((row) => row.split("\t").map((cell) => cell.trim()));
