import { RegistryUnavailable } from "./registry";

/** A read that a write needs first must leave time for the write's own first try. */
const BEFORE_WRITE_SECONDS = 6;
/** For a read whose answer is all that the person wants. */
export const LOOK_UP_SECONDS = 15;

/** For a read that a person is waiting for. A connection's own time-out may be minutes; the read runs on without them. */
export async function unlessSlow<Answer>(read: Promise<Answer>, seconds = BEFORE_WRITE_SECONDS): Promise<Answer> {
  let timer: NodeJS.Timeout | undefined;
  const fault = { id: "NO_REPLY", message: `The registry did not answer within ${seconds} seconds.` };
  const patience = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new RegistryUnavailable(fault)), seconds * 1_000);
  });
  return Promise.race([read, patience]).finally(() => clearTimeout(timer));
}
