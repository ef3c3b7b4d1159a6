import { parseJson } from "../../scripts/lib/core/files/json-file.ts";
import { newTextFile } from "../../scripts/lib/core/files/text-file.ts";
import { placesInToml } from "../../scripts/lib/core/files/toml-places.ts";
import { parseYaml } from "../../scripts/lib/core/files/yaml-file.ts";
import { selectPaths } from "../../scripts/lib/core/paths/patterns.ts";
import { readBake } from "../../scripts/lib/images/bake/definition.ts";
import { fillTemplate } from "../../scripts/lib/images/discovery/replay/go-template.ts";
import { needsOf } from "../../scripts/lib/images/dockerfile/needs.ts";
import { ignoreRules } from "../../scripts/lib/images/dockerfile/patterns.ts";
import { directives } from "../../scripts/lib/images/inference/go-modules.ts";
import { linesIn, readFlavor, readRules } from "../../scripts/lib/images/tags/rule-lines.ts";
import { applyRules } from "../../scripts/lib/images/tags/rules.ts";
import { recipesIn } from "../../scripts/lib/projects/commands/justfile.ts";
import { readScript } from "../../scripts/lib/projects/commands/read-script.ts";
import { statementsOf } from "../../scripts/lib/projects/commands/statements.ts";
import { Pom } from "../../scripts/lib/projects/manifests/pom.ts";
import { resultsInJunit } from "../../scripts/lib/projects/test-results/junit.ts";
import { resultsInLog } from "../../scripts/lib/projects/test-results/logs.ts";
import { tagsNeededBy } from "../../scripts/lib/projects/toolchains/languages/go-tags.ts";
import { withoutComments } from "../../scripts/lib/projects/toolchains/versions/gradle.ts";
import { readJdk } from "../../scripts/lib/projects/toolchains/versions/java-names.ts";
import { spellPython } from "../../scripts/lib/projects/toolchains/versions/python.ts";
import { addEntry } from "../../scripts/lib/releases/changelog/add.ts";
import { parseChangelog } from "../../scripts/lib/releases/changelog/document.ts";
import { mergeChangelogs } from "../../scripts/lib/releases/changelog/merge/merge.ts";
import { nextVersion } from "../../scripts/lib/releases/changelog/next-version.ts";
import { showVersion } from "../../scripts/lib/releases/changelog/show.ts";
import { withMarkedVersions } from "../../scripts/lib/releases/please/annotations.ts";
import { sectionIn, withSection } from "../../scripts/lib/releases/please/changelog.ts";
import { changesIn } from "../../scripts/lib/releases/please/changes.ts";
import { notesFor } from "../../scripts/lib/releases/please/notes.ts";
import { USUAL_SECTIONS } from "../../scripts/lib/releases/please/sections.ts";
import { versionsAssignedIn } from "../../scripts/lib/releases/stamp/gradle-script.ts";
import { bumpOf } from "../../scripts/lib/releases/versions/conventional.ts";
import { renderNotes } from "../../scripts/lib/releases/versions/notes.ts";
import { withoutReverted } from "../../scripts/lib/releases/versions/reverts.ts";
import { follow } from "../projects/support.ts";

const PATHS = ["a".repeat(200), `${"a/".repeat(60)}b`, "src/a.b.c/x.ts", `${"ab".repeat(50)}/${"a".repeat(100)}`];
const NO_FILES = { paths: [], read: () => undefined, has: () => false };
const COMMON = [" ", "\n", "\t", "\r\n", "a", "1", "\\", '"', "'", "é", "."];
const GLOBS = [
  "*",
  "**/",
  "*a",
  "?",
  "[",
  "]",
  "[a-z]",
  "{",
  "}",
  ",",
  "{a,b}",
  "(",
  ")",
  "+(",
  "*(",
  "!(",
  "|",
  "/",
  "!",
];

