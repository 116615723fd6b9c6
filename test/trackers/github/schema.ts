import { readFileSync } from "node:fs";
import { reference } from "../references/index.mjs";

/** OpenAPI's `nullable` is not JSON Schema. */
function plain(schema) {
  if (Array.isArray(schema)) return schema.map(plain);
  if (typeof schema !== "object" || schema === null) return schema;
  const { nullable, ...rest } = schema;
  const own = Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, plain(value)]));
  return nullable ? { anyOf: [own, { type: "null" }] } : own;
}

let writes: { method: string; path: RegExp; check }[] | undefined;

function load() {
  const file = reference.resolve("@octokit/openapi/generated/api.github.com.json");
  const { paths } = JSON.parse(readFileSync(file, "utf8"));
  const ajv = new (reference("ajv"))({ strict: false, validateFormats: false });
  return [
    ["POST", "/repos/{owner}/{repo}/issues"],
    ["PATCH", "/repos/{owner}/{repo}/issues/{issue_number}"],
    ["POST", "/repos/{owner}/{repo}/issues/{issue_number}/sub_issues"],
  ].map(([method, path]) => {
    const { schema } = paths[path][method.toLowerCase()].requestBody.content["application/json"];
    const check = ajv.compile(plain({ ...schema, additionalProperties: false }));
    return { method, path: new RegExp(`^${path.replace(/\{\w+\}/g, "[^/]+")}$`), check };
  });
}

/** What GitHub's OpenAPI description, or a size limit that it leaves out, has against a write. */
export function faultOf(method, path, body) {
  writes ??= load();
  const check = writes.find((write) => write.method === method && write.path.test(path))?.check;
  if (!check) return `${method} ${path} is not a write that the adapter should send`;
  if (!check(body)) return JSON.stringify(check.errors);
  if (body.title?.length > 256) return "title is too long";
  return body.body?.length > 65_536 ? "body is too long" : undefined;
}
