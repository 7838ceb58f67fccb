import { Problem } from "@/lib/platform/problem";

/** An address carries only the name, so that nobody can put words of their own on the sign-in page. */
const refusals = {
  off: "Single sign-on is not set up.",
  busy: "Too many attempts. Try again in a few minutes.",
  expired: "That sign-in took too long, or began in another browser. Try again.",
  declined: "The provider did not sign you in.",
  failed: "The provider could not be reached, or its answer could not be trusted. The portal's log has the details.",
  unverified:
    "The provider has not verified your email address. With Microsoft Entra ID, an admin must add the claims email and xms_edov. With Google, use a Workspace or Gmail account.",
  stale:
    "The provider did not say that it had just checked you. Sign out there and try again. With Microsoft Entra ID, an admin may need to add the claim auth_time.",
  unknown: "No account here belongs to the person you signed in as. Ask an admin to invite you.",
  other: "You signed in at the provider as somebody else.",
};

type SsoRefusal = keyof typeof refusals;

export function describeRefusal(name: unknown): string | undefined {
  return Object.entries(refusals).find(([known]) => known === name)?.[1];
}

export class SsoRefused extends Problem {
  constructor(readonly refusal: SsoRefusal) {
    super(refusals[refusal]);
  }
}
