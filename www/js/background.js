// A worker that runs the second WebAssembly module. It is started when first needed.

export class Background {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Set<(error: Error) => void>} */
  #waiting = new Set();

  /**
   * Calls a function of app/src/worker.
   * @template T
   * @param {string} name
   * @param {unknown[]} values
   * @returns {Promise<T>}
   */
  call(name, values) {
    if (!this.#worker) {
      this.#worker = new Worker(new URL("../formats-worker.js", import.meta.url), { type: "module" });
      this.#worker.addEventListener("error", () => this.stop("The part of the editor that does this could not be loaded."));
    }
    const { port1, port2 } = new MessageChannel();
    this.#worker.postMessage({ name, values }, [port2]);
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      port1.onmessage = ({ data }) => {
        port1.close();
        if (data.broken) return this.stop(`The editor failed at it: ${data.error}`);
        this.#waiting.delete(reject);
        if ("answer" in data) resolve(data.answer);
        else reject(new Error(data.error));
      };
    });
  }

  /**
   * Ends the work under way. The next call starts afresh.
   * @param {string} cause
   */
  stop(cause) {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const reject of this.#waiting) reject(new Error(cause));
    this.#waiting.clear();
  }
}
