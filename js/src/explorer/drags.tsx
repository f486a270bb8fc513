// What dragging on the map can do: one of the drags, by its name in the `drag` trait, or selecting.

import { Revise } from "../features/revise/drag";
import { Turn } from "../features/turn/drag";
import { WhatIf } from "../features/what-if/drag";
import type { MapProps } from "../map/parts";
import type { Mode } from "../state/session";
import { Button, Icon } from "../ui/button";
import type { View } from "../wire/messages";

export const DRAGS = { revise: Revise, what_if: WhatIf, turn: Turn };

const DRAG_WORDS: Record<View["drag"], [title: string, hint: string]> = {
  revise: ["Revise", "Move a point. The counts stay, and the other set follows by least squares"],
  what_if: ["What if", "Move a point by changing its counts, and see the map that they would give"],
  turn: ["Turn", "Turn the map, or tilt it by a point. The analysis stays as it is"],
};

const SELECTING_WORDS: Record<Exclude<Mode, "move">, [title: string, hint: string]> = {
  select: ["Select", "Drag a box around points; with Shift, add to the selection"],
  lasso: ["Lasso", "Draw a loop around points; with Shift, add to the selection"],
  brush: ["Brush", "Sweep over points to see them in every pane; press to keep them"],
};

export function DragControl({ map: { session, drags } }: MapProps) {
  const mode = session.mode.value;
  return (
    <div class="caw-group" role="group" aria-label="What dragging does">
      <div class="caw-group caw-drags">
        {(Object.keys(drags) as View["drag"][]).map((name) => {
          const [title, hint] = DRAG_WORDS[name];
          // It can still be pressed, so that a finger or a key gets the reason too, under the map.
          const whyNot = drags[name]?.whyNot();
          return (
            <Button
              key={name}
              hint={whyNot ?? hint}
              kind={whyNot ? "meaningless" : undefined}
              pressed={mode === "move" && session.view.drag.value === name}
              onClick={() => {
                session.mode.value = "move";
                session.set({ drag: name });
              }}
            >
              {title}
            </Button>
          );
        })}
      </div>
      {Object.entries(SELECTING_WORDS).map(([name, [title, hint]]) => (
        <Button
          key={name}
          label={title}
          hint={`${title}. ${hint}`}
          pressed={mode === name}
          onClick={() => {
            session.mode.value = name as Mode;
          }}
        >
          <Icon name={name as keyof typeof SELECTING_WORDS} />
        </Button>
      ))}
    </div>
  );
}
