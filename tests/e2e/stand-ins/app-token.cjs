exports.inputs = [
  "client-id",
  "private-key",
  ...["actions", "contents", "pull-requests", "workflows"].map((scope) => `permission-${scope}`),
];

/** Gives a token with just the permissions that were asked for, all of which the installation must have. */
exports.run = (inputs) => {
  if (!inputs["private-key"]) throw new Error("Input required and not supplied: private-key");
  const installed = process.env.STAND_IN_APP.split("~");
  const asked = Object.entries(inputs)
    .filter(([name, access]) => name.startsWith("permission-") && access)
    .map(([name, access]) => `${name.replace("permission-", "")}.${access}`);
  if (!asked.every((scope) => installed.includes(scope.replace(/read$/, "write"))))
    throw new Error("The permissions requested are not granted to this installation.");
  return { token: ["app", ...asked].join("~") };
};
