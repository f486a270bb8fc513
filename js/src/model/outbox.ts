import type { Side } from "./messages";
import type { Plan } from "./revision";
import type { View } from "./view";

export interface Reading {
  options: Record<string, string>;
  empty_as_zero: boolean;
  /** Whether each line is one person's answers, for a multiple analysis. */
  records: boolean;
}

/** What ca_widgets/widgets/requests.py carries out. */
export type Request =
  | { kind: "set"; changes: Partial<View> }
  | { kind: "restore"; to: number; plan: Plan }
  | { kind: "supplement"; side: Side; point: number }
  | { kind: "edit"; cells: [row: number, column: number, value: number][] }
  | { kind: "dataset"; name: string }
  | ({ kind: "paste"; text: string } & Reading)
  | ({ kind: "file"; name: string; base64: string } & Reading);

type Numbered<R = Request> = R & { number: number; scene_id: number };

export interface RequestBatch<R = Request> {
  client: string;
  requests: Numbered<R>[];
}

export interface RequestError {
  message: string;
  /** "records" if what was offered as a table of counts looks like records. */
  kind: "records" | null;
}

/** The last request carried out, and the recent ones that failed. */
export interface Receipt {
  number: number;
  errors: Record<number, RequestError>;
}

/** By client. */
export type Receipts = Record<string, Receipt>;

/**
 * The requests that the kernel has not answered. Hosts keep only the latest value of a trait
 * while the kernel is busy, so every batch repeats them all.
 */
export class Outbox<R = Request> {
  private readonly client = Math.random().toString(36).slice(2);
  private count = 0;
  private entries: { request: Numbered<R>; answer: (error: RequestError | null) => void }[] = [];

  constructor(private readonly post: (requests: RequestBatch<R>) => void) {}

  get waiting(): Numbered<R>[] {
    return this.entries.map(({ request }) => request);
  }

  /** Resolves to the kernel's error, if it has one. */
  send(request: R, scene_id = 0): Promise<RequestError | null> {
    return new Promise((answer) => {
      this.entries.push({ request: { ...request, scene_id, number: ++this.count }, answer });
      this.post({ client: this.client, requests: this.waiting });
    });
  }

  settle(receipts: Receipts): void {
    const { number, errors } = receipts[this.client] ?? { number: 0, errors: {} };
    const answered = this.entries.filter(({ request }) => request.number <= number);
    this.entries = this.entries.slice(answered.length);
    for (const { request, answer } of answered) answer(errors[request.number] ?? null);
  }
}
