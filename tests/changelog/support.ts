import { footerOf, parseChangelog } from "../../scripts/lib/releases/changelog/document.ts";
import { entriesOf } from "../../scripts/lib/releases/changelog/entries.ts";
import { linesOf } from "../../scripts/lib/releases/changelog/markdown.ts";
export const FILE = "CHANGELOG.md";
export const LINK = "https://example.com/acme/widgets";

export const RELEASED = `# Changelog

## [Unreleased]

## [1.0.0] - 2026-01-01

### Added

- The first widget

[Unreleased]: ${LINK}/compare/v1.0.0...HEAD
[1.0.0]: ${LINK}/releases/tag/v1.0.0
`;

/** The released changelog with this under Unreleased. */
export const waiting = (body, text = RELEASED) =>
  text.replace("## [Unreleased]\n", () => `## [Unreleased]\n\n${body}\n`);

export function isSubsequence(part, whole) {
  let at = 0;
  for (const character of whole) if (part.startsWith(character, at)) at += character.length;
  return at === part.length;
}

/** All that the verbs ever ask of a text, as plain data. */
export function readingOf(text, inOnePiece) {
  const changelog = parseChangelog(text, { inOnePiece });
  const { sections, outline, unreleased, unclear } = changelog;
  const span = (node) => [node.type, linesOf(node, text)];
  const labels = [...text.matchAll(/\[([^\]]+)\]:/g)].map(([, label]) => label);
  return {
    headings: outline.headings,
    unreleased: unreleased?.heading,
    unclear,
    footer: footerOf(changelog).blocks.map(span),
    definitions: labels
      .map((label) => outline.definition(label))
      .map((found) => found && [found.url, found.title, found.start, found.end]),
    sections: sections.map((section) => ({
      span: [section.start, section.end],
      entries: entriesOf(section, text).map(({ kind, start, end, id }) => [kind, start, end, id]),
      trailing: section.trailing.map(span),
    })),
  };
}
