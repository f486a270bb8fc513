// The groups on the map: their outlines, their mean points, and their entries in the legend.

import { LABEL_TYPE } from "../draw/ruler";
import { markPath, shapeOf, through } from "../draw/shapes";
import { groupName, membersOf } from "../state/groups";
import type { Grouping } from "../state/scene";
import type { Session } from "../state/session";
import { NOTHING, withItem } from "../state/view";
import { Button, Icon } from "../ui/button";
import { HaloText, LabelText, Swatch } from "../ui/mark";
import { choose } from "../ui/selector";
import { useTheme } from "../ui/theme";
import { shortened } from "../ui/words";
import type { MapProps } from "./parts";
import { groupsColour } from "./points";

export function Outlines({ map: { marks, session } }: MapProps) {
  const theme = useTheme();
  return (
    <g class="caw-outlines">
      {marks.means.value.map(({ key, set, code, edge }) => {
        const colour = groupsColour(theme, session, set, code);
        const d = edge.length > 1 && `${through(edge)}z`;
        return d && <path key={key} d={d} fill={colour} stroke={colour} />;
      })}
    </g>
  );
}

export function MeanPoints({ map: { marks, session } }: MapProps) {
  const theme = useTheme();
  const { paper, ink } = theme.colours;
  return (
    <>
      {marks.means.value.map(({ key, set, code, x, y, radius, centroid }) => {
        if (centroid) {
          return (
            <path
              key={key}
              class="caw-centroid"
              d={markPath("cross", radius / 1.25)}
              transform={`translate(${x} ${y})`}
              fill={ink}
              stroke={paper}
              stroke-width={0.8}
              pointer-events="none"
            />
          );
        }
        const colour = groupsColour(theme, session, set, code);
        const d = markPath(shapeOf(set.side, code), radius - 1.5);
        return (
          <g key={key} transform={`translate(${x} ${y})`} pointer-events="none">
            <path d={d} stroke={paper} stroke-width={5} />
            <path class="caw-mean" d={d} fill={colour} stroke={ink} />
          </g>
        );
      })}
    </>
  );
}

export function MeanLabels({ map: { marks, session } }: MapProps) {
  const theme = useTheme();
  return (
    <HaloText class="caw-means" {...LABEL_TYPE} font-weight={700} pointer-events="none">
      {marks.means.value.map((mean) => (
        <LabelText
          key={mean.key}
          mark={mean}
          font-weight={mean.centroid ? 400 : undefined}
          fill={
            mean.centroid ? theme.colours.ink : groupsColour(theme, session, mean.set, mean.code)
          }
        />
      ))}
    </HaloText>
  );
}

interface EntryProps {
  session: Session;
  grouping: Grouping;
  code: number;
  colour: string;
  onColour(event: MouseEvent): void;
}

export function GroupEntry({ session, grouping, code, colour, onColour }: EntryProps) {
  const { side, title, levels, kept } = grouping;
  const [level, name] = [levels[code], groupName(grouping, code)];
  const all = session.view.hide_groups.value;
  const hidden = all.includes(level);
  const members = () => ({ ...NOTHING, [side]: membersOf(grouping, code) });
  // Its points stay selected, so that a slip can be mended by keeping them again.
  const remove = () =>
    session.set({
      groups: session.view.groups.value.filter((each) => each !== kept?.[code]),
      hide_groups: withItem(all, level, false),
      selection: members(),
    });
  return (
    <span class="caw-entry" data-hidden={hidden}>
      {!code && title && <bdi>{title}</bdi>}
      <Button kind="words" label={`Colour of ${name}`} onClick={onColour}>
        <Swatch side={side} colour={colour} group={code} />
      </Button>
      <Button label={`Select ${name}`} off={hidden} onClick={(e) => choose(session, members(), e)}>
        <bdi>{shortened(level, 96)}</bdi>
      </Button>
      <Button
        label={`${hidden ? "Show" : "Hide"} ${name}`}
        onClick={() => session.set({ hide_groups: withItem(all, level, !hidden) })}
      >
        <Icon name={hidden ? "shut" : "eye"} />
      </Button>
      {kept && (
        <Button label={`Remove ${name}`} onClick={remove}>
          <Icon name="cross" />
        </Button>
      )}
    </span>
  );
}
