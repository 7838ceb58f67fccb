"use server";

import { staffAction } from "@/app/_server/staff-action";
import { createCustomer, customerInput } from "@/lib/customers/create-customer";

export const addCustomer = staffAction("customers:write", customerInput, createCustomer);
