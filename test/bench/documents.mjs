// The text of a generated repository. Each document depends on its number alone, so every run writes the same bytes.

const SEED = 0x5eed;
const words = (text) => text.split(" ");
const VERBS = words("export import filter sort merge retry cache validate archive share schedule sign resume preview");
const NOUNS = words("report invoice order account session webhook upload ledger coupon shipment profile token queue");
const TRAITS = words("pending large shared expired nightly partial signed regional duplicate archived draft failed");
const CLAUSES = [
  "without blocking the request",
  "when the connection drops",
  "and keeps the **original order**",
  "within two seconds",
  "for every member of the team",
  "unless `dryRun` is set",
  "before the nightly job starts",
  "and records who asked for it",
];
const STORIES = 4;
const CRITERIA_PER_STORY = 4;
export const TASKS = STORIES * CRITERIA_PER_STORY;

const pad = (number, width) => String(number).padStart(width, "0");
const capital = (text) => text[0].toUpperCase() + text.slice(1);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));
const slug = (title) => title.toLowerCase().replaceAll(" ", "-");

/** A source of prose, driven by a linear congruential generator. */
function writer(kind, number) {
  let state = Math.imul(SEED + kind * 1_000_003 + number, 0x9e3779b1);
  const pick = (list) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return list[(state >>> 12) % list.length];
  };
  const title = () => `${capital(pick(VERBS))} ${pick(TRAITS)} ${pick(NOUNS)}s`;
  const sentence = () => `The ${pick(NOUNS)} service can ${title().toLowerCase()} ${pick(CLAUSES)}.`;
  const paragraph = (count) => times(count, sentence).join(" ");
  const bullets = (count) => times(count, () => `- ${sentence()}`).join("\n");
  const file = () => `src/${pick(NOUNS)}/${pick(VERBS)}-${pick(TRAITS)}.ts`;
  return { title, sentence, paragraph, bullets, file };
}

const incrementTitle = (number) => writer(0, number).title();
export const incrementId = (number) => `${pad(number, 4)}-${slug(incrementTitle(number))}`;
export const recordId = (number) => `ADR-${pad(number, 4)}`;
export const recordName = (number) => `${pad(number, 4)}-${slug(writer(4, number).title())}.md`;

/** One increment an hour, in seconds. */
export const openedAt = (number) => Date.UTC(2024, 0, 1) / 1000 + number * 3600;
const instant = (seconds) => new Date(seconds * 1000).toISOString();

export function spec(number, done) {
  const { title, sentence, paragraph, bullets } = writer(1, number);
  const story = (at) => {
    const criteria = times(CRITERIA_PER_STORY, (each) => {
      const met = (at - 1) * CRITERIA_PER_STORY + each <= done;
      return `- [${met ? "x" : " "}] **AC-US${at}-${pad(each, 2)}**: ${sentence()}`;
    });
    return `### US-${pad(at, 3)}: ${title()}\n**Project**: shop\n\n${paragraph(5)}\n\n${criteria.join("\n")}`;
  };
  return `${[
    `---\nincrement: ${incrementId(number)}\ntitle: ${incrementTitle(number)}\nproject: shop\n---`,
    `# ${incrementTitle(number)}`,
    `## Problem\n\n${paragraph(6)}\n\n${paragraph(6)}`,
    "## User Stories",
    ...times(STORIES, story),
    `## Out of Scope\n\n${bullets(5)}`,
    `## Success Measures\n\n${bullets(5)}`,
  ].join("\n\n")}\n`;
}

export function tasks(number, done) {
  const { title, paragraph, bullets, file } = writer(2, number);
  const task = (at) => {
    const story = Math.ceil(at / CRITERIA_PER_STORY);
    return [
      `### T-${pad(at, 3)}: ${title()}`,
      `**User Story**: US-${pad(story, 3)}`,
      `**Satisfies ACs**: AC-US${story}-${pad(((at - 1) % CRITERIA_PER_STORY) + 1, 2)}`,
      `**Status**: ${at <= done ? "[x] completed" : "[ ] pending"}`,
      `\n${paragraph(2)} See \`${file()}\`.\n\n**Test plan**:\n${bullets(3)}`,
      // Real task lists vary tenfold in length, mostly through steps and code samples.
      ...times(
        number % 4 === 0 ? 2 : 0,
        () => `\n**Steps**:\n${bullets(5)}\n\n\`\`\`ts\n${code(number + at).text}\`\`\``,
      ),
    ].join("\n");
  };
  return `# Tasks: ${incrementTitle(number)}\n\n${times(TASKS, task).join("\n\n")}\n`;
}

export function plan(number) {
  const { title, sentence, paragraph, bullets, file } = writer(3, number);
  const rows = times(6, () => `| \`${file()}\` | ${sentence()} |`).join("\n");
  return `${[
    `# Plan: ${incrementTitle(number)}`,
    `## Approach\n\n${paragraph(8)}\n\n${paragraph(8)}`,
    `## Files\n\n| File | Change |\n| --- | --- |\n${rows}`,
    `## Interface\n\n\`\`\`ts\n// ${title()}\nexport function run(id: string): Promise<void>;\n\`\`\``,
    `## Rollout\n\n${paragraph(10)}\n\n${paragraph(9)}`,
    `## Risks\n\n${bullets(6)}`,
  ].join("\n\n")}\n`;
}

export function metadata(number, status) {
  const created = instant(openedAt(number));
  const completed = status === "completed" ? instant(openedAt(number) + 3000) : undefined;
  const fields = { id: incrementId(number), status, type: "feature", owner: "dev@example.com", created, completed };
  return `${JSON.stringify(fields, null, 2)}\n`;
}

export const summary = (number) => `# Completed: ${incrementTitle(number)}\n\nAll ${TASKS} tasks are done.\n`;

/** Record N belongs to increment 2N. */
export function record(number, status, supersedes) {
  const { title, paragraph, bullets } = writer(4, number);
  const front = [
    `status: ${status}`,
    `date: ${instant(openedAt(2 * number)).slice(0, 10)}`,
    `increment: ${incrementId(2 * number)}`,
    ...(supersedes ? [`supersedes: [${recordId(supersedes)}]`] : []),
  ];
  return `${[
    `---\n${front.join("\n")}\n---`,
    `# ${title()}`,
    `## Context and Problem Statement\n\n${paragraph(8)}`,
    `## Considered Options\n\n${bullets(4)}`,
    `## Decision Outcome\n\n${paragraph(6)}`,
    `### Consequences\n\n${bullets(4)}`,
    ...times(number % 5, () => `## ${title()}\n\n${paragraph(9)}\n\n${bullets(6)}`),
  ].join("\n\n")}\n`;
}

export function code(number) {
  const { file, sentence } = writer(5, number);
  return { path: file(), text: times(8, (at) => `// ${sentence()}\nexport const step${at} = ${number};\n`).join("\n") };
}
