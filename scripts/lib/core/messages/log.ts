import { writeSync } from "node:fs";
import { join } from "node:path";
import type { Location } from "./errors.ts";

export const onRunner = (): boolean => process.env.GITHUB_ACTIONS === "true";
export const isDebugging = (): boolean => process.env.RUNNER_DEBUG === "1" || process.env.SLIPWAY_DEBUG === "1";

/** The runner obeys `::name` at the start of a line and `##[name]` anywhere; a zero-width space makes both text. */
export function inert(text: string): string {
  return onRunner() ? text.replace(/^([\s\u0085]*):(?=:)/gm, "$1:\u200b").replaceAll("##[", "##\u200b[") : text;
}

const escapeData = (text: string) => text.replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A");
const escapeProperty = (text: string) => escapeData(text).replaceAll(":", "%3A").replaceAll(",", "%2C");

/** Waits for however slow a reader. A stream would queue what does not fit, and lose that when the script exits. */
export function writeAll(descriptor: 1 | 2, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      // Any other error means that nobody reads any more.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
      Bun.sleepSync(2);
    }
  }
}

export const print = (line: string): void => writeAll(1, Buffer.from(`${line}\n`));
const write = (line: string) => writeAll(2, Buffer.from(`${line}\n`));

/** GitHub finds an annotation's file from the checkout's root, whatever folder a script works in. */
function fromWorkspace(file: string): string {
  const [here, root] = [process.cwd(), `${process.env.GITHUB_WORKSPACE}/`];
  return here.startsWith(root) && !file.startsWith("/") ? join(here.slice(root.length), file) : file;
}

function annotate(level: "notice" | "warning" | "error", message: string, location?: Location): void {
  const place = location ? `${[location.file, location.line, location.column].filter(Boolean).join(":")}: ` : "";
  if (!onRunner()) {
    write(`${level}: ${place}${message}`);
    return;
  }
  const properties = Object.entries({
    file: location && fromWorkspace(location.file),
    line: location?.line,
    col: location?.column,
  })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
  // The log shows an annotation without its properties, so the place is repeated in the text.
  write(`::${`${level} ${properties.join(",")}`.trim()}::${escapeData(place + message)}`);
}

export const log = {
  info: (message: string) => write(inert(message)),
  debug: (message: string) => (isDebugging() ? write(inert(`debug: ${message}`)) : undefined),
  notice: (message: string, location?: Location) => annotate("notice", message, location),
  warning: (message: string, location?: Location) => annotate("warning", message, location),
  error: (message: string, location?: Location) => annotate("error", message, location),

  /** Keeps a secret out of the rest of a runner's log. */
  mask(secret: string): void {
    for (const line of onRunner() ? secret.split(/[\r\n]+/) : [])
      if (line.trim()) write(`::add-mask::${escapeData(line)}`);
  },

  /** On a runner, folds away what the work logs. */
  async group<Result>(title: string, work: () => Promise<Result>): Promise<Result> {
    write(onRunner() ? `::group::${escapeData(title)}` : `\n== ${title}`);
    try {
      return await work();
    } finally {
      if (onRunner()) write("::endgroup::");
    }
  },
};
