// npm run bench [subject…]: every figure beside its target. Exit 1 when one is missed.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { columns } from "../../scripts/lib/core/messages/words.ts";
import { runIsolated } from "../e2e/support/namespace.ts";
import { removeScratch } from "../support/scratch.ts";

const all = readdirSync(import.meta.dir).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);
const ISOLATED = "--isolated";
const chosen = Bun.argv.slice(2);

async function measure(subject) {
  const figures = await (await import(`./${subject}.bench.ts`)).default().finally(removeScratch);
  const rows = figures.map(({ name, value, unit, detail = "", atMost, atLeast }) => {
    const missed = value > atMost || value < atLeast;
    if (missed) process.exitCode = 1;
    const target = atMost ? `at most ${atMost}` : atLeast ? `at least ${atLeast}` : "";
    return [name, `${Number(value.toFixed(value < 2 ? 2 : 1))} ${unit}`, target + (missed ? ": MISSED" : ""), detail];
  });
  console.log(`${subject} (${cpus().length} × ${cpus()[0].model}, Bun ${Bun.version})\n${columns(rows)}\n`);
}

if (`${chosen}` === "images")
  process.exitCode = await runIsolated([process.execPath, import.meta.path, "images", ISOLATED]);
else if (chosen.length === 1 || chosen[1] === ISOLATED) await measure(chosen[0]);
else {
  // A process for each, since Linux counts a parent's peak memory into its child's.
  for (const subject of chosen.length ? chosen : all.sort()) {
    const { exitCode } = Bun.spawnSync([process.execPath, import.meta.path, subject], {
      stdio: ["ignore", "inherit", "inherit"],
    });
    if (exitCode !== 0) process.exitCode = 1;
  }
}
