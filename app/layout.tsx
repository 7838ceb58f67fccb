import "@fontsource-variable/inter/index.css";
import "./globals.css";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { chosenTheme } from "./_layout/chosen-theme";

export const metadata: Metadata = {
  title: { template: "%s · Rehita", default: "Rehita" },
  robots: { index: false },
};

// Every page depends on the database or the reader, and the build has neither.
export const dynamic = "force-dynamic";

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  return (
    <html lang="en-NZ" data-theme={await chosenTheme()}>
      <body>{children}</body>
    </html>
  );
}
