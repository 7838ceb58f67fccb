/** A Date, or the ISO text that it becomes in JSON. */
export type Instant = Date | string;

// Spelled here because browsers and Node disagree ("Sep" or "Sept"), and the two must render alike.
const months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

const inAuckland = new Intl.DateTimeFormat("en-NZ", {
  timeZone: "Pacific/Auckland",
  year: "numeric",
  month: "numeric",
  day: "numeric",
  hour: "2-digit",
  minute: "2-digit",
  hourCycle: "h23",
  timeZoneName: "short",
});

const relative = new Intl.RelativeTimeFormat("en-NZ", { numeric: "auto" });

type Parts = Partial<Record<Intl.DateTimeFormatPartTypes, string>>;

function dateFrom({ day, month, year }: Parts): string {
  return `${Number(day)} ${months[Number(month) - 1]} ${year}`;
}

function partsOf(instant: Instant): Parts {
  return Object.fromEntries(inAuckland.formatToParts(new Date(instant)).map(({ type, value }) => [type, value]));
}

/** "15 Mar 2027" */
export function formatDate(instant: Instant): string {
  return dateFrom(partsOf(instant));
}

/** "15 Mar 2027, 00:30 NZDT" */
export function formatDateTime(instant: Instant): string {
  const parts = partsOf(instant);
  return `${dateFrom(parts)}, ${parts.hour}:${parts.minute} ${parts.timeZoneName}`;
}

/** New Zealand calendar days from one instant to another: 1 is tomorrow, whatever the hour. */
export function daysBetween(from: Instant, to: Instant): number {
  const dayNumber = (instant: Instant): number => {
    const { day, month, year } = partsOf(instant);
    return Date.UTC(Number(year), Number(month) - 1, Number(day)) / 86_400_000;
  };
  return dayNumber(to) - dayNumber(from);
}

/** "today", "in 12 days" or "3 days ago" */
export function formatDaysAway(days: number): string {
  return relative.format(days, "day");
}
