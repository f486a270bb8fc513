import type { Session } from "../../model/session";
import { Cast } from "./cast";
import { Glide } from "./glide";
import { Hands } from "./hands";
import { Layout } from "./layout";

/** One view's map: its geometry, its motion, its elements and its gestures. */
export class MapParts {
  readonly layout: Layout;
  readonly glide: Glide;
  readonly cast: Cast;
  readonly hands: Hands;

  constructor(readonly session: Session) {
    this.layout = new Layout(session);
    this.glide = new Glide(this.layout);
    this.cast = new Cast(this.layout, this.glide);
    this.hands = new Hands(this.layout, this.cast);
  }

  /** Returns the teardown. */
  start(): () => void {
    const stops = [
      this.glide.start(),
      this.session.located.subscribe((point) => point && this.hands.locate(point)),
      () => this.hands.stop(),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }
}

export interface MapProps {
  map: MapParts;
}
