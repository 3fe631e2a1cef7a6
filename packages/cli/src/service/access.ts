import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { WebgopError } from "@webgop/core/errors";
import { quoted, Refusal } from "./refusal.ts";

export const TOKEN_VARIABLE = "WEBGOP_TOKEN";

/** Who may call. */
export interface Access {
  token?: string;
  /** Pages that may call from elsewhere, or "*". */
  origins: string[];
  /** Names that the server goes by, besides localhost and addresses. Undefined allows any. */
  hosts?: string[];
}

/** An empty token is more likely a secret that failed to load than a wish for an open server. */
export function readToken(environment: NodeJS.ProcessEnv): string | undefined {
  const token = environment[TOKEN_VARIABLE]?.trim();
  if (token === undefined || /^[!-~]+$/.test(token)) return token;
  throw new WebgopError(
    "usage",
    `${TOKEN_VARIABLE} must be printable ASCII with no spaces, and not empty. Or unset it.`,
  );
}

export function isLoopback(address: string): boolean {
  return address === "::1" || /^(::ffff:)?127\.\d+\.\d+\.\d+$/.test(address);
}

/** A page can point its own DNS name at 127.0.0.1 and so pass for the same origin. It cannot do that with an address. */
export function checkHost({ host }: IncomingHttpHeaders, { hosts }: Access): void {
  if (!hosts || host === undefined) return;
  const name = host.toLowerCase().replace(/\.?(:\d*)?$/, "");
  if (isIP(name.replace(/^\[(.*)\]$/, "$1")) || /^([\w-]+\.)*localhost$/.test(name) || hosts.includes(name)) return;
  throw new Refusal(403, `This server does not go by ${quoted(name)}. Start it with --allow-host.`, "unauthorized");
}

/** Any page can post a form with no preflight, so leaving out the CORS headers would only hide the answer. */
export function checkOrigin(headers: IncomingHttpHeaders, { origins }: Access): void {
  const { origin, host, "sec-fetch-site": site } = headers;
  if (origins.includes("*") || (origin !== undefined && origins.includes(origin))) return;
  // A proxy may rewrite Host, so the browser's own word comes first.
  const own = site ? site === "same-origin" : [undefined, `http://${host}`, `https://${host}`].includes(origin);
  if (own) return;
  const page = origin === undefined ? "other sites" : quoted(origin);
  throw new Refusal(403, `Calls from ${page} are not allowed. Start the server with --allow-origin.`, "unauthorized");
}

/** Digests are compared, so the time taken tells nothing of the token, not even its length. */
export function checkToken(
  { authorization = "" }: IncomingHttpHeaders,
  { token }: Access,
  cure = 'Send "Authorization: Bearer TOKEN".',
): void {
  if (token === undefined) return;
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  if (timingSafeEqual(digest(/^bearer +(.*)$/i.exec(authorization)?.[1] ?? ""), digest(token))) return;
  throw new WebgopError("unauthorized", `The token is missing or wrong. ${cure}`);
}
