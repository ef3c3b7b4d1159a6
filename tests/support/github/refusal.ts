/** Thrown by a route to answer with one of GitHub's errors. */
export class Refusal extends Error {
  constructor(status, message, headers) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

export function found(thing) {
  if (!thing) throw new Refusal(404, "Not Found");
  return thing;
}
