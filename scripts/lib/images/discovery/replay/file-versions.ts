// A version that a script reads from a file is not to be frozen into the images file. So the script is shown other
// numbers, which tell afterwards where they came from.
import { unlessRefused } from "../../../core/messages/errors.ts";
import { dataIn, type FileValue, valueIn } from "../../specs/file-values.ts";

export interface FileVersion {
  file: string;
  real: string;
  shown: string;
}

/** One that is a whole value. */
const VERSION = /(?<=(?:^|[\s="':>])(?:v|go)?)\d+\.\d+(\.\d+)?(\.\d+)?(?:[-+][\w.-]+)?(?=["'<]|[ \t]*(?:#.*)?\r?$)/gm;
const MOST_IN_A_FILE = 40;
const MOST = 999;
const LONGEST_NAME = 80;

function keyOf(value: unknown, wanted: string, path: string[] = []): string | undefined {
  if (typeof value !== "object" || value === null) return value === wanted ? path.join(".") : undefined;
  return Object.entries(value)
    .map(([key, item]) => keyOf(item, wanted, [...path, key]))
    .find(Boolean);
}

/** A script may have cut the version to its first numbers. */
function withReal(text: string, { shown, real }: FileVersion): string {
  const numbers = real.split(".");
  return shown
    .split(".")
    .reduce((each, part, at) => each.replaceAll(part, numbers[at] ?? part), text.replaceAll(shown, real));
}

export class FileVersions {
  readonly all: FileVersion[] = [];
  /** Each file that was read, as it was shown. */
  readonly texts: Record<string, string | undefined> = {};

  constructor(private readonly readFile: (path: string) => string | undefined) {}

  read(file: string): string | undefined {
    if (Object.hasOwn(this.texts, file)) return this.texts[file];
    const limit = Math.min(this.all.length + MOST_IN_A_FILE, MOST);
    this.texts[file] = this.readFile(file)?.replace(VERSION, (real, patch, fourth, at, text) => {
      const line = text
        .slice(Math.max(at - LONGEST_NAME, 0), at)
        .split("\n")
        .at(-1);
      const isAddress = fourth && !/version/i.test(file + line);
      if (isAddress || this.all.length >= limit) return real;
      const number = `${this.all.length}`.padStart(3, "0");
      const shown = `641${number}.642${number}${patch ? `.643${number}` : ""}`;
      this.all.push({ file, real, shown });
      return shown;
    });
    return this.texts[file];
  }

  /** Those of which the text holds any number. */
  in(text: string): FileVersion[] {
    const numbers = new Set(text.match(/(?<=(?<![\da-f])64[123])\d{3}(?![\da-f])/g));
    return [...numbers].flatMap((number) => this.all[Number(number)] ?? []);
  }

  /** With the files' own versions. */
  real = (text: string): string => this.in(text).reduce(withReal, text);

  /** How the images file can find it, if it can. */
  locate({ file, real, shown }: FileVersion): FileValue | undefined {
    const text = this.texts[file] ?? "";
    const key = /\.(json|ya?ml|toml)$/.test(file) ? unlessRefused(() => keyOf(dataIn(file, text), shown)) : undefined;
    const before = text.slice(0, text.indexOf(shown)).split("\n").at(-1) ?? "";
    const match = `^${before.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}(\\d[\\w.+-]*)`;
    const gives = (way: FileValue, content: string | undefined) =>
      unlessRefused(() => valueIn(way, { [file]: content }));
    const ways = [{ file }, ...(key ? [{ file, key }] : []), { file, match }];
    return ways.find((way) => gives(way, text) === shown && gives(way, this.readFile(file)) === real);
  }
}
