import { unique } from "../../../base/lib/collections.js";
import { coverageOf } from "../../../base/project/covers.js";
import type { Routing } from "../../../base/project/plan.js";
import type { NamedProject } from "./projects.js";

export interface Work {
  title: string;
  /** Paths that it mentions count as files. */
  text?: string;
  files?: string[];
}

// In tenths, since as fractions 0.2 + 0.2 + 0.3 need not come to 0.7.
const POINTS = { name: 5, keyword: 2, filePattern: 3 };
const CHOOSE_ABOVE = 7;
const SUGGEST_ABOVE = 4;

/** In Chinese and Japanese each character counts as a word. `C++` and `C#` are not `C`. */
const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}\p{N}]){1,200}(?:\+\+|#(?!\d))?/gu;

/** A space on each side of each word, so that `includes` finds whole words only. */
const wordsOf = (text: string): string => ` ${(text.normalize("NFC").toLowerCase().match(WORD) ?? []).join(" ")} `;

const hasPhrase = (words: string, phrase: string): boolean =>
  wordsOf(phrase).trim() !== "" && words.includes(wordsOf(phrase));

const pathsIn = (text: string): string[] =>
  text
    .split(/[\s`'"()<>[\],;:!?]+/)
    .filter((word) => word.length < 500 && /\w\/|\w\.\w/.test(word))
    .map((word) => word.replace(/^\.\/|^\*\*(?=\w)|\.$/g, ""));

function fileReasons({ filePatterns, path }: NamedProject, files: string[]): string[] {
  return coverageOf(unique(path ? [...filePatterns, path] : filePatterns)).globs.flatMap(({ text, matches }) => {
    // As in .gitignore, a pattern without a folder holds in every folder.
    const file = files.find(
      (each) => matches(each) || (/^\*[^/]*$/.test(text) && matches(each.split("/").at(-1) ?? "")),
    );
    return file === undefined ? [] : `${file} matches ${text}`;
  });
}

/** Which project a piece of work belongs to, and why. */
export function route(projects: NamedProject[], work: Work): Routing {
  const verdict = scoreProjects(projects, work);
  return { ...verdict, explanation: explain(verdict) };
}

type Scores = Omit<Routing, "explanation">;

function scoreProjects(projects: NamedProject[], { title, text = "", files = [] }: Work): Scores {
  const inTitle = wordsOf(title);
  const inAll = `${inTitle}|${wordsOf(text)}`;
  const paths = unique([...files, ...pathsIn(`${title} ${text}`)]);
  const scored = projects
    .map((project) => {
      const name = [project.name, project.id].find((each) => hasPhrase(inTitle, each));
      const keywords = [...new Map(project.keywords.map((each) => [wordsOf(each), each])).values()];
      const hits = [
        ...(name === undefined ? [] : [{ points: POINTS.name, why: `"${name}" is in the title` }]),
        ...keywords
          .filter((each) => hasPhrase(inAll, each))
          .map((each) => ({ points: POINTS.keyword, why: `keyword "${each}"` })),
        ...fileReasons(project, paths).map((why) => ({ points: POINTS.filePattern, why })),
      ];
      const reasons = hits.map(({ points, why }) => `${why} (${points / 10})`);
      return { project: project.id, points: hits.reduce((sum, { points }) => sum + points, 0), reasons };
    })
    .filter(({ points }) => points > 0)
    .sort((a, b) => b.points - a.points);
  const candidates = scored.map(({ project, points, reasons }) => ({ project, score: points / 10, reasons }));
  const [best, second] = scored;
  if (!best || best.points <= SUGGEST_ABOVE) return { outcome: "none", project: null, candidates };
  if (best.points === second?.points) return { outcome: "suggested", project: null, candidates };
  return { outcome: best.points > CHOOSE_ABOVE ? "chosen" : "suggested", project: best.project, candidates };
}

function explain({ outcome, project, candidates }: Scores): string[] {
  if (candidates.length === 0) return ["No project's name, keywords or file patterns match."];
  const tied = candidates.filter(({ score }) => score === candidates[0]?.score).map((each) => each.project);
  const verdict = {
    chosen: `It belongs to ${project}.`,
    suggested: project
      ? `It may belong to ${project}.`
      : `It may belong to ${tied.join(" or ")}, which score the same.`,
    none: `No project scores above ${SUGGEST_ABOVE / 10}.`,
  }[outcome];
  return [verdict, ...candidates.map((each) => `  ${each.project} scores ${each.score}: ${each.reasons.join(", ")}`)];
}
