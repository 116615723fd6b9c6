// Enough of WIQL to run real conditions, so that a value that is badly quoted changes the result or fails.
const TOKEN = /'(?:[^']|'')*'|\[[^\]]+\]|[<>]=|<>|\w+|\S/g;

export class BadQuery extends Error {}

const lower = (value) => String(value ?? "").toLowerCase();

/** A test of an item's fields. */
export function compile(query: string, timePrecision: boolean): (fields) => boolean {
  const condition = /^SELECT \[System\.Id\] FROM WorkItems WHERE (.*) ORDER BY \[System\.Id\]$/s.exec(query)?.[1];
  const tokens: string[] = condition?.match(TOKEN) ?? [];
  const fail = (): never => {
    throw new BadQuery(`TF51006: The query statement is not valid near «${tokens[0] ?? "the end"}».`);
  };
  const take = (word) => tokens[0]?.toUpperCase() === word && Boolean(tokens.shift());

  function value() {
    if (!/^('.*'|\d+)$/s.test(tokens[0] ?? "")) fail();
    const token = tokens.shift() ?? "";
    if (/^'\d{4}-\d\d-\d\dT/.test(token) && !timePrecision)
      throw new BadQuery("You cannot supply a time with the date.");
    return lower(token.startsWith("'") ? token.slice(1, -1).replaceAll("''", "'") : token);
  }
  function comparison() {
    if (take("IN")) {
      const values = take("(") ? [value()] : fail();
      while (take(",")) values.push(value());
      return take(")") ? (held) => values.includes(held) : fail();
    }
    const operator = tokens.shift()?.toUpperCase() ?? "";
    if (operator === "CONTAINS") take("WORDS");
    const wanted = value();
    const tests = {
      "=": (held) => held === wanted,
      "<>": (held) => held !== wanted,
      ">": (held) => Number(held) > Number(wanted),
      ">=": (held) => held >= wanted,
      CONTAINS: (held) => held.includes(wanted),
      UNDER: (held) => `${held}\\`.startsWith(`${wanted}\\`),
    };
    return tests[operator] ?? fail();
  }
  function term() {
    if (take("(")) {
      const inner = either();
      return take(")") ? inner : fail();
    }
    const field = /^\[(System\.\w+)\]$/.exec(tokens[0] ?? "")?.[1] ?? fail();
    tokens.shift();
    const test = comparison();
    return (fields) => test(lower(fields[field]));
  }
  function both() {
    const parts = [term()];
    while (take("AND")) parts.push(term());
    return (fields) => parts.every((part) => part(fields));
  }
  function either() {
    const parts = [both()];
    while (take("OR")) parts.push(both());
    return (fields) => parts.some((part) => part(fields));
  }
  const test = either();
  return tokens.length === 0 ? test : fail();
}
