"use client";

import type { ReactNode } from "react";

export default function PageFailed(): ReactNode {
  return (
    <>
      <h1 className="text-2xl font-semibold tracking-tight">We could not load this page</h1>
      <p>
        If you had just asked for a change, it may have gone through.{" "}
        <a className="link" href="/my">
          Look at your domains
        </a>{" "}
        before you ask again.
      </p>
    </>
  );
}
