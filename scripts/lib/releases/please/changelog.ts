// A changelog in Release Please's form: `## [1.2.0](…/compare/…) (2026-01-02)`, the newest first.
import { lineEndOf, withLineEnd } from "../changelog/markdown.ts";

const RELEASE = /^###? v?[\d[]/m;
const IN_ITS_FORM = /^##?#? \[?v?(\d+\.\d+\.\d+[\w.+-]*)(?:\]\(\S*\))? \(\d{4}-\d\d-\d\d\)/m;

/** The version of the newest section in that form. */
export const newestIn = (changelog: string): string | undefined => IN_ITS_FORM.exec(changelog)?.[1];

/** With its heading. */
export function sectionIn(changelog: string, version: string): string | undefined {
  const start = changelog.search(new RegExp(`^##?#? \\[?v?${RegExp.escape(version)}[\\] ]`, "m"));
  if (start < 0) return undefined;
  const rest = changelog.slice(start);
  const next = rest.slice(1).search(/(?<=\n)##?#? \[?v?\d+\.\d+\.\d/);
  return (next < 0 ? rest : rest.slice(0, next)).trim().replaceAll("\r\n", "\n");
}

export function withSection(changelog: string, section: string): string {
  const own = (text: string) => withLineEnd(text, lineEndOf(changelog));
  const newest = changelog.search(RELEASE);
  if (newest >= 0) return changelog.slice(0, newest) + own(`${section}\n\n`) + changelog.slice(newest);
  // Nothing here is a release of its kind, so all of it goes below the new one, but for its title.
  const [title = ""] = /^# .*/.exec(changelog) ?? [];
  const rest = changelog.slice(title.length).trim();
  return own(`${title || "# Changelog"}\n\n${section}\n`) + (rest && own("\n") + rest + own("\n"));
}
