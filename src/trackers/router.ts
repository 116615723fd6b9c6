import { unique } from "../base/lib/collections.js";
import { error, type Finding, SpecwardenError } from "../base/lib/findings.js";
import type { Project } from "../base/project/project.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import { findProjectByName, projectsOf, suggestChoices } from "../documents/increments/projects/projects.js";
import { connect } from "./connect.js";
import { holds, type Links, storedPlaces } from "./links.js";
import { primaryProject } from "./local/projects.js";
import { ownProfile, pinnedProfile, profileFor, profilesOf } from "./profiles.js";
import type { Environment, Profile, Tracker } from "./tracker.js";
import type { Timing } from "./transport/transport.js";

/** A tracker with its profile. Without one, the links that SpecWeave left cannot be told from another place's. */
export interface Remote {
  tracker: Tracker;
  profile?: Profile;
}

/** Chooses among the trackers of all the profiles. It sends nothing. */
export class Router {
  readonly #project: Project;
  /** The profile that `--profile` names. */
  readonly #asked: string | undefined;
  /** A profile that cannot be opened, as for want of a token, fails only the work that needs it. */
  readonly #remotes = new Map<string, Remote | SpecwardenError>();

  private constructor(project: Project, asked: string | undefined) {
    this.#project = project;
    this.#asked = asked;
  }

  static async open(project: Project, asked: string | undefined, env: Environment, timing?: Timing): Promise<Router> {
    const router = new Router(project, asked);
    for (const profile of profilesOf(project)) {
      try {
        const tracker = await connect(profile, env, timing);
        router.#remotes.set(profile.name, { tracker, profile });
      } catch (cause) {
        if (!(cause instanceof SpecwardenError)) throw cause;
        router.#remotes.set(profile.name, cause);
      }
    }
    return router;
  }

  canOpen({ name }: Profile): boolean {
    return !(this.#remotes.get(name) instanceof SpecwardenError);
  }

  remoteOf({ name }: Profile): Remote {
    const remote = this.#remotes.get(name) as Remote | SpecwardenError;
    if (remote instanceof SpecwardenError) throw remote;
    return remote;
  }

  /** The profile of an increment. Unless the increment was named, `--profile` does not take it from its own. */
  async profileOf(increment: LoadedIncrement, isNamed: boolean): Promise<Profile | undefined> {
    const placed = { metadata: increment.metadata, project: primaryProject(this.#project, increment) };
    const own = isNamed ? undefined : ownProfile(this.#project, placed);
    const wanted = own ?? profileFor(this.#project, placed, this.#asked);
    try {
      const [linked] = this.remotesWith(await storedPlaces(this.#project, increment), "", wanted);
      return linked?.profile ?? wanted;
    } catch (cause) {
      // The increment's own sync meets the same fault, and reports it without stopping the others.
      if (cause instanceof SpecwardenError) return wanted;
      throw cause;
    }
  }

  /** Where an increment would go today, if that is not `home`, where it is linked. */
  rerouted(increment: LoadedIncrement, home: Remote): Profile | undefined {
    const placed = { metadata: increment.metadata, project: primaryProject(this.#project, increment) };
    const wanted = this.#asked === undefined ? profileFor(this.#project, placed) : undefined;
    return wanted?.name === home.profile?.name ? undefined : wanted;
  }

  /**
   * The trackers in which a part is linked, if `wanted` is not among them. None under `--profile`, which is how to put
   * work in a second tracker on purpose.
   */
  remotesWith(stored: Map<string, Links>, key: string, wanted: Profile | undefined): Remote[] {
    const places = [...stored].filter(([, links]) => holds(links, key)).map(([place]) => place);
    if (this.#asked !== undefined || places.length === 0) return [];
    // A profile that cannot be opened may be the one that has the item, and a new item would then be a copy.
    const candidates = profilesOf(this.#project).filter(({ provider }) =>
      places.some((place) => place.startsWith(`${provider}:`)),
    );
    const isLinked = ({ tracker }: Remote): boolean => places.includes(tracker.place);
    if (wanted && candidates.some(({ name }) => name === wanted.name) && isLinked(this.remoteOf(wanted))) return [];
    return candidates.map((profile) => this.remoteOf(profile)).filter(isLinked);
  }

  /** The tracker for the work of a project, or why there is none. `names` are all that the increment's stories use. */
  remoteFor(increment: LoadedIncrement, name: string, names: string[], home: Remote): Remote | Finding {
    const project = this.#project;
    const hasProfile = (each: string): boolean => ownProfile(project, { project: each }) !== undefined;
    const ids = projectsOf(project).map(({ id }) => id);
    // Where no project has a profile of its own, a name has no say in the choice of a tracker.
    if (![...names, ...ids].some(hasProfile)) return home;

    const own = ownProfile(project, { project: name });
    const isKnown = findProjectByName(projectsOf(project), name) !== undefined;
    if (!own && !isKnown && !home.tracker.checkRoute) {
      const known = ids.length > 0 ? ids : profilesOf(project).map((profile) => profile.name);
      const fix = suggestChoices(name, unique(known), "projects");
      return error("tracker-route", `"${name}" is not a project, so its work has no tracker.`, { fix });
    }
    const isHomeChosen = this.#asked !== undefined || pinnedProfile(project, increment.metadata) !== undefined;
    if (name === primaryProject(project, increment) || (!own && (isHomeChosen || !isKnown))) return home;
    const profile = own ?? profileFor(project);
    if (profile) return this.#sameOrOther(this.remoteOf(profile), home);
    const fix = `Give ${name} a profile, or set sync.activeProfile for the projects that have none.`;
    return error("tracker-route", `The project ${name} has no tracker.`, { fix });
  }

  /** Two profiles may name one repository. Their tracker is then shared, unless each places its items its own way. */
  #sameOrOther(remote: Remote, home: Remote): Remote {
    return remote.tracker.place === home.tracker.place && !remote.tracker.checkRoute ? home : remote;
  }
}
