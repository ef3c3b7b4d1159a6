import { appendFileSync } from "node:fs";
import { log } from "../messages/log.ts";
import { cutMarkdown, escapeMarkdown } from "../messages/markdown.ts";
import type { Result } from "./command.ts";

const MEBIBYTE = 1024 * 1024;

export function writeOutputs(outputs: Result["outputs"]): void {
  const file = process.env.GITHUB_OUTPUT;
  if (!file) return;
  const given = Object.entries(outputs).filter(([, value]) => value !== undefined);
  const records = given.map(([name, value]) => {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    // GitHub measures outputs as UTF-16.
    if (text.length * 2 > MEBIBYTE) log.warning(`The output ${name} is over the 1 MB that a job can hand to the next.`);
    if (!/[\r\n]/.test(text)) return `${name}=${text}\n`;
    const delimiter = `slipway_${crypto.randomUUID()}`;
    return `${name}<<${delimiter}\n${text}\n${delimiter}\n`;
  });
  appendFileSync(file, records.join(""));
}

export function writeSummary(title: string, { summary, report }: Result): void {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (!file) return;
  const text = `### ${title}\n\n${summary?.() ?? report.split("\n").map(escapeMarkdown).join("  \n")}`;
  // GitHub drops a summary over 1 MiB whole, and a character takes up to three bytes.
  const limit = Buffer.byteLength(text) < MEBIBYTE - 2 ? text.length : Math.floor(MEBIBYTE / 3);
  appendFileSync(file, `${cutMarkdown(text, limit, "The rest is in the log.")}\n\n`);
}
