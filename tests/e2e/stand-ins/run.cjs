// Runs a stand-in as the JavaScript action it replaces.
const { appendFileSync } = require("node:fs");

module.exports = function run(name) {
  const standIn = require("./index.cjs")[name];
  const given = Object.entries(process.env)
    .filter(([key]) => key.startsWith("INPUT_"))
    .map(([key, value]) => [key.slice("INPUT_".length).toLowerCase(), value]);
  const unknown = given.filter(([key]) => !standIn.inputs.includes(key));
  if (unknown.length) throw new Error(`${name} has no input ${unknown.map(([key]) => key)}`);
  const scopes = process.env.STAND_IN_TOKEN.split("~");
  const lacking = standIn.needs?.find(
    (need) => !scopes.includes(need) && !scopes.includes(need.replace(/read$/, "write")),
  );
  if (lacking) throw new Error(`Resource not accessible by integration: ${name} needs ${lacking}`);
  const inputs = Object.fromEntries(given);
  appendFileSync(process.env.STAND_IN_CALLS, `${JSON.stringify({ name, job: process.env.GITHUB_JOB, inputs })}\n`);
  for (const [key, value] of Object.entries(standIn.run?.(inputs) ?? {})) {
    appendFileSync(process.env.GITHUB_OUTPUT, `${key}=${value}\n`);
  }
};
