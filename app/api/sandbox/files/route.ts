import { staffRoute } from "@/app/_server/staff-route";
import { downloadRegistryFile, registryFileInput } from "@/lib/runtime/sandbox/desk/read-desk";

export const GET = staffRoute("sandbox:administer", registryFileInput, downloadRegistryFile);
