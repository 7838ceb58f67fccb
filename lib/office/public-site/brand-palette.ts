type Rgb = number[];

export interface Shades {
  /** For links and buttons. */
  accent: string;
  accentHover: string;
  /** A tint to put accent or ordinary text on. */
  accentSoft: string;
  onAccent: string;
}

const WHITE = "#ffffff";
const BLACK = "#000000";
/** WCAG asks for 4.5. The rest allows for rounding. */
const READABLE = 4.6;

function toRgb(hex: string): Rgb {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}

function mix(from: string, to: string, share: number): string {
  const target = toRgb(to);
  const channels = toRgb(from).map((value, index) => Math.round(value + ((target[index] ?? 0) - value) * share));
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

function luminance(hex: string): number {
  const [red = 0, green = 0, blue = 0] = toRgb(hex)
    .map((value) => value / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

export function contrast(one: string, other: string): number {
  const [a, b] = [luminance(one) + 0.05, luminance(other) + 0.05];
  return Math.max(a, b) / Math.min(a, b);
}

function shades(colour: string, surface: string, hardest: string, towards: string, onAccent: string): Shades {
  const accentSoft = mix(surface, colour, 0.1);
  const readable = (shade: string): boolean => [hardest, accentSoft].every((on) => contrast(shade, on) >= READABLE);
  let accent = colour;
  for (let step = 1; step <= 50 && !readable(accent); step++) accent = mix(colour, towards, step / 50);
  return { accent, accentHover: mix(accent, towards, 0.18), accentSoft, onAccent };
}

/** The brand's colour, darkened or lightened only as far as it takes to read on each theme's backgrounds. */
export function brandPalette(colour: string): { light: Shades; dark: Shades } {
  return {
    light: shades(colour, WHITE, "#e9eeeb", BLACK, WHITE),
    dark: shades(colour, "#171c1a", "#232a27", WHITE, BLACK),
  };
}
