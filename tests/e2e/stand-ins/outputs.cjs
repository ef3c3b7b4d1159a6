// The end of a job on GitHub's runner: an output that contains any masked text, however short, is not handed on.
const { appendFileSync, readFileSync } = require("node:fs");

const { env } = process;
const secrets = Object.keys(env)
  .filter((name) => name.startsWith("JOB_SECRET_"))
  .map((name) => env[name]);
const log = readFileSync(`${env.RUNNER_TEMP}/stand-in.log`, { encoding: "utf8", flag: "a+" });
const added = log.match(/(?<=^::add-mask::).*/gm) ?? [];
const masks = [...secrets, ...added].flatMap((text) => text.split(/[\r\n]+/)).flatMap((line) => line.trim() || []);

for (const [at, name] of env.JOB_OUTPUTS.split(" ").entries()) {
  const value = env[`JOB_OUTPUT_${at}`];
  if (masks.some((mask) => value.includes(mask))) console.log(`Skip output '${name}' since it may contain secret.`);
  else appendFileSync(env.GITHUB_OUTPUT, `${name}<<END_OF_OUTPUT\n${value}\nEND_OF_OUTPUT\n`);
}
