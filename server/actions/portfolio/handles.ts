"use server";

import { addHandle, handleInput } from "@/lib/portfolio/handles/add-handle";
import { deleteHandle, handleDeletionInput } from "@/lib/portfolio/handles/delete-handle";
import { editHandle, handleEditInput } from "@/lib/portfolio/handles/edit-handle";
import { staffAction } from "@/server/staff-action";

export const createHandle = staffAction("handles:write", handleInput, addHandle);
export const saveHandle = staffAction("handles:write", handleEditInput, editHandle);
export const removeHandle = staffAction("handles:write", handleDeletionInput, deleteHandle);
