// npm run fuzz [inputs for each reader] [first seed] [reader]: each input gets an answer or a refusal, within the caps.
import { Failure } from "../../scripts/lib/core/messages/errors.ts";
import { Unresolved } from "../../scripts/lib/images/dockerfile/unresolved.ts";
import { seeded } from "../support/random.ts";
import { inputFor, READERS } from "./readers.ts";

/** The tests' short run looks at no clock. */
const CAPS = { seconds: process.env.FUZZ_UNTIMED ? Infinity : 1, megabytes: 600 };
const [count = 2000, first = 0] = Bun.argv.slice(2, 4).map(Number);

/** By the processor's clock for this thread, which a busy machine moves less. */
function problemWith(read, text) {
  const before = process.threadCpuUsage();
  try {
    read(text);
  } catch (error) {
    if (!(error instanceof Failure || error instanceof Unresolved)) return `${error}`.slice(0, 100);
  }
  const { user, system } = process.threadCpuUsage(before);
  if (user + system > CAPS.seconds * 1e6) return `it took ${((user + system) / 1e6).toFixed(1)} s`;
  return process.memoryUsage.rss() > CAPS.megabytes * 1e6 ? "it took too much memory" : undefined;
}

let tried = 0;
for (const [name, reader] of Object.entries(READERS).filter(([name]) => name === (Bun.argv[4] ?? name))) {
  for (let seed = first, left = 5; seed < first + count && left; seed++, tried++) {
    const text = inputFor(reader, seeded(seed));
    const problem = problemWith(reader.read, text);
    if (!problem) continue;
    const short = text.replace(/(.{1,40}?)\1{4,}/gs, (run, unit) => `«${unit}»×${run.length / unit.length}`);
    console.log(`${name}, seed ${seed}: ${problem}: ${JSON.stringify(short.slice(0, 200))}`);
    process.exitCode = 1;
    left--;
  }
}
console.log(`${tried} inputs.`);
