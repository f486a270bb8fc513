import type { RequestBatch as Batch, Request as NumberedRequest, Receipt } from "./messages";

type Numbering = Pick<NumberedRequest, "number" | "scene_id">;
type Numbered<R = Request> = R & Numbering;
// A conditional type applies to each member of a union; `Omit` alone would merge them.
type Unnumbered<R> = R extends unknown ? Omit<R, keyof Numbering> : never;

/** A request as a feature makes it. The outbox numbers it. */
export type Request = Unnumbered<NumberedRequest>;

export interface RequestBatch<R = Request> extends Omit<Batch, "requests"> {
  requests: Numbered<R>[];
}

/** By client. */
export type Receipts = Record<string, Receipt>;

/** Jupyter drops a connection whose message passes 10 MiB. The rest is for the envelope. */
const MOST_BYTES = 10_000_000;
/** An answered batch larger than this is taken out of its trait, where a notebook would save it. */
const MOST_LEFT = 100_000;

interface Entry<R> {
  request: Numbered<R>;
  bytes: number;
  answer(error: string | null): void;
}

/**
 * The requests that the kernel has not answered. Hosts keep only the latest value of a trait
 * while the kernel is busy, so every batch repeats them all, or as many as one message holds.
 */
export class Outbox<R = Request> {
  readonly #client = Math.random().toString(36).slice(2);
  #count = 0;
  #entries: Entry<R>[] = [];
  #posted: Entry<R>[] = [];

  constructor(private readonly post: (requests: RequestBatch<R>) => void) {}

  get waiting(): Numbered<R>[] {
    return this.#entries.map(({ request }) => request);
  }

  /** Resolves to the kernel's error, if it has one. */
  send(request: R, scene_id = 0): Promise<string | null> {
    return new Promise((answer) => {
      const numbered = { ...request, scene_id, number: ++this.#count };
      const bytes = new TextEncoder().encode(JSON.stringify(numbered)).length + 1;
      if (bytes > MOST_BYTES) {
        return answer(
          `That makes a message of ${(bytes / 1e6).toFixed(1)} MB, and Jupyter takes up to ${MOST_BYTES / 1e6} MB. Do it from Python, as with explore("a file's name").`,
        );
      }
      this.#entries.push({ request: numbered, bytes, answer });
      this.#flush();
    });
  }

  settle(receipts: Receipts): void {
    const { number, errors } = receipts[this.#client] ?? { number: 0, errors: {} };
    const answered = this.#entries.filter(({ request }) => request.number <= number);
    this.#entries = this.#entries.slice(answered.length);
    for (const { request, answer } of answered) answer(errors[request.number] ?? null);
    // Not while the host is still applying the kernel's message.
    if (answered.length) queueMicrotask(() => this.#flush());
  }

  /** Posts the first requests that fit in a message. The others wait for their receipts. */
  #flush(): void {
    let total = 0;
    const batch = this.#entries.filter(({ bytes }) => {
      total += bytes;
      return total <= MOST_BYTES;
    });
    const stale = this.#posted.filter((each) => !batch.includes(each));
    const large = stale.reduce((sum, { bytes }) => sum + bytes, 0) > MOST_LEFT;
    if (!large && batch.every((each) => this.#posted.includes(each))) return;
    this.#posted = batch;
    this.post({ client: this.#client, requests: batch.map(({ request }) => request) });
  }
}
