import type { Outcome } from "@/server/outcome";
const MAX_BYTES = 1_000_000;

let askToConfirm: (() => Promise<boolean>) | undefined;

/** Names the dialog that asks for a recent sign-in. It answers whether it got one. */
export function confirmWith(ask: typeof askToConfirm): void {
  askToConfirm = ask;
}

/**
 * Calls a server action, turning a lost connection into a failure like any other. If the action wants a recent
 * sign-in, it asks for one and sends the same input again, unless told not to `interrupt`.
 */
export async function callAction<Input, Result>(
  action: (input: Input) => Promise<Outcome<Result>>,
  input: Input,
  { interrupt = true }: { interrupt?: boolean } = {},
): Promise<Outcome<Result>> {
  if (new Blob([JSON.stringify(input) ?? ""]).size > MAX_BYTES) {
    return { ok: false, code: "invalid", message: "This form holds more than the limit of 1 MB.", fields: {} };
  }
  try {
    const outcome = await action(input);
    const confirmed = interrupt && !outcome.ok && outcome.code === "unconfirmed" && (await askToConfirm?.());
    return confirmed ? await action(input) : outcome;
  } catch {
    const message = "The portal did not answer, so this may or may not have gone through.";
    return { ok: false, code: "unexpected", message, fields: {} };
  }
}
