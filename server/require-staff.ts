import "server-only";
import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import { can, type Permission } from "@/lib/office/access/permissions";
import { findSession, type Staff, type StaffSession } from "@/lib/office/access/sessions";
import { auth } from "./auth";
import { getPortal } from "./portal";

const stepPaths = { signIn: "/sign-in", code: "/sign-in/code", enrolment: "/sign-in/enrol" };

/** The browser's session, which may still owe a step. */
export const currentSession = cache(async (): Promise<StaffSession | null> => {
  const sessionId = (await auth())?.user?.id;
  return sessionId ? findSession(getPortal(), sessionId) : null;
});

/** Only somebody who has passed every step. */
export async function currentStaff(): Promise<Staff | null> {
  const session = await currentSession();
  return session && !session.owed ? session.staff : null;
}

/** Where a browser goes on its way to `next`: to the step that it owes, if any. */
export function nextStep(session: StaffSession | null, next: string): string {
  const step = session ? session.owed : "signIn";
  if (!step) return next;
  return next === "/" ? stepPaths[step] : `${stepPaths[step]}?next=${encodeURIComponent(next)}`;
}

/** The first line of every staff page. A layout's check is not enough: a page can be fetched without its layout. */
export async function requireStaff(permission: Permission): Promise<Staff> {
  const staff = await currentStaff();
  if (!staff) redirect(nextStep(await currentSession(), (await headers()).get("x-rehita-path") ?? "/"));
  if (!can(staff.role, permission)) redirect("/not-allowed");
  return staff;
}
