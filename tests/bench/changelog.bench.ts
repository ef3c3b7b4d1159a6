import { RELEASED, waiting } from "../changelog/support.ts";
import { Repo } from "../support/repo.ts";
import { scriptCommand } from "../support/run.ts";
import { commands, race, ratio } from "./measure.ts";

const LINK = "https://example.com/acme/widgets";

/** Releases of about 1 kB, with nested items, code, and a link definition each. */
function changelogOf(bytes) {
  const versions = Array.from({ length: Math.round(bytes / 1000) }, (_, at) => `1.${at + 1}.0`).reverse();
  const items = (version, count) =>
    Array.from(
      { length: count },
      (_, at) => `- The \`widget\` turns **further** in ${version}, case ${at} ([#${at}](${LINK}/pull/${at}))`,
    ).join("\n");
  const release = (version) =>
    `## [${version}] - 2026-01-01\n\n### Added\n\n${items(version, 4)}\n  - In detail:\n\n    \`\`\`sh\n    # turn it\n    \`\`\`\n\n### Fixed\n\n${items(version, 4)}\n\n`;
  return RELEASED.replace("## [1.0.0]", `${versions.map(release).join("")}$&`).replace(
    "[1.0.0]:",
    `${versions.map((version) => `[${version}]: ${LINK}/compare/v1.0.0...v${version}\n`).join("")}$&`,
  );
}

function verbsOn(text, version) {
  const side = (entry) => waiting(`### Fixed\n\n- Waiting${entry}`, text);
  const cwd = Repo.create({ "CHANGELOG.md": side(""), base: side(""), theirs: side("\n- Theirs") });
  cwd.branch("feature").commit({ "CHANGELOG.md": side("\n- Ours") });
  const flags = {
    add: ["--type=added", "--text=New", "--dry-run"],
    next: [],
    show: [`--version=${version}`],
    check: ["--against=main"],
    merge: ["--base=base", "--ours=CHANGELOG.md", "--theirs=theirs", "--dry-run"],
  };
  return Object.entries(flags).map(([verb, args]) => [
    verb,
    commands([scriptCommand("changelog", [verb, ...args])], { cwd }),
  ]);
}

export default async function () {
  const named = (size, verbs) => verbs.map(([verb, run]) => [`${verb} ${size}`, run]);
  const small = verbsOn("## [Unreleased]\n\n## 1.0.0\n\n- First\n", "1.0.0");
  const times = await race(
    Object.fromEntries([...named("small", small), ...named("large", verbsOn(changelogOf(500e3), "1.250.0"))]),
    { rounds: 11 },
  );
  const huge = await race(Object.fromEntries(verbsOn(changelogOf(5e6), "1.250.0")), { rounds: 1, warmUp: 0 });
  return [
    ...small.map(([verb]) =>
      ratio(`${verb} on 500 kB against five lines`, times[`${verb} large`], times[`${verb} small`], {
        atMost: /check|merge/.test(verb) ? 3 : 2,
      }),
    ),
    {
      name: "peak memory of any of them on 5 MB",
      value: Math.max(...Object.values(huge).map(({ megabytes }) => megabytes)),
      unit: "MB",
      atMost: 200,
      detail: Object.entries(huge)
        .map(([verb, { megabytes }]) => `${verb} ${megabytes.toFixed(0)}`)
        .join(", "),
    },
  ];
}
