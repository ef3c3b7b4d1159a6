import { existsSync } from "node:fs";
import { UsageError } from "../messages/errors.ts";
import { columns, didYouMean } from "../messages/words.ts";
import { loadScript, scriptNames } from "./registry.ts";
import { runScript } from "./script.ts";

async function overview(): Promise<string> {
  const scripts = await Promise.all(scriptNames().map(loadScript));
  return [
    "Usage: slipway <script> [command] [flags]",
    `Scripts:\n${columns(scripts.map((script) => [script.name, script.description]))}`,
    "For a script's flags: slipway <script> --help",
  ].join("\n\n");
}

export async function dispatch(name: string, args: string[]): Promise<number> {
  const names = scriptNames();
  // One that the source has and the cache has lost fails to load, which heals it.
  if (names.includes(name) || (/^[a-z-]+$/.test(name) && existsSync(`${process.env.SLIPWAY_HOME}/scripts/${name}.ts`)))
    return runScript(await loadScript(name), args);
  if (name === "--version") console.log((await import("../../../../package.json")).version);
  else if (["--help", "-h", "help"].includes(name)) console.log(await overview());
  else
    throw new UsageError(`There is no script ${name}.${didYouMean(name, names)} The scripts are ${names.join(", ")}.`);
  return 0;
}
