"use client";

import { Check, type LucideIcon } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import type { Option } from "./input";
import { useUntilHydrated } from "./use-hydrated";

const itemClasses =
  "flex h-8 cursor-pointer items-center gap-2.5 rounded-md px-2.5 -outline-offset-2 data-highlighted:bg-hover";

export function Menu(props: { trigger: ReactElement; children: ReactNode }): ReactNode {
  const waiting = useUntilHydrated();
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild {...waiting}>
        {props.trigger}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align="start"
          sideOffset={4}
          className="z-50 min-w-54 rounded-lg border bg-surface p-1 shadow-overlay outline-none"
        >
          {props.children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export function MenuItem(props: { icon: LucideIcon; onSelect: () => void; children: ReactNode }): ReactNode {
  const { icon: Icon, onSelect, children } = props;
  return (
    <DropdownMenu.Item onSelect={onSelect} className={itemClasses}>
      <Icon aria-hidden className="size-4 text-muted" />
      {children}
    </DropdownMenu.Item>
  );
}

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  options: Option<Value>[];
  onChange: (value: Value) => void;
}

export function MenuChoice<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>): ReactNode {
  return (
    <DropdownMenu.RadioGroup aria-label={label} value={value}>
      <DropdownMenu.Label className="px-2.5 py-1.5 text-xs font-medium text-muted">{label}</DropdownMenu.Label>
      {options.map((option) => (
        <DropdownMenu.RadioItem
          key={option.value}
          value={option.value}
          onSelect={() => onChange(option.value)}
          className={itemClasses}
        >
          <span className="size-4">
            {option.value === value && <Check aria-hidden className="size-4 text-accent" />}
          </span>
          {option.label}
        </DropdownMenu.RadioItem>
      ))}
    </DropdownMenu.RadioGroup>
  );
}

export function MenuSeparator(): ReactNode {
  return <DropdownMenu.Separator className="-mx-1 my-1 border-t" />;
}
