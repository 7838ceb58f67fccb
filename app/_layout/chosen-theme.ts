import { cookies } from "next/headers";
import { type Theme, THEME_COOKIE, themes } from "@/components/runtime/shell/theme";

/** Kept in a cookie so that the server renders it, and the other theme never flashes. */
export async function chosenTheme(): Promise<Theme> {
  const chosen = (await cookies()).get(THEME_COOKIE)?.value;
  return themes.find((theme) => theme === chosen) ?? "system";
}
