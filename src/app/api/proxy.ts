import type { Agent } from "node:http";
import { HttpProxyAgent } from "http-proxy-agent";
import { HttpsProxyAgent } from "https-proxy-agent";
import { getProxyForUrl } from "proxy-from-env";
import { UsageError } from "../../base/errors.js";

const agents = new Map<string, Agent>();

/** The agent for the proxy that the environment names for this URL, if it names one. */
export function proxyAgentFor(url: URL): Agent | undefined {
  const proxy = getProxyForUrl(url.href);
  if (!proxy) return undefined;
  // The variable may hold a password, so it is not shown.
  if (!/^https?:/.test(proxy) || !URL.canParse(proxy))
    throw new UsageError(`the proxy for ${url.origin} must be an http:// or https:// URL`);
  const key = url.protocol + proxy;
  if (!agents.has(key))
    agents.set(key, new (url.protocol === "https:" ? HttpsProxyAgent : HttpProxyAgent)(proxy, { keepAlive: true }));
  return agents.get(key);
}
