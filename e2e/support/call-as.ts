import type { EntryPoint } from "./entry-points";

export type Headers = Record<string, string>;

/** "admitted" is any answer from beyond the guard, such as a complaint about the input. */
export type Verdict = "signedOut" | "forbidden" | "admitted";

interface Answer {
  verdict: Verdict;
  status: number;
  text: string;
}

/** For a parameter that is looked up before the guard can know which permission applies. */
const samples: Record<string, string> = { list: "bulk" };

function urlOf(path: string): string {
  const filled = path.replace(/\[+\.*(\w+)\]+|\{(\w+)\}/g, (_, name: string) => samples[name] ?? "nothing");
  return `${process.env.REHITA_E2E_URL}${filled}`;
}

/** The default arguments pass no schema: a fraction where an object is wanted, and then an empty form. */
export async function callAction(
  action: EntryPoint,
  headers: Headers,
  args: unknown[] = [0.5, "$K1"],
): Promise<Answer> {
  const response = await fetch(urlOf(action.path), {
    method: "POST",
    redirect: "manual",
    headers: { ...headers, "Next-Action": action.actionId!, Origin: process.env.REHITA_E2E_URL! },
    body: JSON.stringify(args),
  });
  const text = await response.text();
  const signedOut = /"code":"unauthorised"|"errors":\{"":"You have been signed out/.test(text);
  const verdict = signedOut ? "signedOut" : text.includes('"code":"forbidden"') ? "forbidden" : "admitted";
  return { verdict, status: response.status, text };
}

/** A write is sent a body that is neither JSON nor a form's. */
export async function callPath(method: string, path: string, headers: Headers): Promise<Answer> {
  const body = method === "GET" ? undefined : "{";
  const response = await fetch(urlOf(path), { method, headers, body, redirect: "manual" });
  const { status } = response;
  const text = await response.text();
  const toSignIn = /^(\/my)?\/sign-in(\?|$)/.test(response.headers.get("location") ?? "");
  return {
    verdict: status === 401 || toSignIn ? "signedOut" : status === 403 ? "forbidden" : "admitted",
    status,
    text,
  };
}
