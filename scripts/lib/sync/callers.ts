import { existsSync, readdirSync } from "node:fs";
import { type DataFile, type DataPath, isRecord, recordAt } from "../core/files/data.ts";
import { readTextFile, type TextFile } from "../core/files/text-file.ts";
import { parseYaml } from "../core/files/yaml-file.ts";
import { UsageError } from "../core/messages/errors.ts";
import { ownSource } from "./pin.ts";

export const WORKFLOWS = ".github/workflows";
export const markerFor = (source: string): string => `# Written by \`slipway sync\` from ${source}. Edit it freely.`;

export interface Call {
  file: TextFile;
  data: DataFile;
  /** Of the job or step. */
  at: DataPath;
  holder: Record<string, unknown>;
  source: string;
  /** Within Slipway: a workflow's file or an action's folder. */
  path: string;
  ref: string;
}

export function callsIn(file: TextFile): Call[] {
  const data = parseYaml(file);
  const holders = Object.entries(recordAt(data.value, "jobs")).flatMap(([id, job]): [DataPath, unknown][] => {
    const steps = isRecord(job) && Array.isArray(job.steps) ? job.steps : [];
    return [[["jobs", id], job], ...steps.map((step, at): [DataPath, unknown] => [["jobs", id, "steps", at], step])];
  });
  return holders.flatMap(([at, holder]) => {
    const [, source, path = "", ref = ""] =
      /^([\w.-]+\/[\w.-]+)(?:\/(.+?))?@(.+)$/.exec(isRecord(holder) ? `${holder.uses}` : "") ?? [];
    return source && source !== "./.github" && isRecord(holder) ? { file, data, at, holder, source, path, ref } : [];
  });
}

/** The repository's calls of Slipway, those of anything else, and the errors of files that cannot be read. */
export async function findCalls(given: string | undefined) {
  const names = existsSync(WORKFLOWS)
    ? readdirSync(WORKFLOWS)
        .filter((name) => /\.ya?ml$/.test(name))
        .sort()
    : [];
  const [calls, unreadable, marked] = [[] as Call[], [] as UsageError[], [] as string[]];
  for (const name of names) {
    try {
      const file = readTextFile(`${WORKFLOWS}/${name}`) as TextFile;
      marked.push(...(/^# Written by `slipway sync` from (\S+)\. /m.exec(file.text)?.slice(1) ?? []));
      calls.push(...callsIn(file));
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      unreadable.push(error);
    }
  }
  // Other projects have a ci.yaml too, so a workflow's name alone does not make it Slipway's.
  const sources = (given ? [given] : [...marked, (await ownSource()) ?? ""]).map((source) => source.toLowerCase());
  const isOurs = ({ source, path }: Call) =>
    Boolean(path) && (sources.includes(source.toLowerCase()) || (!given && /\/slipway$/i.test(source)));
  return { calls: calls.filter(isOurs), others: calls.filter((call) => !isOurs(call)), unreadable };
}

/** Tells whether a workflow's file makes one of the calls. */
export const isAmong = (calls: Call[]) => (path: string) => calls.some(({ file }) => file.name === path);
