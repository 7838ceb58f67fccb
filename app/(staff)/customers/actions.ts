"use server";

import { staffAction } from "@/app/_server/staff-action";
import { can } from "@/lib/access/permissions";
import { createCustomer, customerInput } from "@/lib/customers/create-customer";
import { customerEditInput, editCustomer } from "@/lib/customers/edit-customer";
import { mergeCustomers, mergeInput } from "@/lib/customers/merge-customers";
import { addNote, noteInput, noteRemovalInput, removeNote } from "@/lib/customers/notes";
import { Problem } from "@/lib/platform/problem";
import { allowSelfService, guardingSelfService, selfServiceInput } from "@/lib/registrants/allow-self-service";

export const addCustomer = staffAction("customers:write", customerInput, createCustomer);
export const saveCustomer = staffAction("customers:write", customerEditInput, (portal, actor, input) => {
  if (input.handleIds.length > 0 && !can(actor.role, "handles:write")) {
    throw new Problem("Your role cannot change handles. Ask an admin if you need to.");
  }
  return guardingSelfService(portal, actor, input.customerId, () => editCustomer(portal, actor, input));
});
export const merge = staffAction("customers:write", mergeInput, (portal, actor, input) =>
  guardingSelfService(portal, actor, input.fromId, () => mergeCustomers(portal, actor, input)),
);
export const setSelfService = staffAction("domains:write", selfServiceInput, allowSelfService);
export const saveNote = staffAction("customers:write", noteInput, addNote);
export const deleteNote = staffAction("customers:write", noteRemovalInput, removeNote);
