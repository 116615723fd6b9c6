export const freeDays = (reservations, days) => days.filter((day) => !reservations.some((each) => each.days.includes(day)));

/** Adds the reservation if all its days are free, and says whether it did. */
export function reserve(reservations, wanted) {
  const isFree = freeDays(reservations, wanted.days).length === wanted.days.length;
  if (isFree) reservations.push(wanted);
  return isFree;
}

/** The reservations that are left when the library closes for the day. */
export const atClosingTime = (reservations, today) =>
  reservations.filter(({ days, collected }) => collected || days[0] > today);
