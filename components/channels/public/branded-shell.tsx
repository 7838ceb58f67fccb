import type { CSSProperties, ReactNode } from "react";
import { brandPalette, type Shades } from "@/lib/office/public-site/brand-palette";
import type { PublicSite } from "@/lib/office/public-site/read-public-site";

/** Everything inside takes the brand's colour as its accent. */
function brandStyle(colour: string): CSSProperties {
  const { light, dark } = brandPalette(colour);
  const pair = (shade: keyof Shades): string => `light-dark(${light[shade]}, ${dark[shade]})`;
  return {
    "--color-accent": pair("accent"),
    "--color-accent-hover": pair("accentHover"),
    "--color-accent-soft": pair("accentSoft"),
    "--color-on-accent": pair("onAccent"),
    accentColor: "var(--color-accent)",
  } as CSSProperties;
}

/** On white in either theme, since most logos are drawn for it. */
export function BrandLogo({ src }: { src: string }): ReactNode {
  return <img src={src} alt="" className="h-10 max-w-36 shrink-0 rounded-md bg-[#fff] object-contain p-1" />;
}

interface Props {
  site: PublicSite;
  /** For a page that offers nothing, and so need not wait for the site to open. */
  evenIfClosed?: boolean;
  children: ReactNode;
}

/** The frame of every page that a registrant sees. It holds the page's `main`. */
export function BrandedShell({ site, evenIfClosed, children }: Props): ReactNode {
  const column = "mx-auto w-full max-w-xl px-4";
  return (
    <div style={brandStyle(site.colour)} className="flex min-h-dvh flex-col text-base">
      <header className="border-t-4 border-b bg-surface" style={{ borderTopColor: site.colour }}>
        <div className={`${column} flex min-h-16 items-center gap-3 py-2`}>
          {site.logo && <BrandLogo src={site.logo} />}
          <span className="min-w-0 text-lg font-semibold tracking-tight wrap-anywhere">{site.name || "Domains"}</span>
        </div>
      </header>
      <main className={`${column} flex flex-1 flex-col gap-5 py-6 sm:py-10`}>
        {site.open || evenIfClosed ? (
          children
        ) : (
          <>
            <h1 className="text-2xl font-semibold tracking-tight">This page is not open yet</h1>
            <p>Please contact us, and we will look after your domain for you.</p>
          </>
        )}
      </main>
      <footer className="border-t text-sm text-muted">
        <div className={`${column} flex flex-col gap-3 py-6`}>
          {site.supportEmail && (
            <p>
              Need a hand? Write to{" "}
              <a className="link wrap-anywhere" href={`mailto:${site.supportEmail}`}>
                {site.supportEmail}
              </a>
              .
            </p>
          )}
          {site.open && (
            <nav aria-label="Site" className="flex flex-wrap gap-x-5">
              <a className="link py-1" href="/my">
                My domains
              </a>
              <a className="link py-1" href="/transfer">
                Bring a domain to us
              </a>
              <a className="link py-1" href="/terms">
                Terms
              </a>
            </nav>
          )}
        </div>
      </footer>
    </div>
  );
}
