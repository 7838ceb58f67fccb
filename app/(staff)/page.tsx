import { redirect } from "next/navigation";
import { requireStaff } from "@/app/_server/require-staff";

export default async function HomePage(): Promise<never> {
  await requireStaff("portal:read");
  redirect("/domains");
}
