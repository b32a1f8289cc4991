// The server's routes.

export const fetchExamples = async () => (await fetch("api/examples")).json();

// A Channel has one job under way at most: a new one takes the place of the
// last, whose connection closes, which stops its work on the server.
export class Channel {
  #controller;

  stop() {
    this.#controller?.abort();
  }

  // send resolves to the result, or to null if the job was stopped.
  async send(job) {
    this.stop();
    const { signal } = (this.#controller = new AbortController());
    try {
      const headers = { "Content-Type": "application/json" };
      const response = await fetch("api/job", { method: "POST", headers, body: JSON.stringify(job), signal });
      return await response.json();
    } catch {
      const message = "the server does not answer; is fuzzpe serve still running?";
      return signal.aborted ? null : { problems: [{ severity: "error", message }] };
    }
  }
}
