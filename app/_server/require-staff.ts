import "server-only";
import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import { can, type Permission } from "@/lib/access/permissions";
import { findStaff, type Staff } from "@/lib/access/sessions";
import { auth } from "./auth";
import { getPortal } from "./portal";

export const currentStaff = cache(async (): Promise<Staff | null> => {
  const sessionId = (await auth())?.user?.id;
  return sessionId ? findStaff(getPortal(), sessionId) : null;
});

/** The first line of every staff page. A layout's check is not enough: a page can be fetched without its layout. */
export async function requireStaff(permission: Permission): Promise<Staff> {
  const staff = await currentStaff();
  if (!staff) {
    const path = (await headers()).get("x-rehita-path") ?? "/";
    redirect(path === "/" ? "/sign-in" : `/sign-in?next=${encodeURIComponent(path)}`);
  }
  if (!can(staff.role, permission)) redirect("/not-allowed");
  return staff;
}
