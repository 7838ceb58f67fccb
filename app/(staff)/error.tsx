"use client";

export { PageFailed as default } from "@/components/runtime/shell/page-failed";
