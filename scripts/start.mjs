// `npm start [-- COMMAND …]`: the command line, or the demo when no command is given.
await import("./setup.mjs");

// npm runs scripts in the project's root, but paths are meant from where the user stands.
process.chdir(process.env.INIT_CWD ?? ".");
if (process.argv.length === 2) process.argv.push("demo", "--serve", "--profile", "scalp");
await import(new URL("../dist/bin/phasewatch.js", import.meta.url).href);
