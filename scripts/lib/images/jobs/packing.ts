// The waves reach the jobs as an output, which no later job can alter as it could an artifact. GitHub bounds its size,
// so a large plan keeps each image's work in a file, and the output holds only that file's hash.
import { basename, join } from "node:path";
import { requireTextFile } from "../../core/files/text-file.ts";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { type Input, json } from "../../core/script/inputs.ts";
import type { JobWork } from "./handover.ts";

/** A job's outputs hold 1 MB, at two bytes a character. The rest is for the other outputs. */
const MOST_CHARACTERS = 495_000;

type Entry = Record<string, unknown>;

const fileNameFor = (text: string) => Bun.SHA256.hash(text, "hex");

function readWork(file: string): JobWork {
  const { text } = requireTextFile(file);
  if (basename(file) !== fileNameFor(text)) throw new Failure(`${file} is not as \`images start\` wrote it.`);
  return JSON.parse(text);
}

const sentWork = json<JobWork | string>(
  "An entry's `work`, from start, or the path of its `workFile` as a JSON string.",
);

export const workInput: Input<JobWork> = {
  ...sentWork,
  parse(text, label) {
    const work = sentWork.parse(text, label);
    return typeof work === "string" ? readWork(work) : work;
  },
};

async function withWorkInFile({ work, ...fields }: Entry, folder: string): Promise<Entry> {
  const text = JSON.stringify(work);
  const workFile = fileNameFor(text);
  await Bun.write(join(folder, workFile), text);
  // An expression reads a missing field as it reads a false or an empty one.
  const setFields = Object.entries(fields).filter(([, value]) => value);
  return { ...Object.fromEntries(setFields), workFile };
}

const fits = (waves: Entry[][]) => JSON.stringify(waves).length <= MOST_CHARACTERS;

/** The waves stay whole, and so readable in the log, unless they are too large. */
export async function fitIntoOutput(waves: Entry[][], planDir: string): Promise<Entry[][]> {
  if (fits(waves)) return waves;
  const slim: Entry[][] = [];
  for (const wave of waves) slim.push(await Promise.all(wave.map((entry) => withWorkInFile(entry, planDir))));
  if (fits(slim)) return slim;
  throw new UsageError(
    `${waves.flat().length} images are due at once, which is more than one job can hand on. Split them over two configs.`,
  );
}
