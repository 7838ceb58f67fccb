/** Puts each element on its own line, for the eye only. Only white space between tags changes, so any text is safe. */
export function indentXml(text: string): string {
  let depth = 0;
  return text
    .trim()
    .split(/(?<=>)(?<!\]\]>)\s*(?=<(?!!\[CDATA\[))/)
    .map((line) => {
      if (line.startsWith("</")) depth = Math.max(0, depth - 1);
      const indented = "  ".repeat(Math.min(depth, 20)) + line;
      if (/^<[^/!?]/.test(line) && !line.endsWith("/>") && !line.includes("</")) depth += 1;
      return indented;
    })
    .join("\n");
}
