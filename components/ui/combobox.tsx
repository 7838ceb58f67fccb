"use client";

import clsx from "clsx";
import { Command } from "cmdk";
import { ChevronsUpDown, Search } from "lucide-react";
import { Popover } from "radix-ui";
import { type ReactNode, useState } from "react";
import type { ControlProps } from "./field";
import { controlClasses, verbatim } from "./input";

interface ComboboxOption {
  value: string;
  label: string;
  detail?: string;
}

interface Props<Option extends ComboboxOption> extends ControlProps {
  /** The label of what is chosen. */
  chosen: string | undefined;
  placeholder: string;
  searchLabel: string;
  search: string;
  onSearch: (search: string) => void;
  /** Already filtered: the caller searches, usually on the server. */
  options: Option[];
  /** Shown under the options: that there are none, or why they could not be fetched. */
  status?: string;
  onChoose: (option: Option) => void;
}

export function Combobox<Option extends ComboboxOption>(props: Props<Option>): ReactNode {
  const { chosen, placeholder, searchLabel, search, onSearch, options, status, onChoose, ...control } = props;
  const [open, setOpen] = useState(false);
  const [highlighted, setHighlighted] = useState("");
  return (
    <Popover.Root open={open} onOpenChange={setOpen}>
      <Popover.Trigger
        role="combobox"
        className={clsx(controlClasses, "flex h-9 items-center gap-2 text-left")}
        {...control}
      >
        <span className={clsx("flex-1 truncate", !chosen && "text-muted")}>{chosen ?? placeholder}</span>
        <ChevronsUpDown aria-hidden className="size-4 text-muted" />
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label={searchLabel}
          align="start"
          sideOffset={4}
          className="z-50 w-(--radix-popover-trigger-width) overflow-hidden rounded-lg border bg-surface shadow-overlay"
        >
          <Command
            shouldFilter={false}
            label={searchLabel}
            value={options.some(({ value }) => value === highlighted) ? highlighted : (options[0]?.value ?? "")}
            onValueChange={setHighlighted}
          >
            <div className="flex items-center gap-2 border-b px-3">
              <Search aria-hidden className="size-4 text-muted" />
              <Command.Input
                {...verbatim}
                value={search}
                onValueChange={onSearch}
                placeholder={searchLabel}
                className="h-10 min-w-0 flex-1 text-base outline-none sm:text-sm"
              />
            </div>
            <Command.List label="Matches" className={clsx("max-h-72 overflow-y-auto", options.length > 0 && "p-1")}>
              {options.map((option) => (
                <Command.Item
                  key={option.value}
                  value={option.value}
                  onSelect={() => {
                    onChoose(option);
                    setOpen(false);
                  }}
                  className="cursor-pointer rounded-md px-2.5 py-1.5 data-[selected=true]:bg-hover"
                >
                  <span className="block truncate font-medium">{option.label}</span>
                  {option.detail && <span className="block truncate text-xs text-muted">{option.detail}</span>}
                </Command.Item>
              ))}
            </Command.List>
            <p role="status" className="px-3.5 py-3 text-muted empty:p-0">
              {status}
            </p>
          </Command>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
