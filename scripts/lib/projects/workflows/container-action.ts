// A Docker action whose entry point is a shell script does what a composite action with that one step would.
import { posix } from "node:path";
import { listAt, recordAt, textAt } from "../../core/files/data.ts";
import { quoted } from "../shell/arguments.ts";
import type { Disk } from "../shell/disk.ts";
import { expression } from "./expressions.ts";

/** `folder` is the action's, and absolute. Gives none where the entry point is anything else. */
export function stepsOfContainer(action: unknown, folder: string, disk: Disk): unknown[] {
  const runs = recordAt(action, "runs");
  if (runs.using !== "docker") return [];
  const dockerfile = disk.read(posix.join(folder, "Dockerfile")) ?? "";
  const entryPoint = textAt(runs, "entrypoint") ?? /^ENTRYPOINT .*?([\w.-]+\.sh)\b/m.exec(dockerfile)?.[1];
  const script = entryPoint && posix.join(folder, posix.basename(entryPoint));
  if (!script || disk.read(script) === undefined) return [];

  const inputs = Object.keys(recordAt(action, "inputs")).map((name) => [
    `INPUT_${name.toUpperCase()}`,
    expression(`inputs['${name}']`),
  ]);
  // As variables, so that the shell does not read what they come to.
  const args = listAt(runs, "args").map((value, at) => [`ARGUMENT_${at}`, value] as const);
  const words = ["bash", quoted(script), ...args.map(([name]) => `"$${name}"`)];
  return [{ run: words.join(" "), env: { ...Object.fromEntries([...inputs, ...args]), ...recordAt(runs, "env") } }];
}
