import { satisfies, validRange } from "@renovatebot/pep440";
import { log } from "../../../core/messages/log.ts";
import type { Versions } from "../toolchain.ts";
import { inToolManagers, matching, onlyLineOf, type Pin, pinAbove, pinIn } from "./pins.ts";

const DEFAULT_PYTHON = "3.13";

/** What setup-python has for the newest Ubuntu. */
const LINES = ["3.10", "3.11", "3.12", "3.13", "3.14", "3.15"] as const;
const [OLDEST] = LINES;

const PINS = [onlyLineOf(".python-version"), ...inToolManagers("python")];
const RANGES = [matching("pyproject.toml", /^[ \t]*(?:requires-)?python[ \t]*=[ \t]*["']([^"'\n]+)/m)];
/** These are heeded only where they rule the default out. */
const LIMITS = [
  matching("setup.cfg", /^python_requires[ \t]*=[ \t]*(.+)/m),
  matching("setup.py", /\bpython_requires[ \t]*=[ \t]*["']([^"'\n]+)/),
];

export const isTooOld = (version: string): boolean => /^(2|3\.\d)(\.|$)/.test(version);

/** As setup-python spells what pyenv, uv and mise take. `undefined` for a name, such as a virtual environment's. */
export function spellPython(typed: string): string | undefined {
  if (typed === "latest") return "3.x";
  if (/^(pypy|graalpy)-?\d|^\d[\dx.]*t?(-dev|-(alpha|beta|rc)\.\d+)?$/.test(typed))
    return typed.replace(/^(pypy\d\.\d+)-(?=7)/, "$1-v");
  const [, kind = "", version] =
    /^(cpython|python|cp|pypy|pp|graalpy)?[@-]?(\d\.\d+(?:\.\d+(?![\da-z]))?)/.exec(typed) ?? [];
  if (!version) return undefined;
  if (/^p(yp|p)|^graal/.test(kind)) return `${kind === "pp" ? "pypy" : kind}${version.split(".", 2).join(".")}`;
  return typed.includes("freethreaded") ? `${version}t` : version;
}

/** Poetry has `^`, `~` and bare versions too. */
function asPep440(range: string): string {
  return range
    .trim()
    .replace(/(?<=[\d*]) +(?=[<>!=~^])/g, ",")
    .replace(/\^ *(\d)([\d.]*)/g, (_, major, rest) => `>=${major}${rest},==${major}.*`)
    .replace(/~(?!=) *(\d\.\d+)([\d.]*)/g, ">=$1$2,==$1.*")
    .replace(/^=*\s*(\d\.\d+)$/, "==$1.*")
    .replace(/^(?=\d)/, "==");
}

function linesWithin(range: string): string[] {
  const alternatives = range
    .split(/\|+/)
    .map(asPep440)
    .filter((each) => validRange(each));
  const allows = (version: string) => alternatives.some((each) => satisfies(version, each));
  return LINES.filter((line) => allows(`${line}.99`) || allows(`${line}.0`));
}

function lifted({ typed, file }: Pin): Versions {
  log.notice(`New runners have no Python below ${OLDEST}, so that stands for ${typed}. The input versions chooses.`, {
    file,
  });
  return { versions: [OLDEST], source: file };
}

/** A range that starts with its floor is tested there. Any other is tested at the default, or as near to it as it allows. */
function versionsWithin(range: Pin, startsAtFloor: boolean): Versions | undefined {
  const [, exact] = /^=*\s*(\d\.\d+\.\d+)$/.exec(range.typed.trim()) ?? [];
  if (exact) return isTooOld(exact) ? lifted(range) : { versions: [exact], source: range.file };
  const allowed = linesWithin(range.typed);
  const floor = startsAtFloor ? /^[\^~>=\s]*([23]\.\d+)/.exec(range.typed)?.[1] : undefined;
  if (floor && isTooOld(floor) && allowed[0] === OLDEST) return lifted(range);
  if (!allowed.length) return /\d\.\d/.test(range.typed) ? lifted(range) : undefined;
  if (!floor && allowed.includes(DEFAULT_PYTHON)) return undefined;
  const nearest = allowed.findLast((line) => line < DEFAULT_PYTHON) ?? allowed[0];
  return { versions: [`${floor ? allowed[0] : nearest}`], source: range.file };
}

function versionsPinned(pin: Pin): Versions | undefined {
  if (/^[<>=~^]/.test(pin.typed)) return versionsWithin(pin, false);
  const version = spellPython(pin.typed);
  if (!version) log.notice(`${pin.typed} is no version that a runner can set up.`, { file: pin.file });
  else return isTooOld(version) ? lifted(pin) : { versions: [version], source: pin.file };
  return undefined;
}

export function pythonVersions(): Versions {
  const pin = pinIn(PINS) ?? pinAbove(PINS);
  const pinned = pin && versionsPinned(pin);
  if (pinned) return pinned;
  const range = pinIn(RANGES);
  const limit = range ?? pinIn(LIMITS);
  return (limit && versionsWithin(limit, limit === range)) ?? { versions: [DEFAULT_PYTHON], source: "default" };
}
