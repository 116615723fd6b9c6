import { nameOf } from "../../base/snapshot/snapshot.js";
import type { Level } from "../../work/test-plan/levels.js";
import { importsOf, type SourceFile, wordsOfPath } from "./imports.js";
import { servicesUsedBy } from "./services.js";

/** In order of urgency. */
export const RANKS = ["critical", "business rules", "boundary", "interface", "helper"] as const;

export interface Ranking {
  rank: (typeof RANKS)[number];
  level: Level;
  reasons: string[];
}

const WORDS = {
  security:
    "auth authn authz authenticate authentication authorize authorization login logout signin signup password token session permission role acl rbac crypto encrypt encryption oauth jwt sso mfa otp secret credential sanitize sanitizer csrf security",
  money:
    "pay payment payout payroll billing invoice price pricing refund checkout tax charge wallet ledger subscription discount coupon currency money fee",
  "data changes": "migration migrate backfill purge delete deletion repository dao persistence",
  boundary:
    "controller route router handler endpoint api client adapter gateway middleware resolver webhook worker job consumer cli command server",
  interface: "component page view screen widget ui layout",
  helper: "util utility utilities helper common shared format formatter logger logging",
  "business rules": "service domain rule policy model usecase workflow validator validation calculator engine core",
};

const SENSITIVE_IMPORTS = {
  security:
    /^(?:bcrypt(?:js)?|argon2|jsonwebtoken|jose|jwt|passlib|passport[\w-]*|cryptography)(?:$|[/.])|x\/crypto|golang-jwt|\.security\./,
  money: /(?:^@?|[/.])(?:stripe|paypal|braintree|adyen)\b/i,
};

