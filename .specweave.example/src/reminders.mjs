/** The tools that each member must bring back tomorrow, leaving out the members who have heard already. */
export function remindersFor(loans, tomorrow, reminded) {
  const reminders = new Map();
  for (const { member, tool, due } of loans) {
    if (due === tomorrow && !reminded.has(member)) reminders.set(member, [...(reminders.get(member) ?? []), tool]);
  }
  return reminders;
}
