// What run.sh starts: launch.ts <the caller's folder> <script> [args]
import { UsageError } from "../messages/errors.ts";
import { columns, didYouMean } from "../messages/words.ts";
import { loadScript, scriptNames } from "./registry.ts";
import { exitWith, runScript } from "./script.ts";

const [folder = ".", name = "--help", ...args] = Bun.argv.slice(2);

async function overview(): Promise<string> {
  const scripts = await Promise.all(scriptNames().map(loadScript));
  return [
    "Usage: slipway <script> [command] [flags]",
    `Scripts:\n${columns(scripts.map((script) => [script.name, script.description]))}`,
    "For a script's flags: slipway <script> --help",
  ].join("\n\n");
}

await exitWith(async () => {
  process.chdir(folder);
  const names = scriptNames();
  if (names.includes(name)) return runScript(await loadScript(name), args);
  if (name === "--version") console.log((await import("../../../../package.json")).version);
  else if (["--help", "-h", "help"].includes(name)) console.log(await overview());
  else
    throw new UsageError(`There is no script ${name}.${didYouMean(name, names)} The scripts are ${names.join(", ")}.`);
  return 0;
});
