// An entry's NAME=value fields: arguments, variables, labels and annotations.
import { isKnown } from "../../../projects/shell/unknown.ts";
import { declaresArgument, textOf } from "../documents.ts";
import type { Build } from "../replay/ledger.ts";
import type { Draft } from "./draft.ts";
import { hasTemplate, templateFor } from "./values.ts";

type Pairs = Record<string, string>;
type Read = (build: Build) => Pairs | undefined;

/** BuildKit sets these itself. */
const AUTOMATIC = /^(TARGET|BUILD)(PLATFORM|OS|ARCH|VARIANT)$|^BUILDKIT_INLINE_CACHE$/;
/** Each image gets these anyway. */
const SET_BY_BUILD = /^org\.opencontainers\.image\.(created|revision)$/;

function differsByPlatform({ runs }: Draft, name: string, read: Read): boolean {
  return runs.some(({ builds }) => new Set(builds.map((build) => read(build)?.[name])).size > 1);
}

/** The value for the events in which it can be told, and how it falls short. */
function carry(draft: Draft, name: string, read: Read): { template?: string; shortfall?: string } {
  if (!isKnown(name)) return { shortfall: "is left out: only a run knows it" };
  if (differsByPlatform(draft, name, read)) return { shortfall: "is left out: it differs by platform" };
  const observed = draft.observed(({ builds: [build] }) => build && read(build)?.[name]);
  const lost = [...observed].filter(([sample, text]) => text !== undefined && !hasTemplate(text, sample, draft));
  for (const [sample] of lost) observed.set(sample, undefined);
  const template = templateFor(observed, draft);
  const [firstLost] = lost;
  if (!firstLost) return { template };
  const [{ label }, text] = firstLost;
  return {
    template,
    shortfall: `is left out${template === undefined ? "" : ` on ${label}`}: only a run knows ${text}`,
  };
}

/** `isMissed` tells whether the loss of a value is worth a word. */
function pairsFor(draft: Draft, what: string, read: Read, isMissed: (name: string) => boolean): Pairs {
  const names = new Set(draft.builds.flatMap((build) => Object.keys(read(build) ?? {})));
  const carried: Pairs = {};
  for (const name of [...names].filter((each) => !AUTOMATIC.test(each) && !SET_BY_BUILD.test(each))) {
    const { template, shortfall } = carry(draft, name, read);
    if (template !== undefined) carried[name] = template;
    if (shortfall && isMissed(name)) draft.lacks(`The ${what} ${name} ${shortfall}.`);
  }
  return carried;
}

/** The arguments that are another plain text for each platform. */
export function platformArgumentsFor(draft: Draft): Record<string, Pairs> {
  const isOwn = ([name, value]: [string, string]) =>
    !AUTOMATIC.test(name) && draft.templates.isGeneral(value) && differsByPlatform(draft, name, ({ args }) => args);
  const byPlatform: Record<string, Pairs> = {};
  for (const { platforms, args } of draft.builds.filter(({ fields }) => !fields)) {
    const own = Object.entries(args).filter(isOwn);
    if (own.length) for (const platform of platforms) byPlatform[platform] ??= Object.fromEntries(own);
  }
  return byPlatform;
}

export function argumentsFor(draft: Draft): Pairs {
  const { checkout, versions } = draft.around;
  const { inline, dockerfile } = draft.track.first;
  const text = inline ?? textOf(checkout, versions.real(dockerfile));
  const byPlatform = Object.values(platformArgumentsFor(draft)).flatMap(Object.keys);
  const isMissed = (name: string) => !byPlatform.includes(name) && (!isKnown(name) || declaresArgument(text, name));
  return pairsFor(draft, "argument", ({ args }) => args, isMissed);
}

export function variablesFor(draft: Draft): Pairs {
  const read: Read = ({ env }) => env;
  return pairsFor(draft, "variable", read, () => true);
}

/** Where one of the usual ones cannot be worked out, Slipway's own stands in. */
export function metadataFor(draft: Draft, what: "label" | "annotation"): Pairs {
  const read: Read = (build) => build[`${what}s`];
  return pairsFor(draft, what, read, (name) => !name.includes("org.opencontainers.image."));
}
