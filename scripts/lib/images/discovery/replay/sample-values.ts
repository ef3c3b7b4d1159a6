// The values of the sample events are unlike any other, so that they show where they went.

export const SAMPLE = {
  commit: "c0ffee5a9d1b7e3f4a6c8d2e0f1b3a5c7d9e2f4b",
  version: "71717.82828.93939",
  earlierVersion: "61616.51515.41414",
  /** What a person types into a manual run. */
  typedVersion: "31313.32323.34343",
  /** The commits since the earlier version. */
  distance: "25252",
  /** The 0 of 1.2.3-r0. */
  revision: "58585",
  branch: "topicqq",
  pullNumber: "46464",
  runNumber: "37373",
  runId: "9191919191",
};

/** Matches any part of those values that a script may have cut out. */
export const SAMPLE_PARTS =
  /71717|82828|93939|6161\d|5151\d|4141\d|25252|58585|31313|32323|34343|topicqq|46464|37373|91919|c0ff|9e2f4b|(?<![a-z])(rc|alpha|beta|dev|pre|next|canary)[.-]?4\b/i;

const EVERYDAY = [
  [SAMPLE.commit, "<commit>"],
  [SAMPLE.earlierVersion, "1.2.2"],
  [SAMPLE.revision, "0"],
  ...SAMPLE.version.split(".").map((part, at) => [part, `${at + 1}`]),
  ...SAMPLE.typedVersion.split(".").map((part, at) => [part, `${at + 4}`]),
  // The earlier version's parts, alone or raised by one.
  ...[
    ["61616", "1"],
    ["61617", "2"],
    ["51515", "2"],
    ["51516", "3"],
    ["41414", "2"],
    ["41415", "3"],
  ],
  [SAMPLE.distance, "17"],
  [SAMPLE.branch, "topic"],
  [SAMPLE.pullNumber, "12"],
  [SAMPLE.runNumber, "<run>"],
  [SAMPLE.runId, "<run id>"],
];

/** With everyday values in place of the samples' own. */
export function forReading(text: string): string {
  const replaced = EVERYDAY.reduce((each, [from = "", to = ""]) => each.replaceAll(from, to), text);
  return replaced.replace(/c0ff[\da-f]*/g, "<sha>");
}
