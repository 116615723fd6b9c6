import { isRecord } from "../../base/lib/collections.js";
import { plural } from "../../base/lib/findings.js";

interface Signals {
  status: number;
  headers: Headers;
  body: unknown;
}

const isNumber = (value: string): boolean => /^\d+(?:\.\d+)?$/.test(value);

const isUsedUp = (headers: Headers): boolean => Number.parseFloat(headers.get("x-ratelimit-remaining") ?? "") === 0;

/** By the service's own clock, since ours may be off. Not a number if the header is missing or unreadable. */
function timeUntil(time: number, headers: Headers): number {
  return time - (Date.parse(headers.get("date") ?? "") || Date.now());
}

function retryAfter(headers: Headers): number {
  const value = headers.get("retry-after") ?? "";
  return isNumber(value) ? Number(value) * 1000 : timeUntil(Date.parse(value), headers);
}

/** GitHub and Azure DevOps give seconds since 1970, and Jira an ISO time. */
function timeUntilReset(headers: Headers): number {
  const value = headers.get("x-ratelimit-reset") ?? "";
  return timeUntil(isNumber(value) ? Number(value) * 1000 : Date.parse(value), headers);
}

/** GitHub says it with a 403, which otherwise means a missing permission. */
export function isThrottled({ status, headers, body }: Signals): boolean {
  if (status !== 403) return status === 429;
  return retryAfter(headers) > 0 || isUsedUp(headers) || (isRecord(body) && /rate limit/i.test(String(body.message)));
}

/** The milliseconds to leave before the next request. A reply that succeeded may ask for some too. */
export function requestedWait(reply: Signals, refusalsSoFar: number): number {
  const { headers } = reply;
  const throttled = isThrottled(reply);
  const asked = [retryAfter(headers), throttled || isUsedUp(headers) ? timeUntilReset(headers) : Number.NaN];
  // GitHub's secondary limit comes with the reset time of the primary one, which is not the one at fault.
  const hasRequestsLeft = Number(headers.get("x-ratelimit-remaining")) > 0;
  if (hasRequestsLeft || (reply.status === 403 && !isUsedUp(headers))) asked.pop();
  const wait = asked.find((time) => !Number.isNaN(time));
  if (!throttled) return Math.max(0, wait ?? 0);
  // With no word from the service: a minute, and a minute longer each time.
  return Math.max(wait ?? 60_000 * (refusalsSoFar + 1), 1000 * 2 ** refusalsSoFar);
}

export function formatDuration(time: number): string {
  const seconds = Math.ceil(time / 1000);
  return seconds < 120 ? plural(seconds, "second") : plural(Math.ceil(seconds / 60), "minute");
}
