// The waves reach the jobs as an output, which no later job can alter as it could an artifact. GitHub bounds its size.
import { UsageError } from "../../core/messages/errors.ts";
import { type Input, json } from "../../core/script/inputs.ts";
import type { JobWork } from "./handover.ts";

/** A job's outputs hold 1 MB, at two bytes a character. The rest is for the other outputs. */
const MOST_CHARACTERS = 495_000;

type Entry = Record<string, unknown>;

const compress = (value: unknown) => Buffer.from(Bun.deflateSync(JSON.stringify(value))).toString("base64");
const expand = (text: string) => JSON.parse(Buffer.from(Bun.inflateSync(Buffer.from(text, "base64"))).toString());

const sentWork = json<JobWork | string>("An entry's `work`, from start.");

/** Takes work as it was sent: plain, or compressed into text. */
export const workInput: Input<JobWork> = {
  ...sentWork,
  parse(text, label) {
    const work = sentWork.parse(text, label);
    try {
      return typeof work === "string" ? expand(work) : work;
    } catch {
      throw new UsageError(`${label} must be an entry's work, as \`images start\` gave it.`);
    }
  },
};

/** An expression reads a missing field as it reads a false or an empty one. */
function pack({ work, ...fields }: Entry): Entry {
  const setFields = Object.entries(fields).filter(([, value]) => value);
  return { ...Object.fromEntries(setFields), work: compress(work) };
}

const fits = (waves: Entry[][]) => JSON.stringify(waves).length <= MOST_CHARACTERS;

/** The waves stay readable in the log unless they are too large. */
export function fitIntoOutput(waves: Entry[][]): Entry[][] {
  if (fits(waves)) return waves;
  const packed = waves.map((wave) => wave.map(pack));
  if (fits(packed)) return packed;
  throw new UsageError(
    `${waves.flat().length} images are due at once, which is more than one job can hand on. Split them over two configs.`,
  );
}
