import type { Action, ActionName, SrsResponse } from "@/lib/registry/protocols/srs";
import type { Actor, Registrar } from "@/sandbox/engine/model";
import { invalidField, Refusal } from "@/sandbox/engine/refusal";
import { isRegistry } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";

/** A Response, less the header that every one has. */
export type Payload = Partial<SrsResponse>;

export type Handler<Name extends ActionName> = (
  tx: Transaction,
  actor: Actor,
  action: Action<Name>,
) => Promise<Payload>;

export function readRegistrarId(text: string, field: string): number {
  if (!/^\d{1,9}$/.test(text)) throw invalidField(text, field);
  return Number(text);
}

/** The registrar that a query asks about. Only the registry may ask about another. */
export function readOwnId(registrar: Registrar, text: string | undefined, field: string): number {
  const id = text === undefined ? registrar.id : readRegistrarId(text, field);
  if (id !== registrar.id && !isRegistry(registrar)) throw new Refusal("missing-role", { value: "Registry" });
  return id;
}
