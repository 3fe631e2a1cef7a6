import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { Redis, type RedisOptions } from "ioredis";

export const PASSWORD_VARIABLE = "WEBGOP_REDIS_PASSWORD";
const CONNECT_MS = 10_000;
const MAX_RETRY_MS = 2_000;
/** What a demoted primary answers: to a write, also within a script; to a waiting worker; and while it catches up. */
const DEMOTED = /\bREADONLY\b|^UNBLOCKED|^MASTERDOWN/;
/** ioredis's code for "reconnect, and send the command again". */
const RESEND = 2;

export interface RedisAddress {
  /** The URL less its user and password, for messages. */
  label: string;
  options: Pick<RedisOptions, "host" | "port" | "db" | "username" | "password" | "tls">;
}

/** Its error does not repeat the URL, which may hold a password. */
export function parseAddress(text: string, environment: NodeJS.ProcessEnv = process.env): RedisAddress {
  try {
    const { protocol, hostname, port, pathname, username, password, search, hash } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname && /^(\/\d{0,5})?$/.test(pathname) && !search && !hash) {
      const host = hostname.replace(/^\[(.*)\]$/, "$1");
      return {
        label: `${protocol}//${hostname}:${port || 6379}${pathname}`,
        options: {
          host,
          port: Number(port || 6379),
          db: Number(pathname.slice(1)),
          username: decodeURIComponent(username) || undefined,
          password: decodeURIComponent(password) || environment[PASSWORD_VARIABLE],
          // Hosted Redis is often told apart by the name in the handshake, which must not be an address.
          tls: protocol === "rediss:" ? { servername: /^[\d.]+$|:/.test(host) ? undefined : host } : undefined,
        },
      };
    }
  } catch {
    // Not a URL, or not percent-encoded.
  }
  throw new WebgopError(
    "usage",
    "--queue must be redis://[USER:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS. " +
      `Percent-encode the password, or give it in ${PASSWORD_VARIABLE}.`,
  );
}

/** What went wrong, without the password, which Redis repeats when it does not know the command that held it. */
export function causeOf(error: unknown, { options: { password } }: RedisAddress): string {
  const message = messageOf(error instanceof AggregateError ? error.errors[0] : error).replace(/\.$/, "");
  const cause = message.replace(/, with args beginning with.*/s, "");
  return password ? cause.replaceAll(password, "***") : cause;
}

/** Fails at once if Redis is not there. Once connected, commands wait through an outage, which `warn` is told of. */
export async function connect(address: RedisAddress, warn: (message: string) => void): Promise<Redis> {
  let demotedAt = Number.NEGATIVE_INFINITY;
  const failingOver = (): boolean => performance.now() - demotedAt < 2 * MAX_RETRY_MS;
  const redis = new Redis({
    ...address.options,
    lazyConnect: true,
    protocol: 2,
    keepAlive: 10_000,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => Math.min(100 * attempt, MAX_RETRY_MS),
    // After a failover the old primary stays connected, as a replica. Connecting again looks the name up again.
    reconnectOnError({ message }) {
      if (!DEMOTED.test(message)) return false;
      if (!failingOver())
        warn(`${address.label} has become a read-only replica. Waiting for it to lead to the primary.`);
      demotedAt = performance.now();
      return RESEND;
    },
  });
  try {
    await new Promise((resolve, reject) => {
      redis
        .on("error", reject)
        .connect()
        .then(() => redis.ping())
        .then(resolve, reject);
      void sleep(CONNECT_MS, undefined, { ref: false }).then(() => reject(new Error("it does not answer")));
    });
  } catch (error) {
    redis.disconnect();
    const cure = `Check that Redis runs there, and the password in the URL or in ${PASSWORD_VARIABLE}.`;
    throw new WebgopError("queue-unavailable", `${address.label} cannot be used: ${causeOf(error, address)}. ${cure}`);
  }
  let lost = false;
  redis.on("reconnecting", () => {
    if (failingOver()) return;
    if (!lost) warn(`The connection to ${address.label} is lost. Waiting for it to come back.`);
    lost = true;
  });
  redis.on("ready", () => {
    if (lost) warn(`${address.label} is back.`);
    lost = false;
  });
  return redis;
}