/** For each reader: the pieces that mean something to it, what its text starts with, and all that is asked of it. */
export const READERS = {
  json: {
    pieces: ["[", "]", "{", "}", '"a":', ",", "//", "/*", "*/", "null", '{"a":', "-0e"],
    read: (text) => parseJson(newTextFile("a.json", text)).locate(["a", 0], "key"),
  },
  yaml: {
    pieces: ["- ", "a: ", "[", "]", "{", "}", "&a ", "*a", ", ", "<<: ", "? ", "|", "#", "- &a [*a, *a]\n", "- *a\n"],
    start: "- &a []\n",
    read: (text) => JSON.stringify(parseYaml(newTextFile("a.yaml", text)).value),
  },
  toml: {
    pieces: ["[", "]", "[[a]]\n", "{", "}", "a = ", ",", '"""', "#", "a.b", "{a = "],
    read: (text) => placesInToml(newTextFile("a.toml", text)),
  },
  pom: {
    pieces: ["<a>", "</a>", "<project>", "<version>", "<dependencies>", "<!--", "-->", "<![CDATA[", "/>", "<", "&"],
    read: (text) => new Pom(text).dependencies,
  },
  gradle: {
    pieces: ["version = ", "{", "}", "(", "//", "/*", "*/", '"""', "$\u007b", "allprojects ", "+", ";", "    \n"],
    read: (text) => versionsAssignedIn("build.gradle", text),
  },
  justfile: {
    pieces: ["a:", " b", "\n  ", "{{", "}}", ":=", "@", "(", "#", "export ", "='"],
    read: (text) => recipesIn(text),
  },
  "CI steps": {
    pieces: [
      "npm ",
      "run ",
      "uv ",
      "mvn ",
      "gradle ",
      "test ",
      "-x ",
      "--",
      " && ",
      "cd ",
      "$(",
      ")",
      "make ",
      "tox -e ",
    ],
    start: "cargo ",
    read: (text) => statementsOf(text, "/").map((each) => readScript(each.text, NO_FILES, { folder: "/", env: [] })),
  },
  "test logs": {
    pieces: [
      "--- FAIL: ",
      "=== RUN ",
      "test ",
      " ... FAILED",
      "FAILED ",
      ".py::",
      " - ",
      '{"Time"',
      "> Task ",
      "<testsuite>",
      "<testcase>",
      "<failure>",
      "/",
    ],
    read: (text) => [resultsInLog(text), resultsInJunit(text)],
  },
  versions: {
    pieces: ["-", "+", "java", ".r", "graalvm", "cpython", "@", "//go:build ", "||", "!", "//", "/*"],
    read: (text) => [readJdk(text), spellPython(text), tagsNeededBy(text), withoutComments(text)],
  },
  "release-please": {
    pieces: [
      "feat",
      "fix(a): ",
      "!",
      ": ",
      "(",
      ")",
      " #1",
      "BREAKING CHANGE: ",
      "a: b\n",
      "`",
      "@a-",
      "1.2.3",
      "## ",
      "x-release-please-start-version",
    ],
    start: "feat: ",
    read: (text) => [
      notesFor(changesIn(text, "abc").changes, USUAL_SECTIONS, { host: "", slug: "" }),
      sectionIn(withSection(text, "## 1.0.0 (2026-01-02)"), "1.0.0"),
      withMarkedVersions(text, { version: "1.0.0" }),
    ],
  },
  patterns: { pieces: GLOBS, read: (text) => selectPaths([text], PATHS) },
  dockerignore: { pieces: GLOBS, read: (text) => PATHS.map(ignoreRules(text)) },
  dockerfile: {
    pieces: [
      "\nCOPY ",
      "\nRUN ",
      "\nARG A=",
      "\nENV A=",
      "\nFROM a AS b",
      "$A",
      "$A$A",
      "$\u007b",
      "}",
      "A:-",
      "A%*",
      "<<",
      "<<E",
      "--mount=",
      "--from=0 ",
      "\\\n",
      "[",
      "$TARGETARCH",
      "\nENV A=$A$A",
    ],
    start: "FROM scratch\nENV A=aa\nCOPY ",
    read: (text) => needsOf(text),
  },
  changelog: {
    pieces: [
      "- ",
      "> ",
      "1. ",
      "\n## ",
      "\n### Added\n",
      "1.0.0",
      "[",
      "]",
      "]: ",
      "(",
      ")",
      "<!--",
      "-->",
      "`",
      "```",
      "*",
      "_",
      "-",
      "=",
      "<",
      "![",
      "\n  ",
    ],
    start: "## [Unreleased]\n\n",
    read(text) {
      const changelog = parseChangelog(text);
      nextVersion(changelog);
      showVersion(changelog, "unreleased");
      mergeChangelogs({ base: text, ours: addEntry(changelog, "fixed", "Ours"), theirs: `${text}\n- Theirs` });
    },
  },
  commits: {
    pieces: [
      "feat",
      "(",
      ")",
      "!",
      ": ",
      "BREAKING CHANGE:",
      "\n* ",
      "<!--",
      "<details>",
      "`",
      "@",
      "www.",
      "http://",
      ":a:",
      "✨",
      "Revert ",
      " (#1)",
      "-",
      "_",
    ],
    read(text) {
      const commits = [text.replaceAll("\n", " "), "fix: a"].map((subject) => ({ id: "1", subject, body: text }));
      return [bumpOf(commits), renderNotes(withoutReverted(commits))];
    },
  },
  "tag rules": {
    pieces: [
      ",",
      "=",
      "{{",
      "}}",
      "{{date ",
      "{{tag}}",
      "tz=",
      "(",
      ")",
      "#if ",
      "prefix=",
      "enable=",
      "type=semver,pattern=",
      "1.2",
    ],
    start: "type=raw,value=",
    read(text) {
      const now = new Date();
      const occasion = {
        ref: "refs/tags/v1.2.3",
        commit: "c",
        shortLength: 7,
        defaultBranch: "main",
        now,
        commitDate: now,
      };
      return applyRules(readRules(linesIn(text)), readFlavor([]), occasion);
    },
  },
  shell: {
    pieces: [
      "$a",
      "a=$a$a;",
      "$(",
      ")",
      "${a",
      "}",
      "//",
      "%%*",
      "{a,b}",
      "*",
      "`",
      "|",
      "&&",
      ";",
      "if ",
      "then ",
      "fi",
      "for a in $a $a; do ",
      "done",
      "f() { f; }; f",
      "[[ ",
      "=~",
      "]]",
      "<<E",
      ">>f",
      "echo ",
      "cat f",
      "eval ",
      "printf ",
      "|sed s/a/&&/g",
      "|tr a-z ",
      "|xargs ",
      "|jq .",
      "|grep -E ",
      "$((",
      "l+=(",
      "read a",
    ],
    start: "a=aaa; ",
    read: (text) => follow(text),
  },
  make: {
    pieces: [
      "$(",
      ")",
      "$(A)",
      "$(A)$(A)",
      "\nA := ",
      "\nA += ",
      "\nA = ",
      "\nall: ",
      "\n%a: ",
      "%",
      "\n\t",
      ",",
      "$(subst a,",
      "$(foreach a,",
      "$(eval ",
      "$(call A,",
      "$(shell ",
      "\nifeq (",
      "\nendif",
      "\ndefine A\n",
      "\ninclude Makefile",
      "make",
    ],
    start: "A = aaa\nall:\n\t",
    read: (Makefile) => follow("make", { Makefile }),
  },
  bake: {
    pieces: [
      "[",
      "]",
      "{",
      "}",
      "(",
      ")",
      "${",
      "a",
      "${a}${a}",
      ",",
      "?",
      ":",
      "!",
      "+",
      ".a",
      "[for a in ",
      "<<E\n",
      "\nE",
      "/*",
      "\na = ",
      "f(a)",
      "concat(a,",
      '\ntarget "a" { inherits = ["a"] }',
      "=>",
    ],
    start: 'function "f" {\nparams = [a]\nresult = f([a, a])\n}\ntarget "b" { tags = a }\na = ',
    read: (text) => readBake([text]),
  },
  "goreleaser's templates": {
    pieces: ["{{", "}}", "{{-", "if ", "else", "end", "(", ")", "|", ".Tag", "not ", "replace "],
    start: "{{ ",
    read: (text) => fillTemplate(text.slice(0, 2000), () => "a"),
  },
  "go.mod": {
    pieces: ["replace ", "\nreplace (", "(", ")", "=>", "//", "`", "module "],
    read: (text) => directives(text, "replace"),
  },
};

/** About 10 kB. A few pieces repeated many times are what makes a reader slow, and a jumble what makes it crash. */
export function inputFor({ pieces, start = "" }, { pick, list, chance, below }) {
  const piece = () => pick(chance(0.75) ? pieces : COMMON);
  const run = () => {
    const unit = piece() + list(2, piece).join("");
    return unit.repeat(Math.ceil(pick([20, 60, 1000, 5000]) / unit.length));
  };
  const parts = chance(0.7) ? [run(), ...list(2, piece), run(), ...list(2, piece)] : list(below(300), piece);
  return (chance(0.8) ? start : "") + list(3, piece).join("") + parts.join("");
}
