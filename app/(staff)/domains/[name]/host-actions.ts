"use server";

import { staffAction } from "@/app/_server/staff-action";
import { createHost, newHostInput } from "@/lib/hosts/create-host";
import { deleteHost, hostDeletionInput } from "@/lib/hosts/delete-host";
import { hostUpdateInput, updateHost } from "@/lib/hosts/update-host";

export const addHost = staffAction("domains:write", newHostInput, createHost);
export const editHost = staffAction("domains:write", hostUpdateInput, updateHost);
export const removeHost = staffAction("domains:write", hostDeletionInput, deleteHost);
