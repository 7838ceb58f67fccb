const number = new Intl.NumberFormat("en-NZ");
const list = new Intl.ListFormat("en-NZ");

/** "1,001" */
export function spellNumber(amount: number): string {
  return number.format(amount);
}

/** "1 domain", "1,001 domains" */
export function spellCount(amount: number, noun: string, plural = `${noun}s`): string {
  return `${spellNumber(amount)} ${amount === 1 ? noun : plural}`;
}

/** "a, b and c" */
export function spellList(items: string[]): string {
  return list.format(items);
}
