/** 0 is A and 26 is AA, as in a spreadsheet. */
export function columnLetter(index: number): string {
  return (index >= 26 ? columnLetter(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

export function columnIndex(letters: string): number {
  return [...letters.toUpperCase()].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** A cell's value, without the outer spaces and the marks that make a spreadsheet treat it as text. */
export function cleanCell(cell: string): string {
  // eslint-disable-next-line no-control-regex -- old programs end a file with Ctrl-Z
  const text = cell.replace(/[\u200b\u200e\u200f\u2060\ufeff\x1a]/g, "").trim();
  if (text.startsWith('="')) return /^="(.*)"$/s.exec(text)?.[1]?.replaceAll('""', '"').trim() ?? text;
  return /^'['\d=+\-@＝＋－＠]/.test(text) ? text.slice(1) : text;
}

const SAVE_AS_UNICODE = 'Mend it in the original, and save that as "CSV UTF-8" or .xlsx.';

/** A word that is Māori if each "?" in it was a long vowel, as "Taup?" is and "Milk?" is not. */
const LOST_VOWEL = /(?<![\p{L}?])(?:(?:wh|ng|[hkmnprtw])?[aeiou]){0,20}(?:wh|ng|[hkmnprtw])?\?/iu;

/**
 * What a spreadsheet did to a value that cannot be undone, if anything, in words that follow the value. Unless its file
 * is `unicode`, any question mark may have been a letter.
 */
export function damageTo(value: string, unicode = true): string | undefined {
  if (/^\d([.,]\d+)?E\+\d+$/i.test(value)) {
    return "is a long number that a spreadsheet has rounded. Format the column as Text, and enter it again.";
  }
  if (/^#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|SPILL!|#+)$/.test(value)) {
    return "is a spreadsheet's error, not a value.";
  }
  const lost = unicode ? /\?[\p{L}?]|\p{L}\?[ .]\p{L}|\ufffd/u : /[?\ufffd]/;
  if (lost.test(value) || (value.includes("?") && LOST_VOWEL.test(value))) {
    return `seems to have lost a macron or accent when the file was saved. ${SAVE_AS_UNICODE}`;
  }
  if (/[ÃÄÅ][\u0080-\u00bf€’“Œª«]|â€/.test(value)) {
    return `has a macron or accent that was garbled when the file was opened. ${SAVE_AS_UNICODE}`;
  }
  return undefined;
}
