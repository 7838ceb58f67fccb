/** "1 domain", "1,001 domains" */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString("en-NZ")} ${amount === 1 ? noun : plural}`;
}
