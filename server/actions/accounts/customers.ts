"use server";

import { allowSelfService, selfServiceInput } from "@/lib/accounts/customers/allow-self-service";
import { createCustomer, customerInput } from "@/lib/accounts/customers/create-customer";
import { addNote, noteInput, noteRemovalInput, removeNote } from "@/lib/accounts/customers/notes";
import { customerEditInput } from "@/lib/portfolio/customers/edit-customer";
import { editCustomerAs } from "@/lib/portfolio/customers/edit-customer-as";
import { mergeCustomers, mergeInput } from "@/lib/portfolio/customers/merge-customers";
import { staffAction } from "@/server/staff-action";

export const addCustomer = staffAction("customers:write", customerInput, createCustomer);
export const saveCustomer = staffAction("customers:write", customerEditInput, editCustomerAs);
export const merge = staffAction("customers:write", mergeInput, mergeCustomers);
export const setSelfService = staffAction("domains:write", selfServiceInput, allowSelfService);
export const saveNote = staffAction("customers:write", noteInput, addNote);
export const deleteNote = staffAction("customers:write", noteRemovalInput, removeNote);
