// pnpm and Yarn compare their lockfiles with the manifests, Yarn letter by letter. So they are edited as text.
import type { Splice } from "../../core/files/splice.ts";

/** A range on a sibling that has to change. */
export interface Move {
  name: string;
  from: string;
  to: string;
}

const LINKED = /(?<=^ +'?([^\s']+)'?:\r?\n +specifier: )'?(.*?)'?(?=\r?\n +version: link:)/gm;

const movedTo = (moves: Move[], name: string, from: string) =>
  moves.find((move) => move.name === name && move.from === from)?.to;

const inPlaceOf = ({ 0: old, index }: RegExpExecArray, text: string): Splice[] =>
  text === old ? [] : [{ start: index, end: index + old.length, text }];

export const isLinkedByPnpm = (lock: string, name: string, range: string): boolean =>
  [...lock.matchAll(LINKED)].some((match) => match[1] === name && match[2] === range);

export function stampPnpmLock(lock: string, moves: Move[]): Splice[] {
  return (moves.length ? [...lock.matchAll(LINKED)] : []).flatMap((match) => {
    const to = movedTo(moves, match[1] ?? "", match[2] ?? "");
    return to ? inPlaceOf(match, to.startsWith(">") ? `'${to}'` : to) : [];
  });
}

/** Yarn 1 keeps no workspace in its lockfile. Later ones have an entry for each, under every range that leads to it. */
export function stampYarnLock(lock: string, moves: Move[]): Splice[] {
  function moved(name: string, typed: string): string {
    const protocol = typed.startsWith("npm:") ? "npm:" : "";
    return protocol + (movedTo(moves, name, typed.slice(protocol.length)) ?? typed.slice(protocol.length));
  }
  function ranges(heading: string): string {
    const each = heading
      .split(", ")
      .map((text) => text.replace(/^(.[^@]*)@(.*)$/, (_, name, range) => `${name}@${moved(name, range)}`));
    return [...new Set(each)].sort().join(", ");
  }
  const entries = moves.length ? [...lock.matchAll(/^"[^"\r\n]*@workspace:.*(\r?\n .*)*/gm)] : [];
  return entries.flatMap((entry) =>
    inPlaceOf(
      entry,
      entry[0]
        .replace(/(?<=^")[^"]*/, ranges)
        .replace(/(?<=^ {4}"?([^\s"]+)"?: "?)[^"\r\n]+(?="?$)/gm, (range, name) => moved(name, range)),
    ),
  );
}
