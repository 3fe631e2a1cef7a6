// A CommonJS package that is imported lazily loses its named exports in the bundle. Imported from here, it keeps them.
export { Agent, fetch, Pool, ProxyAgent } from "undici";
