import { openPlatform, type Platform, type PlatformOptions } from "@/lib/platform/platform";

export type Portal = Platform;

export function openPortal(options: PlatformOptions): Portal {
  return openPlatform(options);
}

export { closePlatform as closePortal } from "@/lib/platform/platform";
