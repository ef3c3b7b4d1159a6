import { code, table } from "../../core/messages/markdown.ts";
import { pullNumber, readEvent } from "../../core/script/event.ts";
import { serverUrl } from "../../core/system/environment.ts";
import { connect } from "../../hosts/github/client.ts";
import { setStickyComment } from "../../hosts/github/comments.ts";

export const STATUS_KEY = "review-env";

const WORDS = {
  pending: "⏳ running",
  success: "✅ passed",
  failure: "❌ failed",
  cancelled: "cancelled",
  skipped: "skipped",
};

interface Options {
  pr?: number;
  sha: string;
  environmentUrl: string;
  deploy: keyof typeof WORDS;
  tests: keyof typeof WORDS;
  dryRun: boolean;
}

export async function postStatus({ pr, sha, environmentUrl, deploy, tests, dryRun }: Options) {
  const [number, github] = [pullNumber(pr ?? readEvent().payload.issue?.number), await connect("comment")];
  const run = process.env.GITHUB_RUN_ID;
  const rows = [
    ["Deployment", deploy === "success" ? `✅ <${environmentUrl}>` : WORDS[deploy]],
    ["Tests", tests === "pending" && deploy !== "success" ? "waiting" : WORDS[tests]],
  ];
  const link = run ? `\n\n[The run](${serverUrl()}/${github.slug}/actions/runs/${run})` : "";
  const body = `### Review environment of ${code(sha.slice(0, 7))}\n\n${table(["Step", "Status"], rows)}${link}`;
  const { url } = await setStickyComment(github, { number, key: STATUS_KEY, body, dryRun });
  return { outputs: { "comment-url": url }, report: body };
}
