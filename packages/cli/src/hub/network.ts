import { WebgopError } from "@webgop/core/errors";
import { HUB } from "@webgop/core/hub/download";
import type { Connection } from "@webgop/core/hub/remote-file";
import { getProxyForUrl } from "proxy-from-env";
import manifest from "../../../../package.json" with { type: "json" };

const PROXY_VARIABLES = ["https_proxy", "http_proxy", "all_proxy"].flatMap((name) => [name, name.toUpperCase()]);

/** The value is never shown: it may hold a password. */
function webAddress(text: string, variable: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new WebgopError("encoder-unavailable", `${variable} is not an http:// or https:// address.`);
}

/** HF_ENDPOINT, with any name and password moved out of it and into a header. */
export function hubEndpoint(): { endpoint: string; authorization?: string } {
  const { origin, pathname, username, password } = webAddress(process.env.HF_ENDPOINT?.trim() || HUB, "HF_ENDPOINT");
  const login = Buffer.from(unescape(`${username}:${password}`), "latin1").toString("base64");
  return { endpoint: origin + pathname, authorization: username || password ? `Basic ${login}` : undefined };
}

export function proxyFor(url: string): URL | undefined {
  const proxy = getProxyForUrl(url);
  if (!proxy) return undefined;
  // To curl and pip, a bare HOST:PORT speaks plain HTTP. The library gives it the scheme of `url`.
  const bare = proxy.replace(/^https:\/\//, "");
  const isBare = !bare.includes("://") && PROXY_VARIABLES.some((name) => process.env[name] === bare);
  return webAddress(isBare ? `http://${bare}` : proxy, "The proxy in HTTPS_PROXY, HTTP_PROXY or ALL_PROXY");
}

/** Node 20's own fetch knows no proxies. The choice is made for each host, since the Hub redirects to others. */
async function proxiedFetch(): Promise<{ fetch: Connection["fetch"]; close(): Promise<void> }> {
  const { Agent, Pool, ProxyAgent, fetch } = await import("./undici.ts");
  const dispatcher = new Agent({
    factory(origin, options) {
      const proxy = proxyFor(String(origin));
      return proxy ? new ProxyAgent({ uri: proxy.href, proxyTunnel: false }) : new Pool(origin, options);
    },
  });
  return {
    fetch: (url, init) => fetch(url, { ...init, dispatcher }) as Promise<unknown> as Promise<Response>,
    close: () => dispatcher.destroy(),
  };
}

/** HF_TOKEN, for the Hub itself and never for a mirror. What is no header's value would be repeated in an error. */
function bearerFor(url: string): string | undefined {
  const token = process.env.HF_TOKEN?.trim() ?? "";
  return /^[!-~]+$/.test(token) && new URL(url).origin === HUB ? `Bearer ${token}` : undefined;
}

/** Runs `work` with the way to the Hub that the environment asks for. */
export async function withConnection<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
  const { authorization } = hubEndpoint();
  const client = PROXY_VARIABLES.some((name) => process.env[name]) ? await proxiedFetch() : undefined;
  // A redirect to another origin drops the authorization.
  const ours = { "user-agent": `webgop/${manifest.version}`, ...(authorization && { authorization }) };
  const timeout = Number(process.env.HF_HUB_DOWNLOAD_TIMEOUT);
  const send = client?.fetch ?? fetch;
  let tokenRefused = false;
  try {
    return await work({
      async fetch(url, { headers, signal }) {
        const bearer = !tokenRefused && bearerFor(url);
        if (bearer) {
          const response = await send(url, { headers: { ...ours, authorization: bearer, ...headers }, signal });
          // A token that has expired must not stand between its owner and a public file.
          tokenRefused = response.status === 401;
          if (!tokenRefused) return response;
          await response.body?.cancel();
        }
        return send(url, { headers: { ...ours, ...headers }, signal });
      },
      stallSeconds: timeout > 0 ? timeout : undefined,
    });
  } finally {
    await client?.close();
  }
}
