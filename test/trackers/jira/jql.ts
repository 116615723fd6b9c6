const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|!=|[=~()]|[\w.-]+|\S/g;

const VALUES = {
  project: (issue) => [issue.key.split("-")[0]],
  labels: (issue) => issue.fields.labels,
  summary: (issue) => [issue.fields.summary],
  type: (issue) => [issue.fields.issuetype.name],
  statuscategory: (issue) => [issue.fields.status.statusCategory.key],
};

/** A small JQL with Jira's precedence, so that a query which broke out of its brackets would find too much. */
export function compile(jql) {
  const tokens = jql.match(TOKEN) ?? [];
  const skip = (word) => tokens[0]?.toLowerCase() === word && tokens.shift();
  const fail = () => {
    throw new Error(`Error in the JQL Query: did not expect '${tokens[0] ?? "the end"}'.`);
  };

  function clause() {
    if (skip("(")) {
      const inner = either();
      return skip(")") ? inner : fail();
    }
    const valuesOf = VALUES[tokens[0]?.toLowerCase()] ?? fail();
    const [, operator, given = fail()] = tokens.splice(0, 3);
    const value = (/^["']/.test(given) ? given.slice(1, -1).replace(/\\(.)/g, "$1") : given).toLowerCase();
    const matches = (held) => (operator === "~" ? held.toLowerCase().includes(value) : held.toLowerCase() === value);
    return (issue) => valuesOf(issue).some(matches) !== (operator === "!=");
  }
  function joined(word, part, method) {
    const parts = [part()];
    while (skip(word)) parts.push(part());
    return (issue) => parts[method]((test) => test(issue));
  }
  const either = () => joined("or", () => joined("and", clause, "every"), "some");

  if (tokens.length === 0 || /^order$/i.test(tokens[0])) throw new Error("Unbounded JQL queries are not allowed here.");
  const test = either();
  return tokens.length === 0 || /^order by \w+ (asc|desc)$/i.test(tokens.join(" ")) ? test : fail();
}
