// A task above its widget, so that a student sees both at once, with a box for the answer.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button } from "../../ui/button";
import { withModifier } from "../../ui/events";
import type { View } from "../../wire/messages";

/** An answer is sent after this pause in the typing, in milliseconds, or on leaving its box. */
const PAUSE = 500;

export type Asked = Pick<View, "question" | "answers">;

interface Props extends Asked {
  onAnswers(answers: string[]): void;
}

export function Question({ question, ...rest }: Props) {
  if (question === null) return null;
  const parts = [question].flat();
  return <Parts key={parts.join()} parts={parts} {...rest} />;
}

function Parts({ parts, answers, onAnswers }: Omit<Props, "question"> & { parts: string[] }) {
  // A student who comes back goes on from the first part with no answer.
  const [at, setAt] = useState(() =>
    Math.max(
      0,
      parts.findIndex((_, part) => !answers[part]),
    ),
  );
  const [draft, setDraft] = useState<string | null>(null);
  const box = useRef<HTMLTextAreaElement>(null);

  const commit = () => {
    const text = box.current?.value ?? "";
    setDraft(null);
    if (text === (answers[at] ?? "")) return;
    const length = Math.max(answers.length, at + 1);
    onAnswers(Array.from({ length }, (_, part) => (part === at ? text : (answers[part] ?? ""))));
  };
  useLayoutEffect(() => {
    if (draft === null) return;
    const timer = setTimeout(commit, PAUSE);
    return () => clearTimeout(timer);
  });
  const goTo = (part: number) => {
    commit();
    setAt(part);
  };

  return (
    <section class="caw-question" aria-label="Question">
      <p aria-live="polite" dir="auto">
        {parts.length > 1 && <b>{`${at + 1} of ${parts.length}. `}</b>}
        {parts[at]}
      </p>
      <textarea
        ref={box}
        aria-label="Your answer"
        placeholder="Your answer"
        dir="auto"
        value={draft ?? answers[at] ?? ""}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onBlur={commit}
        onKeyDown={(event) => {
          // The host may be about to run the cell, or the page to save itself.
          if (withModifier(event) && ["Enter", "s"].includes(event.key)) commit();
        }}
      />
      {parts.length > 1 && (
        <div class="caw-parts">
          <Button kind="framed" off={at === parts.length - 1} onClick={() => goTo(at + 1)}>
            Next part
          </Button>
          <Button off={at === 0} onClick={() => goTo(at - 1)}>
            Previous
          </Button>
        </div>
      )}
    </section>
  );
}
