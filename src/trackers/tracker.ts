import type { Finding } from "../base/lib/findings.js";

export type Provider = "github" | "jira" | "ado";

export type Environment = Record<string, string | undefined>;

/** An entry of `sync.profiles`. It never holds a token or a host. */
export interface Profile {
  name: string;
  provider: Provider;
  config: Record<string, unknown>;
}

/** How far along an item is. A service with fewer states reports the nearest that it has. */
export type State = "todo" | "doing" | "done" | "dropped";

/** A criterion or task in an item's checklist. */
export interface Box {
  /** Its ID within the increment, by which it is known again. */
  key: string;
  text: string;
  ticked: boolean;
}

/** The part of an item's body that we write. All of it is plain text, which an adapter escapes for its service. */
export interface Region {
  /** Paragraphs, parted by blank lines. */
  description: string;
  boxes: Box[];
}

/** An item as the service holds it. */
export interface Item {
  /** What the service finds it by for good, even after a move. */
  id: string;
  /** What people call it, such as `#12` or `SHOP-7`. */
  name: string;
  url: string;
  title: string;
  state: State;
  /** Absent if the item has no marked region. */
  region?: Region;
  /** What people wrote outside the region, as plain text. */
  text: string;
  /** The marker that it was created with, if it is one of ours. */
  marker?: string;
  /** Its project or area, as `destinationOf` writes one. */
  location?: string;
  /** Whether it is an epic or a feature, in a service that has `childrenOf`. */
  holdsStories?: boolean;
}

/** The names by which a service with several projects, areas or teams in one place chooses among them. */
export interface Route {
  project?: string;
  board?: string;
  team?: string;
  /** The project need not match a name there: it has chosen the profile, or it is the only one. */
  isProjectOptional?: boolean;
  /** Boards or teams choose the areas of this work, so the project need not match one. */
  usesBoards?: boolean;
}

export interface Draft extends Route {
  /** Lower-case letters, digits and hyphens. It travels in the create itself, so that a lost reply loses nothing. */
  marker: string;
  /** A feature stands between an increment and its stories, in a project other than the increment's own. */
  level: "increment" | "feature" | "story";
  title: string;
  region: Region;
}

export interface Changes {
  title?: string;
  state?: State;
  region?: Region;
}

/** One service. Failures are thrown as `SpecwardenError`s that exit 1. Nothing here deletes. */
export interface Tracker {
  /** Tells this repository or project from any other, such as `github:acme/shop`. */
  place: string;
  /** Trackers with the same site can attach their items to each other's. */
  site: string;
  /** The state that an item would show after being given this one. */
  nearest(state: State): State;
  /** Who the token belongs to. It throws if the sign-in fails. */
  signIn(): Promise<string>;
  /** What is missing there for new items: a repository, project, area, team or permission. */
  verify(routes: Route[]): Promise<Finding[]>;
  /** Where the service puts a project's items, if it parts them: a story that lies elsewhere gets a feature. */
  homeOf?(project: string | undefined): string;
  /** Only where the profile has names choose a project, area or team: why these choose none. It sends nothing. */
  checkRoute?(route: Route): Finding | undefined;
  /** The project or area in which an item would be created. */
  destinationOf?(route: Route): Promise<string>;
  /** By ID or name, never through a search. Undefined if it is deleted or hidden. */
  read(id: string): Promise<Item | undefined>;
  /**
   * The item that was created with this marker. Searches lag, so finding none proves nothing.
   * `earliest` gives a time before which it cannot have been created, for a service that has to list its items.
   */
  find(marker: string, earliest?: () => Promise<Date | undefined>): Promise<Item | undefined>;
  /** Sends exactly one create, in the first state, and throws `LostReply` if it cannot tell what came of it. */
  create(draft: Draft): Promise<Item>;
  /** Makes an item the child of another, or links the two where it cannot. It is safe to repeat. */
  attach(child: Item, parent: Item): Promise<void>;
  /** Gives an item a link to a child on another site. It is safe to repeat. */
  linkOut(parent: Item, child: Item): Promise<void>;
  /** The open stories below an item, in a service where an import brings them along. */
  childrenOf?(item: Item): Promise<Item[]>;
  /**
   * Reads the item again, and writes only these changes, keeping what people wrote around the region. It returns the
   * item as it then reads, or undefined, with nothing written, if its title, state or region is no longer `seen`'s.
   */
  update(seen: Item, changes: Changes): Promise<Item | undefined>;
  /** The open items that have a label or match a query in the service's own language, to the last page. */
  search(filter: { label?: string; query?: string }): Promise<Item[]>;
}
