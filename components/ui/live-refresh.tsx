"use client";

import { useRouter } from "next/navigation";
import { useEffect } from "react";

/** Keeps a server-rendered page current for as long as it is on it. */
export function LiveRefresh({ seconds = 2 }: { seconds?: number }): null {
  const router = useRouter();
  useEffect(() => {
    let stopped = false;
    const timer = setInterval(async () => {
      // A refresh that fails would replace the page with the browser's own error, as while the portal restarts.
      const ready = !document.hidden && (await fetch("/api/health").catch(() => undefined))?.ok;
      if (ready && !stopped) router.refresh();
    }, seconds * 1000);
    return () => {
      stopped = true;
      clearInterval(timer);
    };
  }, [router, seconds]);
  return null;
}
