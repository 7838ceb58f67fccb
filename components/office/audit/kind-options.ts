import type { Option } from "@/components/ui/input";

/** "transferIn" as "transfer in". */
function spell(part: string): string {
  return part.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`).replace("udai", "UDAI");
}

/** A menu of the events that the log holds, each area first as a whole. */
export function kindOptions(events: string[]): Option[] {
  const kinds = new Set(events.flatMap((event) => [1, 2].map((parts) => event.split(".").slice(0, parts).join("."))));
  const options = [...kinds].sort().map((value) => {
    const [area = "", action = "everything"] = value.split(".").map(spell);
    return { value, label: `${area.charAt(0).toUpperCase()}${area.slice(1)}: ${action}` };
  });
  return [{ value: "", label: "Any kind" }, { value: "refused", label: "Not done" }, ...options];
}
