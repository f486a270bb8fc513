import { type ReadonlySignal, signal } from "@preact/signals";
import { createContext } from "preact";
import type { KeepingMessage } from "../../wire/messages";

/** How an explorer's work is kept. Its entry says which: by the kernel, or by the saved page. */
export interface Keeping {
  message: ReadonlySignal<KeepingMessage | null>;
  page?: { isUnsaved(): boolean; save(): void };
}

export const KeepingContext = createContext<Keeping>({ message: signal(null) });
