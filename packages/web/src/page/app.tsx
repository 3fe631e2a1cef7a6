import { models } from "generated:site";
import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { accentFor, languageOfModel } from "../practice/language.ts";
import type { Contrast } from "../practice/minimal-pairs.ts";
import { Session, type Status } from "../scoring/session.ts";
import { loadSettings, type Settings, saveSettings } from "../settings.ts";
import { Icon } from "./controls/icon.tsx";
import { DrillDialog } from "./drill/drill-dialog.tsx";
import { EngineLine } from "./engine/engine-status.tsx";
import { useModel } from "./engine/use-model.tsx";
import { PracticeView } from "./practice/practice-view.tsx";
import { ProgressView } from "./progress/progress-view.tsx";
import { SettingsDialog } from "./settings/settings-dialog.tsx";
import { type Actions, ActionsContext } from "./state/actions.ts";
import { useClass } from "./state/use-class.ts";
import { CourseContext, useCourse } from "./state/use-course.ts";
import { usePractice } from "./state/use-practice.ts";

const VIEWS = { practice: "Practice", progress: "Progress" };
type View = keyof typeof VIEWS;

const viewOfAddress = (): View => (location.hash === "#progress" ? "progress" : "practice");

export function App(): VNode {
  const [view, setView] = useState(viewOfAddress);
  const [settings, setSettings] = useState(loadSettings);
  const [showSettings, setShowSettings] = useState(false);
  const [status, setStatus] = useState<Status>({ state: "loading", share: 0 });
  const { backend, strictness } = settings;
  const model = useModel(settings.model, (name) => changeSettings({ model: name }));
  const accent = accentFor(model.name, settings.accent);
  const usual = languageOfModel(model.name).model;
  const course = useCourse(model.name, accent);
  const session = useMemo(() => new Session(model, backend, setStatus, accent), [model.name, backend, accent]);
  const list = useClass(session, strictness);
  const practice = usePractice(session, strictness, list, course);
  const [contrast, drill] = useState<Contrast>();
  const actions = useMemo((): Actions => {
    const larger = models.find(
      ({ name, encoder }) => encoder && languageOfModel(name) === languageOfModel(settings.model),
    )?.name;
    function offerAccurate(): void {
      changeSettings({ model: larger });
      setShowSettings(true);
    }
    return { drill, offerAccurate: larger && settings.model !== larger ? offerAccurate : undefined };
  }, [settings.model]);
  const main = useRef<HTMLElement>(null);

  useEffect(() => {
    session.start();
    return () => session.close();
  }, [session]);

  useEffect(() => {
    const follow = (): void => {
      setView(viewOfAddress());
      main.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    };
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);

  function changeSettings(change: Partial<Settings>): void {
    saveSettings(change);
    setSettings((current) => ({ ...current, ...change }));
  }

  function practise(text: string): void {
    practice.chooseText(text);
    location.hash = "practice";
  }

  const page = (
    <ActionsContext.Provider value={actions}>
      <header class="top">
        <span class="brand">
          <Icon name="logo" />
          <span>WebGOP</span>
        </span>
        <nav aria-label="Views">
          {Object.entries(VIEWS).map(([name, label]) => (
            <a key={name} href={`#${name}`} aria-current={name === view ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
        <button type="button" class="button quiet round" aria-label="Settings" onClick={() => setShowSettings(true)}>
          <Icon name="settings" />
        </button>
      </header>
      <main ref={main} tabIndex={-1}>
        {model.pressing && !showSettings && model.panel}
        {view === "practice" ? (
          <PracticeView
            practice={practice}
            list={list}
            session={session}
            status={status}
            onUseDefault={model.name === usual ? undefined : () => changeSettings({ model: usual })}
          />
        ) : (
          <ProgressView onPractise={practise} />
        )}
      </main>
      <footer class="bottom">
        <EngineLine status={status} />
        <a class="licences" href="LICENSES.txt">
          Licences
        </a>
      </footer>
      {showSettings && (
        <SettingsDialog
          settings={settings}
          status={status}
          modelPanel={model.panel}
          onChange={changeSettings}
          onClose={() => setShowSettings(false)}
        />
      )}
      {contrast && (
        <DrillDialog
          contrast={contrast}
          session={session}
          back={view === "progress" ? "Back to your progress" : "Back to the sentence"}
          onClose={() => drill(undefined)}
        />
      )}
    </ActionsContext.Provider>
  );
  return <CourseContext.Provider value={course}>{page}</CourseContext.Provider>;
}
