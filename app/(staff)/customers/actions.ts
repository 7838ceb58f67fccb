"use server";

import { staffAction } from "@/app/_server/staff-action";
import { createCustomer, customerInput } from "@/lib/accounts/customers/create-customer";
import { customerEditInput } from "@/lib/accounts/customers/edit-customer";
import { editCustomerAs } from "@/lib/accounts/customers/edit-customer-as";
import { mergeCustomers, mergeInput } from "@/lib/accounts/customers/merge-customers";
import { addNote, noteInput, noteRemovalInput, removeNote } from "@/lib/accounts/customers/notes";
import { allowSelfService, selfServiceInput } from "@/lib/channels/registrants/allow-self-service";

export const addCustomer = staffAction("customers:write", customerInput, createCustomer);
export const saveCustomer = staffAction("customers:write", customerEditInput, editCustomerAs);
export const merge = staffAction("customers:write", mergeInput, mergeCustomers);
export const setSelfService = staffAction("domains:write", selfServiceInput, allowSelfService);
export const saveNote = staffAction("customers:write", noteInput, addNote);
export const deleteNote = staffAction("customers:write", noteRemovalInput, removeNote);
