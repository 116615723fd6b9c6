import { isRecord } from "../collections.js";
import type { Directive } from "./rst.js";

const isText = (value: unknown): value is string => typeof value === "string";

/** The needs of a built needs.json's current version, as the directives that they came from. Undefined if it is none. */
export function readBuiltNeeds(json: unknown): Directive[] | undefined {
  if (!isRecord(json) || !isRecord(json.versions)) return undefined;
  const version = json.versions[String(json.current_version)] ?? Object.values(json.versions).at(-1);
  if (!isRecord(version) || !isRecord(version.needs)) return undefined;
  return Object.entries(version.needs).flatMap(([id, need]) => {
    if (!isRecord(need) || !isText(need.type)) return [];
    const options = Object.entries({ id, ...need }).map(([name, value]) => ({
      name,
      value: [value].flat().filter(isText).join(", "),
      at: 0,
      end: 0,
    }));
    const [title = "", content] = [need.title, need.content || need.description].map((each) =>
      isText(each) ? each : "",
    );
    return { name: need.type.toLowerCase(), title, at: 0, optionsEnd: 0, options, body: content ? [content] : [] };
  });
}
