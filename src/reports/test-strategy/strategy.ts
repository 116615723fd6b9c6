import { compareText } from "../../base/lib/collections.js";
import { plural } from "../../base/lib/findings.js";
import { HOME } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { holdsTests, type Level, levelOfTest } from "../../work/test-plan/levels.js";
import { isTestFile, mayHoldTests, testsIn } from "../../work/test-plan/names.js";
import { mixOf, type Share, stackOf, type TestPlan } from "../../work/test-plan/report.js";
import { withoutSkippedTests } from "../../work/test-plan/skipped.js";
import { detectTestTools } from "../../work/test-plan/tools.js";
import { languageOf, type SourceFile } from "./imports.js";
import { countBranches, isGlue, isOutsideProduct, RANKS, type Ranking, rankFile } from "./rank.js";
import { findServices, type Service } from "./services.js";
import { findTestedFiles } from "./tested.js";

/** A source file that no test reaches. */
export interface Target extends Ranking {
  path: string;
  /** 1 is the most urgent, and 5 the least. */
  priority: number;
  commits: number;
}

export interface Strategy {
  stack: TestPlan["stack"] & { tools: string[] };
  ratios: Share[];
  /** Whether the slow levels have more test files than the quick ones. */
  upsideDown: boolean;
  /** How many source files are worth a test, tested or not. */
  sources: number;
  targets: Target[];
  services: Service[];
  /** The paths of the first few targets. */
  start: string[];
}

interface Survey {
  /** The files that the team wrote. */
  paths: string[];
  /** Undefined for a file that is binary or generated. */
  read(path: string): string | undefined;
  /** How many recent commits changed each file. */
  commits: Map<string, number>;
  kind?: string;
}

const TO_START_WITH = 5;

const RUNS_A_TEST = /\b(?:it|test|describe|specify|scenario)\b|\btest_|\bTest|\[(?:Fact|Theory)/;

/** A file whose tests are all skipped or pending tests nothing. */
function isAllSkipped({ text }: SourceFile): boolean {
  const rest = withoutSkippedTests(text);
  return (
    rest !== text &&
    !RUNS_A_TEST.test(rest.replace(/^\s*(?:import|from|using|use|package|require|describe|(?:\w+ )*class)\b.*/gm, ""))
  );
}

function toTarget(file: SourceFile, commits: number): Target {
  const { rank, level, reasons } = rankFile(file);
  const history = commits > 1 ? [`changed in ${plural(commits, "commit")}`] : [];
  return {
    path: file.path,
    level,
    priority: RANKS.indexOf(rank) + 1,
    rank,
    reasons: [...reasons, ...history],
    commits,
  };
}

export async function planStrategy(project: Project, { paths, read, commits, kind }: Survey): Promise<Strategy> {
  const files = paths
    .filter((path) => !isWithin(HOME, path) && (languageOf(path) || mayHoldTests(path)))
    .flatMap((path): SourceFile | [] => {
      const text = read(path);
      return text === undefined ? [] : { path, text };
    });
  const tests = files.filter(({ path, text }) => testsIn(path, text) !== undefined && holdsTests(path, text));
  const running = tests.filter((file) => !isAllSkipped(file));
  const code = files.filter(({ path }) => !isTestFile(path));
  const sources = code.filter((file) => !isGlue(file));
  // A Rust file may hold its own tests.
  const tested = new Set([
    ...running,
    ...findTestedFiles(
      code,
      running.filter(({ path }) => isTestFile(path)),
    ),
  ]);

  const targets = sources
    .filter((file) => !tested.has(file))
    .map((file) => ({ target: toTarget(file, commits.get(file.path) ?? 0), branches: countBranches(file.text) }))
    .sort(
      (a, b) =>
        a.target.priority - b.target.priority ||
        b.target.commits - a.target.commits ||
        b.branches - a.branches ||
        compareText(a.target.path, b.target.path),
    )
    .map(({ target }) => target);

  const stack = await stackOf(project, kind);
  const tools = await detectTestTools(
    project,
    paths,
    tests.map(({ path }) => path),
  );
  const ratios = mixOf(
    { levels: new Map(running.map(({ path, text }) => [path, levelOfTest(path, text)])) },
    stack.kind,
  );
  const countOf = (...levels: Level[]): number =>
    ratios.filter(({ level }) => levels.includes(level)).reduce((sum, { files }) => sum + files, 0);
  return {
    stack: { ...stack, tools: tools.map(({ name }) => name) },
    ratios,
    upsideDown: countOf("integration", "end-to-end") > countOf("unit", "component"),
    sources: sources.length,
    targets,
    services: findServices(code.filter(({ path }) => !isOutsideProduct(path))),
    start: targets.slice(0, TO_START_WITH).map(({ path }) => path),
  };
}
