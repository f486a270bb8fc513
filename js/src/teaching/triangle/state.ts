import { batch, computed, signal } from "@preact/signals";
import { range } from "d3-array";
import type { TriangleSubject } from "../../wire/messages";
import type { Settings } from "../settings";
import { Geometry } from "./geometry";

export interface Values {
  stretch: number;
  angle: number;
}

/** One view's gesture in progress, laid over the settings that all views share. */
export class TriangleState {
  readonly #previews = signal<Partial<Values>>({});
  readonly stretch = computed(() => this.#current("stretch"));
  readonly angle = computed(() => this.#current("angle"));
  readonly geometry = computed(() => new Geometry(this.subject, this.stretch.value));
  readonly unstretched: Geometry;
  readonly previewing = computed(() => Object.keys(this.#previews.value).length > 0);
  /** The row under the pointer or the focus. */
  readonly pointed = signal<number | null>(null);
  readonly zoomed = signal(false);
  /** The whole degrees through which the student has turned the axis. */
  readonly tried = signal<ReadonlySet<number>>(new Set());

  constructor(
    readonly subject: TriangleSubject,
    private readonly settings: Settings<Values>,
  ) {
    this.unstretched = new Geometry(subject, 0);
  }

  /** Show a change in this view only, until the gesture ends. */
  preview(changes: Partial<Values>): void {
    batch(() => {
      if (changes.angle !== undefined) this.#markTried(this.angle.peek(), changes.angle);
      this.#previews.value = changes;
    });
  }

  commit(): void {
    batch(() => {
      if (this.previewing.peek()) this.settings.set(this.#previews.peek());
      this.cancel();
    });
  }

  cancel(): void {
    this.#previews.value = {};
  }

  /** Turn to the best axis, and draw the whole curve. */
  showBestAxis(): void {
    this.tried.value = new Set(range(180));
    this.settings.set({ angle: this.geometry.peek().best });
  }

  #current(name: keyof Values): number {
    return this.#previews.value[name] ?? this.settings.values.value[name];
  }

  /** Adds the degrees between two angles, by the shorter way round, which may be through 180°. */
  #markTried(from: number, to: number): void {
    const [low, high] = [Math.round(Math.min(from, to)), Math.round(Math.max(from, to))];
    const passed = high - low > 90 ? range(high, low + 181) : range(low, high + 1);
    this.tried.value = new Set([...this.tried.peek(), ...passed.map((degree) => degree % 180)]);
  }
}

export interface StateProps {
  state: TriangleState;
}