const WRITES_DATA =
  /\b(?:INSERT INTO|DELETE FROM|UPDATE \w{1,60} SET|(?:DROP|ALTER) TABLE)\b|\.(?:deleteMany|deleteOne|updateMany|updateOne|insertOne|insertMany|upsert|bulkCreate|bulk_create|destroy_all|SaveChanges(?:Async)?)\(|\b(?:prisma|db|repo|repository|session)\.(?:\w{1,40}\.)?(?:create|update|delete|insert|save|commit)\(/;

const SERVES_REQUESTS =
  /\b(?:app|router)\.(?:get|post|put|patch|delete|route)\(|@(?:Rest)?Controller\b|\[ApiController\]|http\.ResponseWriter/;

const BRANCH = /\b(?:if|elif|for|while|case|catch|except|rescue|unless)\b|\s\?\s|&&|\|\|/g;

const withoutComments = (text: string): string => text.replace(/^[ \t]*(?:\/\/|\/?\*|#(?!\[)).*/gm, "");

export const countBranches = (text: string): number => withoutComments(text).match(BRANCH)?.length ?? 0;

const NOT_PRODUCT =
  /(?:^|\/)(?:\.[^/]*|docs?|examples?|samples?|demos?|fixtures|testdata|bench(?:marks?)?|__mocks__)\/|^(?:scripts|tools)\//i;
const ALWAYS_GLUE =
  /\.(?:config|conf|d|stories|module)\.\w+$|^(?:\..*|setup\.py|manage\.py|[aw]sgi\.py|conf\.py|build\.rs|(?:gulp|grunt)file\.\w+|(?:package|module)-info\.java)$/i;
const USUALLY_GLUE =
  /^(?:index|main|app|server|program|startup|bootstrap|application|init|mod|lib|urls|apps|types?|interfaces?|enums?|dto|constants?|env|config|configuration|settings)$/;

export const isOutsideProduct = (path: string): boolean => NOT_PRODUCT.test(path);

/** Configuration and wiring. A file of such a name that holds real logic is neither. */
export function isGlue({ path, text }: SourceFile): boolean {
  if (isOutsideProduct(path) || ALWAYS_GLUE.test(nameOf(path))) return true;
  const isNamedSo =
    USUALLY_GLUE.test(wordsOfPath(nameOf(path)).at(-1) ?? "") || /(?:^|\/)(?:config|settings|types)\//.test(path);
  if (isNamedSo) return countBranches(text) < 4 && !WRITES_DATA.test(text);
  const statements = withoutComments(text).replace(
    /^(?:import|from|export (?:type )?[*{])[^;\n]*(?:\n[ }][^;\n]*)*;?/gm,
    "",
  );
  const isOnlyTypes =
    /\.tsx?$/.test(path) && !/\b(?:function|class|const|let|var|default)\b|^\w[\w.]*\(/m.test(statements);
  return statements.trim() === "" || isOnlyTypes;
}

function findWord(words: string[], topic: keyof typeof WORDS): string | undefined {
  const known = WORDS[topic].split(" ");
  return words.findLast((word) => known.includes(word) || known.includes(word.replace(/s$/, "").replace(/ie$/, "y")));
}

/** Words that mean something else in a file about parsing or about git. */
const OTHER_MEANINGS: [word: RegExp, context: RegExp][] = [
  [/^tokens?$/, /\b(?:lexer|tokeni[sz]|markdown|syntax|paragraph|palette)/i],
  [/^(?:checkout|repository|repositories)$/, /\b(?:git|worktree)\b/i],
];

function findRisks(file: SourceFile, pathWords: string[]): string[] {
  const meansSomethingElse = (word: string): boolean =>
    OTHER_MEANINGS.some(([pattern, context]) => pattern.test(word) && context.test(`${file.path} ${file.text}`));
  const words = pathWords.filter((word) => !meansSomethingElse(word));
  const imports = importsOf(file).filter((name) => !name.startsWith("."));
  const named = (["security", "money", "data changes"] as const).flatMap((topic) => {
    const word = findWord(words, topic);
    return word ? `${topic}: "${word}" in its path` : [];
  });
  const imported = Object.entries(SENSITIVE_IMPORTS).flatMap(([topic, pattern]) => {
    const name = imports.find((each) => pattern.test(each));
    return name ? `${topic}: imports ${name}` : [];
  });
  const write = WRITES_DATA.exec(withoutComments(file.text))?.[0].replace(/^\.|\($/g, "");
  return [...named, ...imported, ...(write ? [`data changes: ${write}`] : [])];
}

export function rankFile(file: SourceFile): Ranking {
  const { path, text } = file;
  const words = wordsOfPath(path);
  const isMarkup = /\.(?:[jt]sx|vue|svelte)$/.test(path);
  // A login button only shows something, so in markup a name is no risk.
  const risks = findRisks(file, isMarkup ? [] : words);
  const talksTo = servicesUsedBy(file).map(({ name }) => `talks to ${name}`);
  const crossings = SERVES_REQUESTS.test(text) ? ["serves requests", ...talksTo] : talksTo;
  if (risks.length > 0) {
    const needsOthers = crossings.length > 0 || risks.some((risk) => risk.startsWith("data"));
    const logicLevel = needsOthers ? "integration" : "unit";
    return { rank: "critical", level: isMarkup ? "component" : logicLevel, reasons: [...risks, ...crossings] };
  }
  if (isMarkup) return { rank: "interface", level: "component", reasons: ["interface: it renders markup"] };

  // The word nearest to the file's name says the most: `api/utils/dates.ts` is a helper.
  const named = (["business rules", "boundary", "interface", "helper"] as const)
    .map((rank) => ({ rank, word: findWord(words, rank) ?? "" }))
    .filter(({ rank, word }) => word !== "" && (rank !== "interface" || /\.(?:[cm]?[jt]s|dart|swift)$/.test(path)))
    .sort((a, b) => words.lastIndexOf(b.word) - words.lastIndexOf(a.word))[0];
  if (crossings.length > 0 && named?.rank !== "business rules") {
    return { rank: "boundary", level: "integration", reasons: crossings.map((each) => `boundary: ${each}`) };
  }
  if (!named) return { rank: "business rules", level: "unit", reasons: ["business rules: logic of no other kind"] };
  const levels = { "business rules": "unit", boundary: "integration", interface: "component", helper: "unit" } as const;
  return {
    rank: named.rank,
    level: levels[named.rank],
    reasons: [`${named.rank}: "${named.word}" in its path`, ...crossings],
  };
}
