import type { Command } from "commander";
import { plural } from "../../base/lib/findings.js";
import type { Hook } from "../../base/project/config/lifecycle-schema.js";
import { currentProject } from "../../base/project/current.js";
import type { Plugin } from "../../base/project/plugins/manifest.js";
import { pluginsOf } from "../../base/project/plugins/plugins.js";
import { addPlugin, type PluginArgument, removePlugin } from "../../setup/plugins.js";
import { type Call, respond } from "../command.js";
import type { Reply } from "../output.js";
import { bold, dim, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

export function define(command: Command): void {
  command.addHelpText("after", "\nExample:\n  sw plugin add ./tools/house-rules --dry-run\n  sw plugin list");

  respond<DryRunOption, [string]>(
    addDryRun(
      command.command("add <plugin>").description("Use a folder or an installed package, and show what it runs"),
    ),
    ["sw plugin add ./tools/house-rules", "sw plugin add @example/house-rules --dry-run"],
    (call, typed) =>
      act(
        call,
        (project) => addPlugin(project, named(call, typed)),
        ({ result: plugin, edits }) => ({
          data: { plugin: dataOf(plugin.source, plugin) },
          text: [
            tick(edits.length > 0 ? `Added ${plugin.source}` : `${plugin.source} is in use already`),
            ...contents(plugin),
            ...(plugin.skills.size > 0 ? ["Install its skills for your agents:  sw update"] : []),
          ],
          preview: [bold(plugin.source), ...contents(plugin)],
        }),
      ),
  );

  respond(
    command.command("list").description("List the plugins, with all that they add and would run"),
    ["sw plugin list"],
    list,
  );

  respond<DryRunOption, [string]>(
    addDryRun(command.command("remove <plugin>").description("Stop using a plugin; its files stay")),
    ["sw plugin remove ./tools/house-rules"],
    (call, typed) =>
      act(
        call,
        (project) => removePlugin(project, named(call, typed)),
        ({ result }) => ({ data: { removed: result }, text: [tick(`Removed ${result} from the configuration`)] }),
      ),
  );
}

const named = ({ repo }: Call<DryRunOption>, typed: string): PluginArgument => ({
  typed,
  root: repo.root,
  cwd: process.cwd(),
});

async function list({ repo }: Call<unknown>): Promise<Reply> {
  const project = await currentProject(repo);
  const { plugins, problems } = await pluginsOf(project);
  const { lifecycle } = project.config;
  const all = project.config.plugins.map((source) => ({
    source,
    plugin: plugins.find((each) => each.source === source),
  }));
  const text = [
    ...all.flatMap(({ source, plugin }) => [bold(source), ...(plugin ? contents(plugin) : ["  Cannot be used."])]),
    ...(all.length === 0 ? ["No plugins. Add one:  sw plugin add FOLDER-OR-PACKAGE"] : []),
    ...(lifecycle.length > 0 ? [bold("The configuration itself"), ...lifecycle.map(hookLine)] : []),
  ];
  return {
    data: { plugins: all.map(({ source, plugin }) => dataOf(source, plugin)), lifecycle },
    findings: problems,
    text,
  };
}

const dataOf = (source: string, plugin: Plugin | undefined): object => ({
  source,
  usable: plugin !== undefined,
  description: plugin?.description ?? null,
  templates: [...(plugin?.templates.keys() ?? [])],
  domains: [...(plugin?.domains.keys() ?? [])],
  skills: [...(plugin?.skills.keys() ?? [])],
  lifecycle: plugin?.hooks ?? [],
});

/** Control characters are spelled out, so that no part of a command can hide or pass for another line. */
const visible = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cf}]/gu, (each) => (each === "\n" ? "\\n" : `\\u{${each.codePointAt(0)?.toString(16)}}`));

const hookLine = ({ name, command, timeout }: Hook): string =>
  `  Runs ${name}${dim(` (up to ${plural(timeout, "second")})`)}:  ${visible(command)}`;

function contents({ description, templates, domains, skills, hooks }: Plugin): string[] {
  const kinds = Object.entries({ Templates: templates, Domains: domains, Skills: skills });
  return [
    ...(description ? [dim(`  ${visible(description)}`)] : []),
    ...kinds.flatMap(([kind, given]) => (given.size > 0 ? `  ${kind}: ${visible([...given.keys()].join(", "))}` : [])),
    ...(hooks.length > 0 ? hooks.map(hookLine) : ["  Runs nothing."]),
  ];
}
