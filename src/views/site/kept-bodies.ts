import type { Project } from "../../model/project.js";
import type { Draft } from "./draft.js";
import type { Linking } from "./links.js";
import type { Drafted, Place, Places } from "./places.js";
import { renderBody } from "./render.js";

type Body = Awaited<ReturnType<typeof renderBody>>;

export interface KeptBody extends Pick<Linking, "findings"> {
  draft: Draft;
  file: string;
  body: Body;
  /** The paths of the pages that it links to. */
  linked: string[];
  /** For each question that rendering asked, whether the answer is still the same. */
  checks: ((places: Places) => boolean)[];
  /** It looked for an image or for code, which may come and go unnoticed. */
  readsFiles: boolean;
}

/** Holds no page, which would keep a whole earlier build alive. */
function sameAs(place: Place | undefined, withAnchors: boolean): (now: Place | undefined) => boolean {
  const [{ path, file, form, draft }, anchor] = [place?.page ?? ({} as Partial<Drafted>), place?.anchor];
  return (now) =>
    now?.page.path === path &&
    now?.anchor === anchor &&
    (!withAnchors || (now?.page.draft === draft && now?.page.file === file && now?.page.form === form));
}

function checkOf(
  ask: "ofFile" | "ofId",
  first: string,
  second: string,
  isSame: (now: Place | undefined) => boolean,
): (places: Places) => boolean {
  return (places) => isSame(places[ask](first, second));
}

export const stillHolds = (kept: KeptBody, page: Drafted, places: Places): boolean =>
  !kept.readsFiles && kept.draft === page.draft && kept.file === page.file && kept.checks.every((each) => each(places));

/** Renders a page's body, and notes what that depended on. */
export async function keptBody(linking: Omit<Linking, "findings" | "linked">): Promise<KeptBody> {
  const { project, places, page } = linking;
  const checks = new Map<string, KeptBody["checks"][number]>();
  let readsFiles = false;
  const noting: Places = {
    ...places,
    ofFile(path, label) {
      const place = places.ofFile(path, label);
      checks.set(`${path}\n${label}`, checkOf("ofFile", path, label, sameAs(place, true)));
      return place;
    },
    ofId(id, from) {
      const place = places.ofId(id, from);
      checks.set(`#${id}`, checkOf("ofId", id, from, sameAs(place, false)));
      return place;
    },
  };
  const touched = (): Project => {
    readsFiles = true;
    return project;
  };
  const watched: Project = {
    ...project,
    ignores: (path) => touched().ignores(path),
    files: { list: (folder) => touched().files.list(folder), read: (path) => touched().files.read(path) },
  };
  const [findings, linked]: [Linking["findings"], Linking["linked"]] = [[], new Set()];
  const body = await renderBody({ ...linking, project: watched, places: noting, findings, linked });
  const { draft, file } = page;
  const paths = [...linked].map(({ path }) => path);
  return { draft, file, body, findings, linked: paths, checks: [...checks.values()], readsFiles };
}
