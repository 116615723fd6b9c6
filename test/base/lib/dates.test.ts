import { afterEach, expect, test, vi } from "vitest";
import { localDay, localInstant } from "../../../src/base/lib/dates.js";

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["UTC", "2026-01-31T23:30:05+00:00"],
  ["Asia/Kathmandu", "2026-02-01T05:15:05+05:45"],
  ["America/St_Johns", "2026-01-31T20:00:05-03:30"],
])("in %s the day and the instant are the user's own", (zone, instant) => {
  vi.stubEnv("TZ", zone);
  const now = new Date("2026-01-31T23:30:05Z");
  expect([localDay(now), localInstant(now)]).toEqual([instant.slice(0, 10), instant]);
});
