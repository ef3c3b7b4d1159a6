// https://docs.slack.dev/messaging/sending-messages-using-incoming-webhooks and /reference/block-kit/blocks

import { UsageError } from "../core/messages/errors.ts";
import { log } from "../core/messages/log.ts";
import { sameName } from "../core/messages/words.ts";
import { isReadOnlyFork, mayLackSecrets, pullNumber, readEvent } from "../core/script/event.ts";
import { refusal, request } from "../core/system/http.ts";
import type { GitHub } from "../hosts/github/client.ts";
import { connect } from "../hosts/github/client.ts";
import { getPull, mergedByPush, type PullRequest } from "../hosts/github/pulls.ts";

const STATUS = "slipway/slack-notify";
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Escaped, and then at most `limit` characters, with no entity or character cut in two. */
function fit(text: string, limit: number): string {
  const escaped = text.replace(/[&<>]/g, (character) => ENTITIES[character] as string);
  return escaped.length <= limit ? escaped : `${escaped.slice(0, limit - 1).replace(/&\w*$|[\ud800-\udbff]$/, "")}…`;
}

function messageFor({ title, body, url, number, author, base }: PullRequest, slug: string) {
  // Plain text, and verbatim elsewhere, so that nothing typed becomes a mention or a link.
  const description = body.replace(/<!--[\s\S]*?-->/g, "").trim();
  const context = `<${url}|${slug}#${number}> by ${fit(author, 100)}, merged into ${fit(base, 300)}`;
  return {
    text: fit(`${slug}#${number} merged: ${title}`, 3000),
    blocks: [
      { type: "header", text: { type: "plain_text", text: fit(title, 150) } },
      ...(description ? [{ type: "section", text: { type: "plain_text", text: fit(description, 3000) } }] : []),
      { type: "context", elements: [{ type: "mrkdwn", verbatim: true, text: context }] },
    ],
  };
}

interface Options {
  pr?: number;
  webhookUrl?: string;
  skipLabel: string;
  dryRun: boolean;
}

async function announce(github: GitHub, pull: PullRequest, { webhookUrl, skipLabel, dryRun }: Options) {
  const quiet = (report: string) => ({ sent: false, report });
  if (!pull.mergeCommit) return quiet(`#${pull.number} is not merged.`);
  if (pull.labels.some((label) => sameName(label, skipLabel)))
    return quiet(`#${pull.number} has the label ${skipLabel}.`);
  const json = messageFor(pull, github.slug);
  if (dryRun) return quiet(JSON.stringify(json, null, 2));
  if (isReadOnlyFork())
    return quiet("A fork's pull request has no secrets under pull_request. Announce on push, as the template does.");
  if (!webhookUrl && mayLackSecrets()) {
    log.notice(
      `#${pull.number} is not announced: this run was given no webhook. Dependabot's runs have only Dependabot secrets.`,
    );
    return quiet(`#${pull.number} is not announced.`);
  }
  if (!webhookUrl || !URL.canParse(webhookUrl))
    throw new UsageError("webhook-url must be the address of a Slack incoming webhook.");

  // A webhook cannot be asked what it has sent, so a status on the merge commit remembers it.
  const { api, repo } = github;
  const statuses = await api.paginate(api.repos.listCommitStatusesForRef, {
    ...repo,
    ref: pull.mergeCommit,
    per_page: 100,
  });
  if (statuses.some(({ context }) => context === STATUS)) return quiet(`#${pull.number} was announced already.`);
  // A post whose answer is lost may have appeared, and a webhook cannot be asked.
  const response = await request(webhookUrl, { method: "POST", json, onlyIfRefused: true });
  if (!response.ok) throw await refusal(response, "post to Slack");
  await api.repos.createCommitStatus({
    ...repo,
    sha: pull.mergeCommit,
    state: "success",
    context: STATUS,
    description: "Announced in Slack",
  });
  return { sent: true, report: `Announced #${pull.number} in Slack.` };
}

export async function notify(options: Options) {
  const [event, github] = [readEvent(), await connect("read the pull request")];
  const isPush = event.name === "push" && !options.pr;
  const pulls = isPush ? await mergedByPush(github, event) : [await getPull(github, pullNumber(options.pr))];
  const outcomes = [];
  for (const pull of pulls) outcomes.push(await announce(github, pull, options));
  return {
    outputs: { sent: outcomes.some(({ sent }) => sent) },
    report: outcomes.map(({ report }) => report).join("\n") || "This push merged no pull request.",
  };
}
