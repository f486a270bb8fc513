import { type Signal, signal } from "@preact/signals";
import { Outbox, type Receipts, type RequestBatch } from "../wire/outbox";

/** What ca_widgets/widgets/teaching/base.py last said. */
export interface State<Values> {
  values: Values;
  receipts: Receipts;
}

export interface Change<Values> {
  changes: Partial<Values>;
}

/** The kernel's settings with this page's unanswered changes on top, so no late reply undoes one. */
export class Settings<Values extends object> {
  readonly values: Signal<Values>;
  /** What a Python observer raised, which no cell would show. */
  readonly error = signal<string | null>(null);
  readonly #outbox: Outbox<Change<Values>>;

  constructor(state: State<Values>, post: (requests: RequestBatch<Change<Values>>) => void) {
    this.values = signal(state.values);
    this.#outbox = new Outbox(post);
  }

  receive({ values, receipts }: State<Values>): void {
    this.#outbox.settle(receipts);
    const unanswered = this.#outbox.waiting.map(({ changes }) => changes);
    this.values.value = Object.assign({}, values, ...unanswered);
  }

  async set(changes: Partial<Values>): Promise<void> {
    this.values.value = { ...this.values.peek(), ...changes };
    this.error.value = await this.#outbox.send({ changes });
  }
}
