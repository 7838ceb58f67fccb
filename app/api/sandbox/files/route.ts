import { downloadRegistryFile, registryFileInput } from "@/lib/runtime/sandbox/desk/read-desk";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("sandbox:administer", registryFileInput, downloadRegistryFile);
