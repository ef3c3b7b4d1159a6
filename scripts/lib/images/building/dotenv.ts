import { lstatSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { onExit } from "../../core/system/cleanup.ts";

/** Puts a .env into the context until the script ends. A runner's checkout can lose its own; a laptop's may hold the only copy. */
export function lendDotenv(context: string, variables: Record<string, string>): void {
  const file = join(context, ".env");
  if (lstatSync(file, { throwIfNoEntry: false })) {
    if (!process.env.GITHUB_ACTIONS) throw new UsageError("dotenv would replace this file. Move it away.", { file });
    rmSync(file);
  }
  onExit(() => rmSync(file, { force: true }));
  const lines = Object.entries(variables).map(([name, value]) => `${name}=${value}\n`);
  writeFileSync(file, lines.join(""), { flag: "wx" });
}
