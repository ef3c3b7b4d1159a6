import { readTextFile } from "./lib/core/files/text-file.ts";
import { UsageError } from "./lib/core/messages/errors.ts";
import { isReadOnlyFork, pullNumber, readEvent } from "./lib/core/script/event.ts";
import { dryRun, flag, path, positive, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Keep one comment on a pull request or an issue up to date.",
  token: "Reads and writes the comments.",
  inputs: {
    pr: positive("The pull request or issue. By default the event's."),
    key: text("Tells this comment from others that are kept the same way.", { default: "default" }),
    body: text("The comment, in Markdown."),
    "body-file": path("A file that holds it instead."),
    "only-update": flag("Do nothing when there is no comment yet."),
    delete: flag("Delete the comment."),
    "dry-run": dryRun,
  },
  outputs: { action: "created, updated, unchanged, deleted or none.", "comment-url": "The comment's address." },
  async run({ pr, key, bodyFile, onlyUpdate, dryRun, ...options }) {
    if ([options.body, bodyFile, options.delete].filter(Boolean).length !== 1)
      throw new UsageError("Pass one of --body, --body-file and --delete.");
    if (/--|[<>\r\n]/.test(key))
      throw new UsageError(`--key must be one line without <, > or --, got ${JSON.stringify(key)}.`);
    const body = bodyFile ? readTextFile(bodyFile)?.text.trim() : options.body;
    if (bodyFile && !body) throw new UsageError("This file is missing or empty.", { file: bodyFile });
    const number = pullNumber(pr ?? readEvent().payload.issue?.number);

    const [{ connect }, { setStickyComment }] = await Promise.all([
      import("./lib/hosts/github/client.ts"),
      import("./lib/hosts/github/comments.ts"),
    ]);
    const { action, url } = await setStickyComment(
      await connect("comment"),
      { number, key, body, onlyUpdate, dryRun },
      isReadOnlyFork(),
    );
    const report = `The comment on #${number}${dryRun ? ", in a real run" : ""}: ${action}. ${url}`.trim();
    return { outputs: { action, "comment-url": url }, report, summary: () => body ?? report };
  },
});
