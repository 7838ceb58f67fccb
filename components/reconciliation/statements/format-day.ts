import { formatDate } from "@/components/ui/format-date";

/** A day that belongs to no time zone, given as YYYY-MM-DD. Midnight UTC falls on the same day in New Zealand. */
export function formatDay(day: string): string {
  return formatDate(`${day}T00:00:00Z`);
}
