"use client";

import { ChevronsUpDown, LogOut, MonitorOff } from "lucide-react";
import { type ReactNode, startTransition, useState } from "react";
import { Menu, MenuChoice, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { roleNames } from "@/lib/office/access/roles";
import type { Role } from "@/lib/platform/database";
import { signOutEverywhere, signOutHere } from "@/server/actions/office/sign-in";
import { applyTheme, type Theme, themes } from "./theme";

const themeNames: Record<Theme, string> = { system: "Match the system", light: "Light", dark: "Dark" };

export function AccountMenu({ name, role }: { name: string; role: Role }): ReactNode {
  return (
    <Menu
      trigger={
        <button className="flex w-full items-center gap-2.5 rounded-md p-2 text-left hover:bg-hover">
          <span
            aria-hidden
            className="grid size-8 shrink-0 place-items-center rounded-full bg-accent-soft font-semibold text-accent"
          >
            {[...name][0]}
          </span>
          <span className="min-w-0 flex-1">
            <span className="sr-only">Account: </span>
            <span className="block truncate font-medium">{name}</span>
            <span className="block text-xs text-muted">{roleNames[role]}</span>
          </span>
          <ChevronsUpDown aria-hidden className="size-4 text-muted" />
        </button>
      }
    >
      <ThemeChoice />
      <MenuSeparator />
      <MenuItem icon={LogOut} onSelect={() => startTransition(signOutHere)}>
        Sign out
      </MenuItem>
      <MenuItem icon={MonitorOff} onSelect={() => startTransition(signOutEverywhere)}>
        Sign out everywhere
      </MenuItem>
    </Menu>
  );
}

// Mounted only while the menu is open, so the document is there to read.
function ThemeChoice(): ReactNode {
  const [theme, setTheme] = useState(
    () => themes.find((t) => t === document.documentElement.dataset.theme) ?? "system",
  );
  return (
    <MenuChoice
      label="Theme"
      value={theme}
      options={themes.map((value) => ({ value, label: themeNames[value] }))}
      onChange={(chosen) => {
        setTheme(chosen);
        applyTheme(chosen);
      }}
    />
  );
}
