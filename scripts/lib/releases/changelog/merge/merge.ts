import { compareVersions } from "../../versions/version.ts";
import { latestVersion, parseChangelog } from "../document.ts";
import { isMeaningful, meaningfulEntries } from "../entries.ts";
import { lineEndOf, withLineEnd } from "../markdown.ts";
import { type Piece, piecesOf } from "./pieces.ts";
import { readSide, type Side } from "./side.ts";
import { Conflicts, changedSide, mapSides, orderedUnion, type Sides } from "./three-way.ts";
import { mergeUnreleased } from "./unreleased.ts";

interface Merged {
  /** With both versions between markers wherever there is a conflict. */
  text: string;
  conflicts: string[];
  /** Decisions that a person should look at. */
  doubts: string[];
}

/** Releases, and links to them, that the two sides added at one place go newest first. */
function orderPieces({ base, ours, theirs }: Sides<Map<string, Piece>>): string[] {
  const pieceOf = (key = "") => ours.get(key) ?? theirs.get(key);
  const keys = orderedUnion([...ours.keys()], [...theirs.keys()]);
  for (const [at, key] of keys.entries()) {
    const piece = pieceOf(key) as Piece;
    const outranks = (other = "") => {
      const rival = pieceOf(other);
      if (ours.has(key) || theirs.has(other) || !rival) return false;
      if (piece.kind !== "definition" && rival.kind === "definition") return true;
      if (piece.kind === "unreleased" || key === "the link [unreleased]")
        return rival.version !== undefined && (rival.kind === "definition") === (piece.kind === "definition");
      const isNewer = piece.version && rival.version && compareVersions(piece.version, rival.version) > 0;
      return !base.has(other) && piece.kind === rival.kind && isNewer;
    };
    let to = at;
    while (outranks(keys[to - 1])) to--;
    keys.splice(to, 0, ...keys.splice(at, 1));
  }
  return keys;
}

/** Two different releases that each side cut from the same waiting entries. */
function releasedTwice({ base, ours, theirs }: Sides<Side>): [string, string] | undefined {
  const holder = ({ changelog }: Side, other: Side, id: string) =>
    changelog.releases.find(
      (release) =>
        !other.changelog.releases.some(({ version }) => version === release.version) &&
        meaningfulEntries(release, changelog.text).some((entry) => entry.id === id),
    )?.version;
  for (const line of base.lines.values()) {
    if (!isMeaningful(line) || !ours.released.has(line.id) || !theirs.released.has(line.id)) continue;
    const [mine, yours] = [holder(ours, theirs, line.id), holder(theirs, ours, line.id)];
    if (mine && yours) return [`the release ${mine}`, `the release ${yours}`];
  }
  return undefined;
}

export function mergeChangelogs(given: Sides<string>): Merged {
  const lineEnd = lineEndOf(given.ours || given.theirs);
  const texts = mapSides(given, (text) => (lineEndOf(text) === lineEnd ? text : withLineEnd(text, lineEnd)));
  const oneSided = changedSide(given) ?? changedSide(texts);
  if (oneSided) return { text: oneSided.value, conflicts: [], doubts: [] };

  const changelogs = mapSides(texts, parseChangelog);
  const sides = mapSides(changelogs, (changelog) => readSide(changelog, changelogs.base));
  const pieces = mapSides(changelogs, piecesOf);
  const conflicts = new Conflicts(lineEnd);
  const isTheirsNewer =
    compareVersions(latestVersion(changelogs.theirs) ?? "", latestVersion(changelogs.ours) ?? "") > 0;
  const twice = releasedTwice(sides);

  function merge(key: string): string | undefined {
    const versions = mapSides(pieces, (side) => side.get(key)?.text);
    // The heading and link of Unreleased follow the newer release.
    const current = changedSide(versions) ?? { value: isTheirsNewer ? versions.theirs : versions.ours };
    if (key === "the link [unreleased]") return current.value;
    if (key === "Unreleased") {
      const body = mergeUnreleased(sides, conflicts);
      return current.value || body ? (current.value ?? versions.ours ?? versions.theirs) + body : undefined;
    }
    if (key === twice?.[1]) return undefined;
    if (key !== twice?.[0]) return conflicts.mergeText(key, versions);
    return conflicts.mark(
      `${twice.join(" and ")}, cut from the same entries`,
      versions.ours ?? "",
      pieces.theirs.get(twice[1])?.text ?? "",
    );
  }

  let [text, previous] = ["", ""];
  const before = mapSides(
    pieces,
    (side) => new Map([...side.keys()].map((key, at, keys) => [key, keys[at - 1] ?? ""])),
  );
  for (const key of orderPieces(pieces)) {
    const merged = merge(key);
    if (merged === undefined) continue;
    const side = (["ours", "theirs"] as const).find((name) => before[name].get(key) === previous);
    const bothLinks = key.startsWith("the link") && previous.startsWith("the link");
    const gap = side ? pieces[side].get(key)?.gap : text && lineEnd.repeat(bothLinks ? 1 : 2);
    [text, previous] = [text + gap + merged, key];
  }
  const endings = mapSides(texts, (side) => /[\r\n]\s*$/.exec(side.slice(side.trimEnd().length))?.[0] ?? "");
  return {
    text: text + (changedSide(endings)?.value ?? endings.ours),
    conflicts: conflicts.found,
    doubts: conflicts.doubts,
  };
}
