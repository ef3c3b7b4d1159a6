// The values of the sample events are unlike any other, so that they show where they went.

export const SAMPLE = {
  commit: "c0ffee5a9d1b7e3f4a6c8d2e0f1b3a5c7d9e2f4b",
  version: "71717.82828.93939",
  earlierVersion: "61616.51515.41414",
  /** What a person types into a manual run. */
  typedVersion: "31313.32323.34343",
  branch: "topicqq",
  pullNumber: "46464",
  runNumber: "37373",
  runId: "9191919191",
};

/** Matches any part of those values that a script may have cut out. */
export const SAMPLE_PARTS =
  /71717|82828|93939|61616|51515|41414|31313|32323|34343|topicqq|46464|37373|91919|c0ffee|9e2f4b|(?<![a-z])(rc|alpha|beta|dev|pre|next|canary)[.-]?4\b/i;

/** With everyday values in place of the samples' own. */
export function forReading(text: string): string {
  const everyday = {
    71717: "1",
    82828: "2",
    93939: "3",
    31313: "4",
    32323: "5",
    34343: "6",
    [SAMPLE.earlierVersion]: "1.2.2",
    [SAMPLE.branch]: "topic",
    [SAMPLE.pullNumber]: "12",
    [SAMPLE.runNumber]: "<run>",
    [SAMPLE.runId]: "<run id>",
    [SAMPLE.commit]: "<commit>",
  };
  const replaced = Object.entries(everyday).reduce((each, [from, to]) => each.replaceAll(from, to), text);
  return replaced.replace(/c0ffee[\da-f]*/g, "<sha>");
}
