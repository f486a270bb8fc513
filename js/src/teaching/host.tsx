// A teaching widget under anywidget: one set of settings for each model, shared by its views.

import type { AnyWidget } from "@anywidget/types";
import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import notices from "../features/keeping/keeping.css";
import { FileNotices } from "../features/keeping/notices";
import { type Asked, Question } from "../features/question/question";
import question from "../features/question/question.css";
import { mount } from "../hosts/mount";
import { Problem } from "../ui/pane";
import { traitReader } from "../wire/buffers";
import type { KeepingMessage } from "../wire/messages";
import type { RequestBatch } from "../wire/outbox";
import { type Change, Settings, type State } from "./settings";
import shared from "./teaching.css";

export interface TeachingProps<Subject, Values extends object> {
  subject: Subject;
  settings: Settings<Values>;
}

interface Traits<Subject, Values> {
  _subject: Subject;
  _state: State<Values>;
  _keeping: KeepingMessage | null;
  _requests: RequestBatch<Change<Values>>;
}

export function teachingWidget<Subject, Values extends Asked>(
  Content: ComponentType<TeachingProps<Subject, Values>>,
  styles: string[],
): AnyWidget<Traits<Subject, Values>> {
  return () => {
    let settings: Settings<Values>;
    let subject: Subject;
    const keeping = signal<KeepingMessage | null>(null);
    return {
      initialize({ model }) {
        const read = traitReader<Traits<Subject, Values>>(model);
        subject = read("_subject");
        settings = new Settings(read("_state"), (requests) => {
          model.set("_requests", requests);
          model.save_changes();
        });
        model.on("change:_state", () => settings.receive(read("_state")));
        keeping.value = read("_keeping");
        model.on("change:_keeping", () => (keeping.value = read("_keeping")));
      },
      render: ({ el }) =>
        mount(
          el,
          [shared, question, notices, ...styles],
          <>
            <FileNotices keeping={keeping} />
            <Task settings={settings} />
            <Content subject={subject} settings={settings} />
            <KernelError settings={settings} />
          </>,
        ),
    };
  };
}

function Task<Values extends Asked>({ settings }: { settings: Settings<Values> }) {
  const { question, answers } = settings.values.value;
  const onAnswers = (answers: string[]) => settings.set({ answers } as Partial<Values>);
  return <Question {...{ question, answers, onAnswers }} />;
}

function KernelError<Values extends object>({ settings }: { settings: Settings<Values> }) {
  return <Problem text={settings.error.value} />;
}
