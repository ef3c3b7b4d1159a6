import { columns, count, listSome, printable } from "../../core/messages/words.ts";

export interface Savings {
  branch: string;
  commits: number;
  /** Where the images are from. */
  source: string;
  builds_without: number;
  builds_with: number;
  images: { image_name: string; builds: number }[];
  files: { path: string; builds: number; alone: number; remedies: string[] }[];
  /** The images that cannot be reused as they are. */
  unkeyed: string[];
}

const BAR_WIDTH = 30;

function barOf(builds: number, commits: number): string {
  const filled = Math.ceil((builds / commits) * BAR_WIDTH);
  return "█".repeat(filled) + "░".repeat(BAR_WIDTH - filled);
}

function causesOf({ files }: Savings): string[] {
  const rows = files.map(({ path, builds, alone, remedies }) => [
    printable(path),
    `${builds}`,
    `${alone}`,
    printable(listSome(remedies, 2)) || "the build needs it",
  ]);
  const head = ["File", "Builds", "By it alone", "If no image needs it, stop it with"];
  return rows.length ? [`The files that cause the most builds:\n${columns([head, ...rows])}`] : [];
}

export function describeSavings(savings: Savings): string {
  const { branch, commits, source, builds_without: without, builds_with: builds, images, unkeyed } = savings;
  const totals = [
    ["Without Slipway", count(without, "build"), "every image at every commit"],
    ["With Slipway", count(builds, "build"), `${Math.round(100 - (100 * builds) / without)}% fewer`],
  ];
  const bars = images.map((image) => [
    printable(image.image_name),
    barOf(image.builds, commits),
    `${image.builds} of ${commits}`,
  ]);
  const limits = [
    "This cannot know of moved base images or of expired records, each of which costs a build more.",
    "It judges every commit by today's Dockerfiles and imports.",
    ...(unkeyed.length
      ? [`It counts ${listSome(unkeyed, 5)} as if .git were in .dockerignore. Until it is, each push builds them.`]
      : []),
  ];
  return [
    `The last ${count(commits, "commit")} of ${printable(branch)}, with ${source}:\n${columns(totals)}`,
    columns(bars),
    ...causesOf(savings),
    limits.join("\n"),
  ].join("\n\n");
}
