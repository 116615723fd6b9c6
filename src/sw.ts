#!/usr/bin/env node
async function run(args: string[]): Promise<number> {
  // What runs most often takes a short way, and does not pay for loading the argument parser.
  const agentHook = args[0] === "hook" && /^\w+-(?:edit|start)$/.exec(args[1] ?? "")?.[0];
  if (agentHook) return (await import("./cli/agent-hooks.js")).runAgentHook(agentHook);
  if (args[0] === "hook") return (await import("./cli/hook.js")).runHook(args.slice(1));
  const isPlainStatus = args[0] === "status" && args.slice(1).every((word) => word === "--json");
  if (isPlainStatus) return (await import("./cli/commands/status.js")).runStatus(args.length > 1);
  if (args[0] === "__complete") return (await import("./cli/completion/complete.js")).runCompletion(args.slice(1));
  return (await import("./cli/main.js")).main(args);
}

// A hook that never settles must not pass for a success.
process.exitCode = 1;
void run(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
