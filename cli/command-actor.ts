import type { Actor } from "@/lib/platform/audit";

export const commandActor: Actor = { id: null, name: "Command line" };
