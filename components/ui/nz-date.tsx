import type { ReactNode } from "react";
import { formatDate, formatDateTime, type Instant } from "./format-date";

/** An instant as a New Zealand date. Its time is in the tooltip, or with `time` in the text. */
export function NzDate({ value, time }: { value: Instant; time?: boolean }): ReactNode {
  return (
    <time
      dateTime={new Date(value).toISOString()}
      title={time ? undefined : formatDateTime(value)}
      className={time ? undefined : "whitespace-nowrap"}
    >
      {time ? formatDateTime(value) : formatDate(value)}
    </time>
  );
}
