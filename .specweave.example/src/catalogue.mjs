/** The tools on offer whose name or job holds the words, each with its state. */
export function search(tools, words) {
  return tools
    .filter(({ retired, name, job }) => !retired && `${name} ${job}`.includes(words))
    .map(({ name, loans }) => {
      const out = loans.find(({ returned }) => !returned);
      return { name, state: out ? `due back on ${out.due}` : "in" };
    });
}

export const retire = (tool) => ({ ...tool, retired: true });
