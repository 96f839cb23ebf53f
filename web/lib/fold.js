// Comparing text as people type it. It follows daemon/base/fold.c, which decides for the station.

/** Letters that Unicode does not take apart. @type {Record<string, string>} */
const WHOLE = { æ: "ae", ð: "d", ø: "o", þ: "th", đ: "d", ħ: "h", ı: "i", ł: "l", ŧ: "t", œ: "oe" };

/** In lower case and without accents: "Ștefan" gives "stefan". @param {string} text */
export const fold = (text) =>
  text
    .normalize("NFKD")
    .toUpperCase()
    .toLowerCase()
    .replace(/ς/g, "σ")
    .replace(/(?=[^\u0900-\u{10ffff}])\p{Mn}|\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/\p{Dash}/gu, "-")
    .replace(/[\p{Quotation_Mark}`ʻʼ]/gu, "'")
    .replace(/./gu, (letter) => WHOLE[letter] ?? letter);

/**
 * Whether two names of a ward differ only in case, accents, quotes or spaces.
 * @param {string} a
 * @param {string} b
 */
export const sameWard = (a, b) =>
  a === b || fold(a).replace(/[\s']/g, "") === fold(b).replace(/[\s']/g, "");
