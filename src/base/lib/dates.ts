const pad = (value: number): string => String(value).padStart(2, "0");

/** The user's own calendar day, which near midnight is not UTC's. */
export const localDay = (now: Date): string => `${now.getFullYear()}-${pad(now.getMonth() + 1)}-${pad(now.getDate())}`;

/** An ISO 8601 instant with the user's offset. */
export function localInstant(now: Date): string {
  const east = -now.getTimezoneOffset();
  const offset = `${east < 0 ? "-" : "+"}${pad(Math.floor(Math.abs(east) / 60))}:${pad(Math.abs(east) % 60)}`;
  return `${localDay(now)}T${pad(now.getHours())}:${pad(now.getMinutes())}:${pad(now.getSeconds())}${offset}`;
}
