import fc from "fast-check";

// Tests may run inside a git hook or on a machine with its own git settings; neither may reach the fixtures.
for (const name of Object.keys(process.env)) if (name.startsWith("GIT_")) delete process.env[name];
process.env.GIT_CONFIG_NOSYSTEM = "1";
process.env.GIT_CONFIG_GLOBAL = "/dev/null";
if (process.env.REF_FORMAT) process.env.GIT_DEFAULT_REF_FORMAT = process.env.REF_FORMAT;

fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_260_301) });
